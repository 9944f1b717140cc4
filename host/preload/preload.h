/* The library that `vpanel run` loads into a program. It only recognises the devices' paths and
 * descriptors; what a call means is decided in vpanel-devices (devices/calls.h). */
#ifndef PRELOAD_H
#define PRELOAD_H

#include "devices/calls.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <sys/types.h>

#define EXPORT __attribute__((visibility("default")))

/* The function that the program would have called without this library. */
#define REAL(name)                                                                                 \
    __extension__({                                                                                \
        static void *_Atomic real_;                                                                \
        if (!real_)                                                                                \
            real_ = dlsym(RTLD_NEXT, #name);                                                       \
        (__typeof__(&(name)))real_;                                                                \
    })

/* Converts a negative errno to -1, and sets errno. */
static inline long with_errno(long result)
{
    if (result >= 0)
        return result;
    errno = (int)-result;
    return -1;
}

/* caller.c: these return a negative errno on failure. */
bool under_vpanel(void);
const char *spi_buffer_size(void);
long device_open(dev_t device, int flags);
long device_call(int descriptor, call_kind kind, uint64_t number, const void *address,
                 size_t prefix);

/* Whether the descriptor is a device. The quick way misses one that was passed over a socket. */
bool is_device(int descriptor);
bool is_device_quickly(int descriptor);

/* nodes.c: the virtual files. */
typedef struct {
    const char *substitute;   /* a real file of the same type and mode; NULL if it is no node */
    dev_t device;             /* of a device */
    char text[32];            /* of an attribute in sysfs */
    const char *target;       /* of a link */
    const char *const *names; /* of a folder */
} node;

node node_at(int folder, const char *path);

/* The names to add to a listing of /dev; NULL for any other folder. */
const char *const *names_added_to(int folder);

#endif
