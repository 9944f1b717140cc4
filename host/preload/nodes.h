/* The virtual files: the devices, and those in /proc and /sys that describe them and the board. */
#ifndef NODES_H
#define NODES_H

#include "preload.h"

#include <limits.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

typedef struct {
    dev_t device;              /* of a file in /dev */
    dev_t attribute;           /* of a file in /sys/class/gpio that vpanel-devices serves */
    char text[32];             /* of a file that depends on its name or on a setting */
    char name[160];            /* its path without links */
    char substitute[PATH_MAX]; /* a real file of the same type, which may be missing */
} node;

/* False for a path that is not vpanel's. */
bool find_node(int folder, const char *path, bool follows_links, node *found);

/* Returns a descriptor, or a negative errno. */
long node_open(const node *found, int flags);

/* For a path that is not vpanel's, and might be the program's way to a display. */
void note_if_hardware(const char *path, bool exists);

/* The names to add to a listing of /dev; NULL for any other folder. */
const char *const *names_added_to(int folder, const char *path);

#define DEVICE_MODE (S_IFCHR | 0666)
#define INODE_OF(number) (0x70000000U + (major(number) << 20) + minor(number))

/* For a struct stat or stat64. These do nothing if the number is 0. */
#define DESCRIBE_DEVICE(out, number)                                                               \
    (void)((number) && ((out)->st_mode = DEVICE_MODE, (out)->st_rdev = (number),                   \
                        (out)->st_ino = INODE_OF(number)))

static inline void describe_device_statx(struct statx *out, dev_t number)
{
    if (!number)
        return;
    out->stx_mode = DEVICE_MODE;
    out->stx_rdev_major = major(number);
    out->stx_rdev_minor = minor(number);
    out->stx_ino = INODE_OF(number);
}

#endif
