#include "caller.h"

#include "call_chain.h"
#include "settings.h"

#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>

enum { OPEN_ATTEMPTS = 3 };

static _Atomic bool has_devices;

bool is_device(int descriptor)
{
    struct sockaddr_un peer = {0};
    socklen_t size = sizeof peer;
    int saved = errno;
    bool found = SYSCALL(getpeername, descriptor, &peer, &size) == 0 &&
                 peer.sun_family == AF_UNIX &&
                 memcmp(peer.sun_path, "\0" DEVICES_NAME, sizeof DEVICES_NAME) == 0;
    if (found && !has_devices) {
        has_devices = true;
        call_chain_prepare();
    }
    errno = saved;
    return found;
}

bool is_device_quickly(int descriptor)
{
    return has_devices && is_device(descriptor);
}

bool is_device_request(unsigned request)
{
    unsigned type = _IOC_TYPE(request);
    return type == _IOC_TYPE(I2C_SLAVE) || type == SPI_IOC_MAGIC ||
           type == _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL);
}

/* The parts are the call, its chain and its prefix. */
static bool send_call(int descriptor, struct iovec parts[3], int steps)
{
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = 3};
    attachment room;
    attach(&message, &room, steps);
    while (SYSCALL(sendmsg, descriptor, &message, MSG_NOSIGNAL) < 0) {
        if (errno == EFAULT && parts[2].iov_len)
            parts[2].iov_len = 0;
        else if (errno == EAGAIN)
            SYSCALL(ppoll, &(struct pollfd){descriptor, POLLOUT}, 1, NULL, NULL, 0);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

static long receive_memory(int socket, void *bytes, size_t size, int flags)
{
    return SYSCALL(recvfrom, socket, bytes, size, flags, NULL, NULL);
}

static long send_memory(int socket, const void *bytes, size_t size)
{
    return SYSCALL(sendto, socket, bytes, size, MSG_NOSIGNAL, NULL, 0);
}

/* Carries out STEP_FETCH or STEP_STORE. False means EFAULT. */
static bool move_memory(const process *owner, int steps, const step_packet *step)
{
    size_t size = (size_t)step->size;
    void *bytes = owner ? malloc(size) : as_pointer(step->address);
    bool moved = step->kind == STEP_STORE
                     ? receive_memory(steps, bytes, size, 0) >= 0 &&
                           (!owner || owner->copy(owner, bytes, step->address, size, true))
                     : (!owner || owner->copy(owner, bytes, step->address, size, false)) &&
                           send_memory(steps, bytes, size) >= 0;
    if (owner)
        free(bytes);
    return moved;
}

static bool install(const process *owner, int descriptor, uint64_t address)
{
    if (descriptor < 0)
        return false;
    if (!owner)
        return memcpy(as_pointer(address), &descriptor, sizeof descriptor);
    int number = owner->install(owner, descriptor);
    SYSCALL(close, descriptor);
    return number >= 0 && owner->copy(owner, &number, address, sizeof number, true);
}

/* Returns the last step. */
static step_packet follow_steps(device self, int steps)
{
    long failure = 0;
    for (;;) {
        step_packet step;
        attachment room;
        struct msghdr message = {.msg_iov = &(struct iovec){&step, sizeof step},
                                 .msg_iovlen = 1,
                                 .msg_control = &room,
                                 .msg_controllen = sizeof room};
        if (SYSCALL(recvmsg, steps, &message, MSG_CMSG_CLOEXEC) != sizeof step)
            return (step_packet){.size = -ENODEV};
        switch (step.kind) {
        case STEP_FETCH:
            if (!move_memory(self.owner, steps, &step))
                send_memory(steps, &step, step.size == 1 ? 2 : 1);
            break;
        case STEP_STORE: failure = move_memory(self.owner, steps, &step) ? failure : -EFAULT; break;
        case STEP_INSTALL:
            failure = install(self.owner, attached(&message), step.address) ? failure : -EMFILE;
            break;
        case STEP_UNREADY: receive_memory(self.descriptor, &room, 1, MSG_DONTWAIT); break;
        default: return failure ? (step_packet){.size = failure} : step;
        }
    }
}

static long device_call(device self, call_packet call, size_t prefix)
{
    int pair[2], saved = errno;
    call_chain chain;
    chain.size = chain.site = 0;
    if (!self.owner &&
        (call.kind == CALL_IOCTL || call.kind == CALL_WRITE || call.kind == CALL_READ))
        call_chain_capture(&chain);
    call.site = chain.site;
    call.chain_size = chain.size;
    struct iovec parts[] = {
        {&call, sizeof call},
        {chain.text, chain.size},
        {as_pointer(call.address), !self.owner && prefix <= CALL_PREFIX_LIMIT ? prefix : 0}};
    if (SYSCALL(socketpair, AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, pair) < 0)
        return -errno;
    /* As in the kernel, no signal handler runs in the middle of a call. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    bool sent = send_call(self.descriptor, parts, pair[1]);
    SYSCALL(close, pair[1]);
    step_packet last = sent ? follow_steps(self, pair[0]) : (step_packet){.size = -ENODEV};
    SYSCALL(close, pair[0]);
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (chain.size)
        call_chain_remember(&chain, (uint32_t)last.site);
    struct timespec end = {(time_t)(last.address / 1000000000), (long)(last.address % 1000000000)};
    while (last.address && clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR) {
    }
    errno = saved;
    return (long)last.size;
}

dev_t device_number(int descriptor)
{
    long number = device_call((device){descriptor}, (call_packet){CALL_STAT}, 0);
    return number > 0 ? (dev_t)number : 0;
}

/* Waiting on the socket honours O_NONBLOCK and SA_RESTART. */
static long wait_until_readable(device self)
{
    if (self.owner)
        return self.owner->wait(self.owner, self.descriptor);
    return recv(self.descriptor, &(char){0}, 1, MSG_PEEK) < 0 ? -errno : 0;
}

static long transfer_part(device self, call_kind kind, struct iovec part, int64_t offset)
{
    for (;;) {
        long result =
            device_call(self, (call_packet){kind, part.iov_len, (uintptr_t)part.iov_base, offset},
                        kind == CALL_WRITE ? part.iov_len : 0);
        if (result != -EAGAIN || (result = wait_until_readable(self)) < 0)
            return result;
    }
}

/* For drivers like these the kernel makes a transfer of each part. */
long device_transfer(device self, call_kind kind, const struct iovec *parts, long count,
                     int64_t offset)
{
    if (count < 0 || count > IOV_MAX || offset < AT_POSITION)
        return -EINVAL;
    long total = 0;
    for (long i = 0; i < count; i++) {
        long done = parts[i].iov_len || count == 1
                        ? transfer_part(self, kind, parts[i], offset < 0 ? offset : offset + total)
                        : 0;
        if (done < 0)
            return total ? total : done;
        total += done;
        if ((size_t)done < parts[i].iov_len)
            break;
    }
    return total;
}

long device_seek(device self, int64_t offset, int whence)
{
    return device_call(self, (call_packet){CALL_SEEK, (unsigned)whence, .offset = offset}, 0);
}

long device_ioctl(device self, unsigned request, uint64_t argument)
{
    return device_call(self, (call_packet){CALL_IOCTL, request, argument},
                       _IOC_DIR(request) & _IOC_WRITE ? _IOC_SIZE(request) : 0);
}

/* It detaches itself and returns once it listens, or at once if another was quicker. */
static void start_devices(void)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/vpanel-devices", shipped_folder());
    pid_t child;
    int failure = REAL(posix_spawn)(&child, path, NULL, NULL, (char *[]){path, NULL},
                                    settings_as_environment());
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
    return SYSCALL(connect, descriptor, &address, size) == 0 &&
           getsockopt(descriptor, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) == 0 &&
           peer.uid == geteuid();
}

static long try_to_open(dev_t number, int flags)
{
    int descriptor = socket(AF_UNIX, SOCK_SEQPACKET | (flags & (O_CLOEXEC | O_NONBLOCK)), 0);
    if (descriptor < 0)
        return -errno;
    bool reached = reach_devices(descriptor);
    if (!reached) {
        start_devices();
        reached = reach_devices(descriptor);
    }
    call_packet call = {CALL_OPEN, number, (unsigned)flags & O_ACCMODE};
    long result = reached ? device_call((device){descriptor}, call, 0) : -ENXIO;
    if (result < 0)
        SYSCALL(close, descriptor);
    return result < 0 ? result : descriptor;
}

long device_open(dev_t number, int flags)
{
    if (flags & O_DIRECTORY)
        return -ENOTDIR;
    if ((flags & O_CREAT) && (flags & O_EXCL))
        return -EEXIST;
    int saved = errno;
    if (!has_devices)
        call_chain_prepare();
    has_devices = true;
    /* After the run, vpanel-devices may just be ending. */
    long result = -ENODEV;
    for (int attempt = 0; attempt < OPEN_ATTEMPTS && result == -ENODEV; attempt++)
        result = try_to_open(number, flags);
    errno = saved;
    return result;
}
