/* The calls that open a file or ask about it, under every name that the C library has for them. */
#include "preload.h"

#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>
#include <unistd.h>

static bool can_open(const node *found)
{
    return found->device || found->text[0];
}

static int open_node(const node *found, int flags)
{
    if (found->device)
        return (int)with_errno(device_open(found->device, flags));
    if ((flags & O_ACCMODE) != O_RDONLY)
        return (int)with_errno(-EACCES);
    int descriptor = memfd_create("vpanel", flags & O_CLOEXEC ? MFD_CLOEXEC : 0);
    if (descriptor >= 0 && pwrite(descriptor, found->text, strlen(found->text), 0) < 0) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

static FILE *open_stream(const node *found, const char *mode)
{
    int access = strchr(mode, '+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
    int descriptor = open_node(found, access | (strchr(mode, 'e') ? O_CLOEXEC : 0));
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (descriptor >= 0 && !stream)
        close(descriptor);
    return stream;
}

#define MODE_AFTER(flags)                                                                          \
    __extension__({                                                                                \
        va_list rest;                                                                              \
        va_start(rest, flags);                                                                     \
        int given = (flags)&O_CREAT || ((flags)&O_TMPFILE) == O_TMPFILE ? va_arg(rest, int) : 0;   \
        va_end(rest);                                                                              \
        given;                                                                                     \
    })

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parameter lists */
#define OPENS(name, parameters, folder, flags, ...)                                                \
    EXPORT int name parameters                                                                     \
    {                                                                                              \
        node found = node_at(folder, path);                                                        \
        return can_open(&found) ? open_node(&found, flags) : REAL(name)(__VA_ARGS__);              \
    }

#define OPENS_STREAM(name)                                                                         \
    EXPORT FILE *name(const char *path, const char *mode)                                          \
    {                                                                                              \
        node found = node_at(AT_FDCWD, path);                                                      \
        return can_open(&found) ? open_stream(&found, mode) : REAL(name)(path, mode);              \
    }

/* Calls the real function on the node's substitute file. `fix_up` then corrects the result. */
#define QUERIES(type, name, parameters, folder, fix_up, ...)                                       \
    EXPORT type name parameters                                                                    \
    {                                                                                              \
        node found = node_at(folder, path);                                                        \
        path = found.substitute ? found.substitute : path;                                         \
        type result = REAL(name)(__VA_ARGS__);                                                     \
        if (result == 0) {                                                                         \
            fix_up;                                                                                \
        }                                                                                          \
        return result;                                                                             \
    }

#define QUERIES_DESCRIPTOR(name, type)                                                             \
    EXPORT int name(int at, type *out)                                                             \
    {                                                                                              \
        int result = REAL(name)(at, out);                                                          \
        if (result == 0)                                                                           \
            FIX_STAT(0, at);                                                                       \
        return result;                                                                             \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* The device that an answer is about, found by path or, if it seems a socket, by descriptor. */
static dev_t device_behind(dev_t by_path, int descriptor, mode_t mode)
{
    if (by_path || !S_ISSOCK(mode) || !is_device_quickly(descriptor))
        return by_path;
    long device = device_call(descriptor, CALL_STAT, 0, NULL, 0);
    return device > 0 ? (dev_t)device : 0;
}

#define DEVICE_MODE (S_IFCHR | 0666)
#define INODE_OF(device) (0x70000000U + (major(device) << 20) + minor(device))

#define FIX_STAT(by_path, descriptor)                                                              \
    do {                                                                                           \
        dev_t device = device_behind(by_path, descriptor, out->st_mode);                           \
        if (device)                                                                                \
            out->st_mode = DEVICE_MODE, out->st_rdev = device, out->st_ino = INODE_OF(device);     \
    } while (0)

static void fix_statx(struct statx *out, dev_t by_path, int descriptor)
{
    dev_t device = device_behind(by_path, descriptor, out->stx_mode);
    if (!device)
        return;
    out->stx_mode = DEVICE_MODE;
    out->stx_rdev_major = major(device);
    out->stx_rdev_minor = minor(device);
    out->stx_ino = INODE_OF(device);
}

static char *resolve(const char *path, const node *found, char *resolved)
{
    char text[PATH_MAX];
    const char *slash = strrchr(path, '/');
    if (found->device)
        snprintf(text, sizeof text, "/dev/%s", slash ? slash + 1 : path);
    else
        snprintf(text, sizeof text, "%s", found->target ? found->target : path);
    return resolved ? memcpy(resolved, text, strlen(text) + 1) : strdup(text);
}

EXPORT char *realpath(const char *path, char *resolved)
{
    node found = node_at(AT_FDCWD, path);
    return found.substitute ? resolve(path, &found, resolved) : REAL(realpath)(path, resolved);
}

EXPORT char *__realpath_chk(const char *path, char *resolved, size_t room)
{
    node found = node_at(AT_FDCWD, path);
    return found.substitute && room >= PATH_MAX ? resolve(path, &found, resolved)
                                                : REAL(__realpath_chk)(path, resolved, room);
}

#define HERE AT_FDCWD
#define CREATING (O_CREAT | O_WRONLY)
#define BY_PATH FIX_STAT(found.device, -1)
#define BY_EITHER FIX_STAT(found.device, at)

/* clang-format off */
OPENS(open, (const char *path, int flags, ...), HERE, flags, path, flags, MODE_AFTER(flags))
OPENS(open64, (const char *path, int flags, ...), HERE, flags, path, flags, MODE_AFTER(flags))
OPENS(openat, (int at, const char *path, int flags, ...), at, flags,
      at, path, flags, MODE_AFTER(flags))
OPENS(openat64, (int at, const char *path, int flags, ...), at, flags,
      at, path, flags, MODE_AFTER(flags))
OPENS(__open_2, (const char *path, int flags), HERE, flags, path, flags)
OPENS(__open64_2, (const char *path, int flags), HERE, flags, path, flags)
OPENS(__openat_2, (int at, const char *path, int flags), at, flags, at, path, flags)
OPENS(__openat64_2, (int at, const char *path, int flags), at, flags, at, path, flags)
OPENS(creat, (const char *path, mode_t mode), HERE, CREATING, path, mode)
OPENS(creat64, (const char *path, mode_t mode), HERE, CREATING, path, mode)
OPENS_STREAM(fopen)
OPENS_STREAM(fopen64)

QUERIES(int, stat, (const char *path, struct stat *out), HERE, BY_PATH, path, out)
QUERIES(int, stat64, (const char *path, struct stat64 *out), HERE, BY_PATH, path, out)
QUERIES(int, lstat, (const char *path, struct stat *out), HERE, BY_PATH, path, out)
QUERIES(int, lstat64, (const char *path, struct stat64 *out), HERE, BY_PATH, path, out)
QUERIES(int, fstatat, (int at, const char *path, struct stat *out, int flags), at, BY_EITHER,
     at, path, out, flags)
QUERIES(int, fstatat64, (int at, const char *path, struct stat64 *out, int flags), at, BY_EITHER,
     at, path, out, flags)
QUERIES(int, statx, (int at, const char *path, int flags, unsigned mask, struct statx *out), at,
     fix_statx(out, found.device, at), at, path, flags, mask, out)
QUERIES_DESCRIPTOR(fstat, struct stat)
QUERIES_DESCRIPTOR(fstat64, struct stat64)

QUERIES(int, access, (const char *path, int mode), HERE, , path, mode)
QUERIES(int, eaccess, (const char *path, int mode), HERE, , path, mode)
QUERIES(int, euidaccess, (const char *path, int mode), HERE, , path, mode)
QUERIES(int, faccessat, (int at, const char *path, int mode, int flags), at, , at, path, mode, flags)
QUERIES(ssize_t, readlink, (const char *path, char *out, size_t size), HERE, , path, out, size)
QUERIES(ssize_t, getxattr, (const char *path, const char *name, void *out, size_t size), HERE, ,
     path, name, out, size)
QUERIES(ssize_t, lgetxattr, (const char *path, const char *name, void *out, size_t size), HERE, ,
     path, name, out, size)
QUERIES(ssize_t, listxattr, (const char *path, char *out, size_t size), HERE, , path, out, size)
QUERIES(ssize_t, llistxattr, (const char *path, char *out, size_t size), HERE, , path, out, size)

/* What programs call that were built before glibc 2.33, as portable Python wheels are. */
#ifdef __LP64__
EXPORT int __xstat(int version, const char *path, struct stat *out) { return stat(path, out); }
EXPORT int __xstat64(int version, const char *path, struct stat *out) { return stat(path, out); }
EXPORT int __lxstat(int version, const char *path, struct stat *out) { return lstat(path, out); }
EXPORT int __lxstat64(int version, const char *path, struct stat *out) { return lstat(path, out); }
EXPORT int __fxstat(int version, int at, struct stat *out) { return fstat(at, out); }
EXPORT int __fxstat64(int version, int at, struct stat *out) { return fstat(at, out); }
#endif
/* clang-format on */
