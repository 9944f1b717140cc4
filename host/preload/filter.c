#include "filter.h"

#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/seccomp.h>
#include <linux/spi/spidev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

/* Since Linux 5.19. Without it, a signal would make a program repeat a transfer. */
#ifndef SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV
#define SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV (1UL << 5)
#endif

#if defined(__x86_64__) || defined(__aarch64__)

#ifdef __x86_64__
#define THIS_ARCHITECTURE AUDIT_ARCH_X86_64
#define OLD_PATH_CALLS SYS_open, SYS_stat, SYS_lstat, SYS_access,
#else
#define THIS_ARCHITECTURE AUDIT_ARCH_AARCH64
#define OLD_PATH_CALLS
#endif

#define LOAD(field, at)                                                                            \
    BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field) + (at))
#define JUMP(test, value, yes, no) BPF_JUMP(BPF_JMP | (test) | BPF_K, value, yes, no)
#define ALLOW BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)
#define COUNT(array) (sizeof(array) / sizeof *(array))

int filter_install(void)
{
    static const uint32_t by_path[] = {OLD_PATH_CALLS SYS_openat,
                                       SYS_newfstatat,
                                       SYS_statx,
                                       SYS_faccessat,
                                       SYS_faccessat2,
                                       SYS_getdents64};
    static const uint32_t by_descriptor[] = {
        SYS_read,    SYS_write,   SYS_readv,    SYS_writev, SYS_pread64, SYS_pwrite64, SYS_preadv,
        SYS_pwritev, SYS_preadv2, SYS_pwritev2, SYS_lseek,  SYS_fstat,   SYS_dup};
    struct sock_filter code[64] = {LOAD(arch, 0), JUMP(BPF_JEQ, THIS_ARCHITECTURE, 1, 0), ALLOW,
                                   LOAD(nr, 0)};
    /* Executables lie near 2/3 of the stack's address, and shared libraries above 7/8 of it. */
    uint32_t libraries = (uint32_t)((uintptr_t)__builtin_frame_address(0) >> 32) / 16 * 13;
    enum { DESCRIPTOR = 7, PLACE = 10 }; /* places in the tail */
    const struct sock_filter tail[] = {
        JUMP(BPF_JEQ, SYS_ioctl, 1, 0),
        ALLOW,
        LOAD(args[1], 0),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, _IOC_TYPEMASK << _IOC_TYPESHIFT),
        JUMP(BPF_JEQ, I2C_SLAVE & 0xFF00, 5, 0),
        JUMP(BPF_JEQ, SPI_IOC_MAGIC << _IOC_TYPESHIFT, 4, 0),
        JUMP(BPF_JEQ, GPIO_GET_CHIPINFO_IOCTL & 0xFF00, 3, 6),
        LOAD(args[0], 0),
        JUMP(BPF_JGE, FIRST_DEVICE_DESCRIPTOR, 0, 4),
        JUMP(BPF_JGE, FIRST_DEVICE_DESCRIPTOR + DEVICE_DESCRIPTORS, 3, 0),
        LOAD(instruction_pointer, 4),
        JUMP(BPF_JGE, libraries, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF),
        ALLOW};
    size_t count = 4, start = count + COUNT(by_path) + COUNT(by_descriptor);
    for (size_t i = 0; i < COUNT(by_path); i++, count++)
        code[count] = (struct sock_filter)JUMP(BPF_JEQ, by_path[i], start + PLACE - count - 1, 0);
    for (size_t i = 0; i < COUNT(by_descriptor); i++, count++)
        code[count] =
            (struct sock_filter)JUMP(BPF_JEQ, by_descriptor[i], start + DESCRIPTOR - count - 1, 0);
    memcpy(code + count, tail, sizeof tail);
    struct sock_fprog program = {(unsigned short)(count + COUNT(tail)), code};
    unsigned long flags = SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW |
                          SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV;
    long listener = SYSCALL(seccomp, SECCOMP_SET_MODE_FILTER, flags, &program);
    if (listener < 0 && errno == EACCES && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0)
        listener = SYSCALL(seccomp, SECCOMP_SET_MODE_FILTER, flags, &program);
    return (int)listener;
}

#else

int filter_install(void)
{
    errno = ENOSYS;
    return -1;
}

#endif

/* Such a program is loaded where a shared library would be. */
static bool is_static_pie(long file)
{
    struct {
        ElfW(Ehdr) header;
        ElfW(Phdr) segments[16];
    } start = {0};
    SYSCALL(read, file, &start, sizeof start);
    SYSCALL(close, file);
    if (memcmp(start.header.e_ident, ELFMAG, SELFMAG) != 0 || start.header.e_type != ET_DYN ||
        start.header.e_phoff != sizeof start.header)
        return false;
    for (size_t i = 0; i < start.header.e_phnum && i < 16; i++)
        if (start.segments[i].p_type == PT_INTERP)
            return false;
    return true;
}

static long open_program(const char *name, bool searches)
{
    char path[PATH_MAX];
    int flags = O_RDONLY | O_CLOEXEC | O_NONBLOCK;
    if (!searches || strchr(name, '/'))
        return SYSCALL(openat, AT_FDCWD, name, flags);
    long file = -1;
    for (const char *list = getenv("PATH"); file < 0 && list && *list; list += *list == ':') {
        int length = (int)strcspn(list, ":");
        snprintf(path, sizeof path, "%.*s/%s", length, list, name);
        file = SYSCALL(openat, AT_FDCWD, path, flags);
        list += length;
    }
    return file;
}

int filter_prepare_exec(const char *name, bool searches, char *const *environment)
{
    bool preloads = false;
    for (; environment && *environment && !preloads; environment++)
        preloads =
            strncmp(*environment, "LD_PRELOAD=", 11) == 0 && strstr(*environment, "preload.so");
    if (!name || (preloads && !is_static_pie(open_program(name, searches))))
        return -1;
    /* The old layout maps libraries from 1/3 of the address space upwards. */
    return personality((unsigned long)personality(0xFFFFFFFF) | ADDR_COMPAT_LAYOUT);
}
