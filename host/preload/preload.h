/* The library that `vpanel run` loads into a program. It only recognises the devices' paths and
 * descriptors; what a call means is decided in vpanel-devices (devices/calls.h). */
#ifndef PRELOAD_H
#define PRELOAD_H

#include "devices/calls.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <sys/types.h>
#include <unistd.h>

#define EXPORT __attribute__((visibility("default")))

/* The function that the program would have called without this library. */
#define REAL(name)                                                                                 \
    __extension__({                                                                                \
        static void *_Atomic real_;                                                                \
        if (!real_)                                                                                \
            real_ = dlsym(RTLD_NEXT, #name);                                                       \
        (__typeof__(&(name)))real_;                                                                \
    })

/* Bare system calls check the program's pointers, no sanitizer watches them, and no thread is
 * cancelled inside them. */
static inline __typeof__(&syscall) real_syscall(void)
{
    return REAL(syscall);
}
#define SYSCALL(name, ...) real_syscall()(SYS_##name, __VA_ARGS__)

/* Converts a negative errno to -1, and sets errno. */
static inline long with_errno(long result)
{
    if (result >= 0)
        return result;
    errno = (int)-result;
    return -1;
}

static inline void *as_pointer(uint64_t address)
{
    return (void *)(uintptr_t)address; /* NOLINT(performance-no-int-to-ptr) */
}

#endif
