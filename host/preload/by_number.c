/* syscall(), by which a program makes a system call by its number. */
#include "caller.h"
#include "paths.h"

#include <fcntl.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <sys/syscall.h>

static bool is_node(long folder, long path)
{
    node found;
    return find_own_node((int)folder, as_pointer((uint64_t)path), true, &found);
}

EXPORT long syscall(long number, ...)
{
    long a[6];
    va_list arguments;
    va_start(arguments, number);
    for (int i = 0; i < 6; i++)
        a[i] = va_arg(arguments, long);
    va_end(arguments);
    int file = (int)a[0];
    void *first = as_pointer((uint64_t)a[0]), *second = as_pointer((uint64_t)a[1]);
    size_t count = (size_t)a[2];

/* Other calls stay bare: the C library's functions are points at which a thread can be cancelled.
 */
#define CASE(name, is_ours, call)                                                                  \
    case SYS_##name:                                                                               \
        if (is_ours)                                                                               \
            return (long)(call);                                                                   \
        break

    switch (number) {
#ifdef SYS_open
        CASE(open, is_node(AT_FDCWD, a[0]), open(first, (int)a[1], 0));
        CASE(stat, is_node(AT_FDCWD, a[0]), stat(first, second));
        CASE(access, is_node(AT_FDCWD, a[0]), access(first, (int)a[1]));
#endif
#ifdef __LP64__
        CASE(openat, is_node(a[0], a[1]), openat(file, second, (int)a[2], 0));
        CASE(faccessat, is_node(a[0], a[1]), faccessat(file, second, (int)a[2], 0));
        CASE(newfstatat, is_node(a[0], a[1]), fstatat(file, second, as_pointer(count), (int)a[3]));
        CASE(statx, is_node(a[0], a[1]),
             statx(file, second, (int)a[2], (unsigned)a[3], as_pointer((uint64_t)a[4])));
        CASE(fstat, is_device_quickly(file), fstat(file, second));
        CASE(read, is_device_quickly(file), read(file, second, count));
        CASE(write, is_device_quickly(file), write(file, second, count));
        CASE(readv, is_device_quickly(file), readv(file, second, (int)count));
        CASE(writev, is_device_quickly(file), writev(file, second, (int)count));
        CASE(pread64, is_device_quickly(file), pread(file, second, count, a[3]));
        CASE(pwrite64, is_device_quickly(file), pwrite(file, second, count, a[3]));
        CASE(lseek, is_device_quickly(file), lseek(file, a[1], (int)a[2]));
        CASE(ioctl, is_device_quickly(file), ioctl(file, (unsigned long)a[1], a[2]));
        CASE(mmap, is_device_quickly((int)a[4]),
             mmap(first, (size_t)a[1], (int)a[2], (int)a[3], (int)a[4], a[5]));
#endif
    default: break;
    }
    return real_syscall()(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}
