/* The calls on an open descriptor. */
#include "caller.h"
#include "settings.h"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>

/* The offset of pread and its relatives, for which -1 is an error. */
#define EXACTLY(offset) ((offset) < 0 ? AT_POSITION - 1 : (offset))
#define ONE_PART &(struct iovec){(void *)bytes, count}, 1

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parameter lists */
#define MOVES(name, parameters, arguments, ...)                                                    \
    EXPORT ssize_t name parameters                                                                 \
    {                                                                                              \
        return is_device_quickly(file) ? with_errno(device_transfer((device){file}, __VA_ARGS__))  \
                                       : REAL(name) arguments;                                     \
    }

#define MOVES_AT(suffix, type)                                                                     \
    MOVES(pread##suffix, (int file, void *bytes, size_t count, type at), (file, bytes, count, at), \
          CALL_READ, ONE_PART, EXACTLY(at))                                                        \
    MOVES(pwrite##suffix, (int file, const void *bytes, size_t count, type at),                    \
          (file, bytes, count, at), CALL_WRITE, ONE_PART, EXACTLY(at))                             \
    MOVES(preadv##suffix, (int file, const struct iovec *parts, int count, type at),               \
          (file, parts, count, at), CALL_READ, parts, count, EXACTLY(at))                          \
    MOVES(pwritev##suffix, (int file, const struct iovec *parts, int count, type at),              \
          (file, parts, count, at), CALL_WRITE, parts, count, EXACTLY(at))                         \
    EXPORT ssize_t __pread##suffix##_chk(int file, void *bytes, size_t count, type at,             \
                                         size_t room)                                              \
    {                                                                                              \
        return count <= room ? pread##suffix(file, bytes, count, at)                               \
                             : REAL(__pread##suffix##_chk)(file, bytes, count, at, room);          \
    }                                                                                              \
    EXPORT type lseek##suffix(int file, type offset, int whence)                                   \
    {                                                                                              \
        return is_device_quickly(file) ? with_errno(device_seek((device){file}, offset, whence))   \
                                       : REAL(lseek##suffix)(file, offset, whence);                \
    }

#define MOVES_WITH_FLAGS(name, type, kind)                                                         \
    MOVES(name, (int file, const struct iovec *parts, int count, type at, int flags),              \
          (file, parts, count, at, flags), kind, parts, count, at)
/* NOLINTEND(bugprone-macro-parentheses) */

/* clang-format off */
MOVES(read, (int file, void *bytes, size_t count), (file, bytes, count),
      CALL_READ, ONE_PART, AT_POSITION)
MOVES(write, (int file, const void *bytes, size_t count), (file, bytes, count),
      CALL_WRITE, ONE_PART, AT_POSITION)
MOVES(readv, (int file, const struct iovec *parts, int count), (file, parts, count),
      CALL_READ, parts, count, AT_POSITION)
MOVES(writev, (int file, const struct iovec *parts, int count), (file, parts, count),
      CALL_WRITE, parts, count, AT_POSITION)
MOVES_AT(, off_t)
MOVES_AT(64, off64_t)
MOVES_WITH_FLAGS(preadv2, off_t, CALL_READ)
MOVES_WITH_FLAGS(pwritev2, off_t, CALL_WRITE)
MOVES_WITH_FLAGS(preadv64v2, off64_t, CALL_READ)
MOVES_WITH_FLAGS(pwritev64v2, off64_t, CALL_WRITE)
/* clang-format on */

EXPORT ssize_t __read_chk(int file, void *bytes, size_t count, size_t room)
{
    return count <= room ? read(file, bytes, count) : REAL(__read_chk)(file, bytes, count, room);
}

EXPORT int ioctl(int file, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (!is_device_request((unsigned)request) || !is_device(file))
        return REAL(ioctl)(file, request, argument);
    return (int)with_errno(device_ioctl((device){file}, (unsigned)request, (uintptr_t)argument));
}

/* sysfs reports an edge as urgent data, which the socket behind the file can only show as input. */
static bool waits_for_edge(int file, unsigned events)
{
    return events & POLLPRI && is_device_quickly(file) && major(device_number(file)) == SYSFS_MAJOR;
}

EXPORT int poll(struct pollfd *files, nfds_t count, int milliseconds)
{
    uint64_t changed = 0;
    for (nfds_t i = 0; i < count && i < 64; i++)
        if (waits_for_edge(files[i].fd, (unsigned)files[i].events) && !(files[i].events & POLLIN)) {
            files[i].events |= POLLIN;
            changed |= 1ULL << i;
        }
    int result = REAL(poll)(files, count, milliseconds);
    for (nfds_t i = 0; changed; i++, changed >>= 1)
        if (changed & 1) {
            files[i].events &= ~POLLIN;
            files[i].revents = files[i].revents & POLLIN ? POLLPRI | POLLERR : 0;
        }
    return result;
}

EXPORT int epoll_ctl(int poller, int operation, int file, struct epoll_event *event)
{
    if (operation == EPOLL_CTL_DEL || !event || !waits_for_edge(file, event->events))
        return REAL(epoll_ctl)(poller, operation, file, event);
    return REAL(epoll_ctl)(poller, operation, file,
                           &(struct epoll_event){event->events | EPOLLIN, event->data});
}

static void find_inherited_devices(void)
{
    long folder = SYSCALL(openat, AT_FDCWD, "/proc/self/fd", O_RDONLY | O_CLOEXEC);
    _Alignas(struct dirent64) char entries[2048];
    for (int file = 0; folder < 0 && file < FD_SETSIZE; file++)
        is_device(file);
    for (long size; (size = SYSCALL(getdents64, folder, entries, sizeof entries)) > 0;)
        for (long at = 0; at < size; at += ((struct dirent64 *)(entries + at))->d_reclen) {
            const char *name = entries + at + offsetof(struct dirent64, d_name);
            if (name[0] != '.')
                is_device((int)strtol(name, NULL, 10));
        }
    SYSCALL(close, folder);
}

/* A signal handler may call read and write, but must not call dlsym. So they are looked up here. */
__attribute__((constructor)) static void start(void)
{
    int saved = errno;
    (void)!read(-1, &(char){0}, 0);
    (void)!write(-1, "", 0);
    if (under_vpanel())
        find_inherited_devices();
    errno = saved;
}

/* GCC's AddressSanitizer otherwise refuses to start behind a preloaded library. */
EXPORT const char *__asan_default_options(void)
{
    return "verify_asan_link_order=0";
}
