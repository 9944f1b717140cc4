/* The calling side of devices/calls.h. It uses bare system calls: they check the program's
 * pointers, no sanitizer watches them, and no thread is cancelled inside them. */
#include "preload.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { SOCKET_SETTING, SPI_SETTING, I2C_SETTING, SETTING_COUNT };

/* As NAME=VALUE, and kept from the start because a program may clear its environment. */
static char settings[SETTING_COUNT][256];
static _Atomic bool has_devices, has_started;

static const char *setting(int which)
{
    return strchr(settings[which], '=') + 1;
}

static void find_inherited_devices(void)
{
    long folder = syscall(SYS_openat, AT_FDCWD, "/proc/self/fd", O_RDONLY | O_CLOEXEC);
    _Alignas(struct dirent64) char entries[2048];
    if (folder < 0) {
        has_devices = true;
        return;
    }
    for (long size; (size = syscall(SYS_getdents64, folder, entries, sizeof entries)) > 0;)
        for (long at = 0; at < size; at += ((struct dirent64 *)(entries + at))->d_reclen) {
            const char *name = entries + at + offsetof(struct dirent64, d_name);
            if (name[0] != '.')
                is_device((int)strtol(name, NULL, 10));
        }
    syscall(SYS_close, folder);
}

/* Also run on demand: another library's constructor may open a device before this one's turn. */
__attribute__((constructor)) static void start(void)
{
    static const char *const names[] = {"VPANEL_SOCKET", SPI_BUFFER_VARIABLE, I2C_CLOCK_VARIABLE};
    if (has_started || !environ)
        return;
    int saved = errno;
    for (int i = 0; i < SETTING_COUNT; i++) {
        const char *value = getenv(names[i]);
        snprintf(settings[i], sizeof settings[i], "%s=%s", names[i], value ? value : "");
    }
    has_started = true;
    if (*setting(SOCKET_SETTING))
        find_inherited_devices();
    errno = saved;
}

/* GCC's AddressSanitizer otherwise refuses to start behind a preloaded library. */
EXPORT const char *__asan_default_options(void)
{
    return "verify_asan_link_order=0";
}

bool under_vpanel(void)
{
    start();
    return has_started && *setting(SOCKET_SETTING);
}

const char *spi_buffer_size(void)
{
    return *setting(SPI_SETTING) ? setting(SPI_SETTING) : SPI_BUFFER_DEFAULT;
}

bool is_device(int descriptor)
{
    struct sockaddr_un peer = {0};
    socklen_t size = sizeof peer;
    int saved = errno;
    bool found = syscall(SYS_getpeername, descriptor, &peer, &size) == 0 &&
                 peer.sun_family == AF_UNIX &&
                 memcmp(peer.sun_path, "\0" DEVICES_NAME, sizeof DEVICES_NAME) == 0;
    errno = saved;
    if (found)
        has_devices = true;
    return found;
}

bool is_device_quickly(int descriptor)
{
    return has_devices && is_device(descriptor);
}

static bool send_call(int descriptor, call_packet *call, const void *bytes, size_t count, int steps)
{
    struct iovec parts[] = {{call, sizeof *call}, {(void *)bytes, count}};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
    attachment room;
    attach(&message, &room, steps);
    while (syscall(SYS_sendmsg, descriptor, &message, MSG_NOSIGNAL) < 0) {
        if (errno == EFAULT && parts[1].iov_len)
            parts[1].iov_len = 0;
        else if (errno == EAGAIN)
            syscall(SYS_ppoll, &(struct pollfd){descriptor, POLLOUT}, 1, NULL, NULL, 0);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

static long receive_memory(int socket, uint64_t address, int64_t size, int flags)
{
    return syscall(SYS_recvfrom, socket, (uintptr_t)address, (size_t)size, flags, NULL, NULL);
}

static long send_memory(int socket, uint64_t address, int64_t size)
{
    return syscall(SYS_sendto, socket, (uintptr_t)address, (size_t)size, MSG_NOSIGNAL, NULL, 0);
}

/* Returns the last step. */
static step_packet follow_steps(int descriptor, int steps)
{
    long failure = 0;
    for (;;) {
        step_packet step;
        attachment room;
        struct msghdr message = {.msg_iov = &(struct iovec){&step, sizeof step},
                                 .msg_iovlen = 1,
                                 .msg_control = &room,
                                 .msg_controllen = sizeof room};
        if (syscall(SYS_recvmsg, steps, &message, MSG_CMSG_CLOEXEC) != sizeof step)
            return (step_packet){.size = -ENODEV};
        int installed = attached(&message);
        switch (step.kind) {
        case STEP_FETCH:
            if (send_memory(steps, step.address, step.size) < 0)
                send_memory(steps, (uintptr_t)&step, step.size == 1 ? 2 : 1);
            break;
        case STEP_STORE:
            if (receive_memory(steps, step.address, step.size, 0) < 0)
                failure = -EFAULT;
            break;
        case STEP_INSTALL:
            if (installed < 0)
                failure = -EMFILE;
            else /* NOLINTNEXTLINE(performance-no-int-to-ptr): the program's own pointer */
                memcpy((void *)(uintptr_t)step.address, &installed, sizeof installed);
            break;
        case STEP_UNREADY: receive_memory(descriptor, (uintptr_t)&room, 1, MSG_DONTWAIT); break;
        default: return failure ? (step_packet){.size = failure} : step;
        }
    }
}

long device_call(int descriptor, call_kind kind, uint64_t number, const void *address,
                 size_t prefix)
{
    call_packet call = {kind, number, (uintptr_t)address};
    int pair[2], saved = errno;
    if (syscall(SYS_socketpair, AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair) < 0)
        return -errno;
    /* As in the kernel, no signal handler runs in the middle of a call. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    bool sent =
        send_call(descriptor, &call, address, prefix <= CALL_PREFIX_LIMIT ? prefix : 0, pair[1]);
    syscall(SYS_close, pair[1]);
    step_packet last = sent ? follow_steps(descriptor, pair[0]) : (step_packet){.size = -ENODEV};
    syscall(SYS_close, pair[0]);
    sigprocmask(SIG_SETMASK, &before, NULL);
    struct timespec end = {(time_t)(last.address / 1000000000), (long)(last.address % 1000000000)};
    while (last.address && clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR) {
    }
    errno = saved;
    return (long)last.size;
}

/* It detaches itself and returns once it listens, or at once if another was quicker. */
static void start_devices(void)
{
    Dl_info self;
    char library[PATH_MAX], path[PATH_MAX];
    if (!dladdr(settings, &self) || !REAL(realpath)(self.dli_fname, library))
        return;
    *strrchr(library, '/') = '\0';
    snprintf(path, sizeof path, "%s/vpanel-devices", library);
    char *variables[] = {settings[SOCKET_SETTING], settings[SPI_SETTING], settings[I2C_SETTING],
                         NULL};
    pid_t child;
    int failure = posix_spawn(&child, path, NULL, NULL, (char *[]){path, NULL}, variables);
    if (failure)
        dprintf(STDERR_FILENO, "vpanel: cannot start %s: %s\n", path, strerror(failure));
    while (!failure && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
}

static bool reach_devices(int descriptor)
{
    struct sockaddr_un address;
    socklen_t size = devices_address(&address, devices_number(setting(SOCKET_SETTING)));
    struct ucred peer;
    /* Any user can bind an abstract name, so check the owner. */
    return syscall(SYS_connect, descriptor, &address, size) == 0 &&
           getsockopt(descriptor, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) == 0 &&
           peer.uid == geteuid();
}

long device_open(dev_t device, int flags)
{
    if (flags & O_DIRECTORY)
        return -ENOTDIR;
    if ((flags & O_CREAT) && (flags & O_EXCL))
        return -EEXIST;
    int saved = errno;
    int descriptor = socket(AF_UNIX, SOCK_SEQPACKET | (flags & (O_CLOEXEC | O_NONBLOCK)), 0);
    if (descriptor < 0)
        return -errno;
    has_devices = true;
    bool reached = reach_devices(descriptor);
    if (!reached) {
        start_devices();
        reached = reach_devices(descriptor);
    }
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    const void *access = (const void *)(uintptr_t)(flags & O_ACCMODE);
    long result = reached ? device_call(descriptor, CALL_OPEN, device, access, 0) : -ENODEV;
    if (result < 0)
        syscall(SYS_close, descriptor);
    errno = saved;
    return result < 0 ? result : descriptor;
}
