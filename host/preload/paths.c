/* The calls that open a file or ask about it, under every name that the C library has for them. */
#include "paths.h"

#include "caller.h"

#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The virtual folder that the program has changed into, or nothing. */
static char virtual_folder[sizeof((node *)0)->name];

bool find_own_node(int folder, const char *path, bool follows_links, node *found)
{
    char whole[PATH_MAX];
    if (*virtual_folder && folder == AT_FDCWD && path && *path != '/') {
        snprintf(whole, sizeof whole, "%s/%s", virtual_folder,
                 path + (strncmp(path, "./", 2) ? 0 : 2));
        path = whole;
    }
    return find_node(folder, path, follows_links, found);
}

EXPORT int chdir(const char *path)
{
    node found;
    bool is_virtual = find_own_node(AT_FDCWD, path, true, &found);
    int result = REAL(chdir)(is_virtual ? found.substitute : path);
    if (result == 0)
        snprintf(virtual_folder, sizeof virtual_folder, "%s", is_virtual ? found.name : "");
    return result;
}

EXPORT int fchdir(int descriptor)
{
    *virtual_folder = '\0';
    return REAL(fchdir)(descriptor);
}

/* A shell passes its folder on in PWD. */
__attribute__((constructor)) static void inherit_folder(void)
{
    const char *folder = getenv("PWD");
    char real[PATH_MAX];
    if (folder && strncmp(folder, "/sys/", 5) == 0 && getcwd(real, sizeof real) &&
        strstr(real, "/sysroot/"))
        snprintf(virtual_folder, sizeof virtual_folder, "%s", folder);
}

static int opened(const char *path, int result)
{
    if (result >= 0 || errno != EFAULT)
        note_if_hardware(path, result >= 0);
    return result;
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
        node found;                                                                                \
        return find_own_node(folder, path, !((flags)&O_NOFOLLOW), &found)                          \
                   ? (int)with_errno(node_open(&found, flags))                                     \
                   : opened(path, REAL(name)(__VA_ARGS__));                                        \
    }

/* Calls the real function on the node's substitute file. `fix_up` then corrects the result. */
#define QUERIES(type, name, parameters, folder, follows_links, fix_up, ...)                        \
    EXPORT type name parameters                                                                    \
    {                                                                                              \
        node found;                                                                                \
        const char *asked = path;                                                                  \
        path = find_own_node(folder, path, follows_links, &found) ? found.substitute : path;       \
        type result = REAL(name)(__VA_ARGS__);                                                     \
        if (result == 0) {                                                                         \
            fix_up;                                                                                \
        } else if (errno == ENOENT) {                                                              \
            note_if_hardware(asked, false);                                                        \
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
    return by_path || !S_ISSOCK(mode) || !is_device_quickly(descriptor) ? by_path
                                                                        : device_number(descriptor);
}

#define FIX_STAT(by_path, descriptor)                                                              \
    do {                                                                                           \
        dev_t number = device_behind(by_path, descriptor, out->st_mode);                           \
        DESCRIBE_DEVICE(out, number);                                                              \
    } while (0)

static char *resolve(const node *found, char *resolved)
{
    if (REAL(access)(found->substitute, F_OK) != 0)
        return NULL;
    return resolved ? memcpy(resolved, found->name, strlen(found->name) + 1) : strdup(found->name);
}

EXPORT char *realpath(const char *path, char *resolved)
{
    node found;
    return find_own_node(AT_FDCWD, path, true, &found) ? resolve(&found, resolved)
                                                       : REAL(realpath)(path, resolved);
}

EXPORT char *__realpath_chk(const char *path, char *resolved, size_t room)
{
    node found;
    return room >= PATH_MAX && find_own_node(AT_FDCWD, path, true, &found)
               ? resolve(&found, resolved)
               : REAL(__realpath_chk)(path, resolved, room);
}

#define BY_FLAGS (!(flags & AT_SYMLINK_NOFOLLOW))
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

QUERIES(int, stat, (const char *path, struct stat *out), HERE, true, BY_PATH, path, out)
QUERIES(int, stat64, (const char *path, struct stat64 *out), HERE, true, BY_PATH, path, out)
QUERIES(int, lstat, (const char *path, struct stat *out), HERE, false, BY_PATH, path, out)
QUERIES(int, lstat64, (const char *path, struct stat64 *out), HERE, false, BY_PATH, path, out)
QUERIES(int, fstatat, (int at, const char *path, struct stat *out, int flags), at, BY_FLAGS, BY_EITHER,
     at, path, out, flags)
QUERIES(int, fstatat64, (int at, const char *path, struct stat64 *out, int flags), at, BY_FLAGS, BY_EITHER,
     at, path, out, flags)
QUERIES(int, statx, (int at, const char *path, int flags, unsigned mask, struct statx *out), at, BY_FLAGS,
     describe_device_statx(out, device_behind(found.device, at, out->stx_mode)),
     at, path, flags, mask, out)
QUERIES_DESCRIPTOR(fstat, struct stat)
QUERIES_DESCRIPTOR(fstat64, struct stat64)

QUERIES(int, access, (const char *path, int mode), HERE, true, , path, mode)
QUERIES(int, eaccess, (const char *path, int mode), HERE, true, , path, mode)
QUERIES(int, euidaccess, (const char *path, int mode), HERE, true, , path, mode)
QUERIES(int, faccessat, (int at, const char *path, int mode, int flags), at, BY_FLAGS, , at, path, mode, flags)
QUERIES(ssize_t, readlink, (const char *path, char *out, size_t size), HERE, false, , path, out, size)
QUERIES(ssize_t, getxattr, (const char *path, const char *name, void *out, size_t size), HERE, true, ,
     path, name, out, size)
QUERIES(ssize_t, lgetxattr, (const char *path, const char *name, void *out, size_t size), HERE, false, ,
     path, name, out, size)
QUERIES(ssize_t, listxattr, (const char *path, char *out, size_t size), HERE, true, , path, out, size)
QUERIES(ssize_t, llistxattr, (const char *path, char *out, size_t size), HERE, false, , path, out, size)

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
