#include "notifications.h"

#include "caller.h"
#include "filter.h"
#include "nodes.h"
#include "settings.h"
#include "traced_mappings.h"

#include <dirent.h>
#include <fcntl.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>

/* Since Linux 6.6: the program and this process wake each other on one processor. */
#define SET_FLAGS SECCOMP_IOW(4, __u64)

enum { WAKE_ON_SAME_CPU = 1, NOT_OURS = INT_MIN, PAGE_SIZE = 4096, SIGNAL_POLL_MS = 50 };

typedef struct {
    process process;
    struct seccomp_notif call;
} request;

static int listener;
static _Atomic int waiting_threads;

static bool copy(const process *self, void *here, uint64_t there, size_t size, bool to_there)
{
    struct iovec local = {here, size}, remote = {as_pointer(there), size};
    return (to_there ? process_vm_writev : process_vm_readv)(
               (pid_t)((const request *)self)->call.pid, &local, 1, &remote, 1, 0) == (ssize_t)size;
}

/* A number in /proc/PID/status. */
static uint64_t status_field(const request *r, const char *name, int base)
{
    char text[4096] = "";
    snprintf(text, sizeof text, "/proc/%u/status", r->call.pid);
    int file = open(text, O_RDONLY | O_CLOEXEC);
    const char *field = read(file, text, sizeof text - 1) > 0 ? strstr(text, name) : NULL;
    close(file);
    return field ? strtoull(field + strlen(name), NULL, base) : 0;
}

static int add_descriptor(const request *r, int descriptor, int flags)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    struct seccomp_notif_addfd added = {r->call.id, 0, (uint32_t)descriptor, 0, flags & O_CLOEXEC};
    char path[64];
    bool is_in_range = is_device(descriptor);
    pthread_mutex_lock(&lock);
    for (unsigned i = 0; is_in_range && !added.newfd && i < DEVICE_DESCRIPTORS; i++) {
        snprintf(path, sizeof path, "/proc/%u/fd/%u", r->call.pid, FIRST_DEVICE_DESCRIPTOR + i);
        if (readlink(path, &(char){0}, 1) < 0) {
            added.flags = SECCOMP_ADDFD_FLAG_SETFD;
            added.newfd = FIRST_DEVICE_DESCRIPTOR + i;
        }
    }
    int number =
        is_in_range && !added.newfd ? -1 : ioctl(listener, SECCOMP_IOCTL_NOTIF_ADDFD, &added);
    pthread_mutex_unlock(&lock);
    return number < 0 ? -EMFILE : number;
}

static int install(const process *self, int descriptor)
{
    return add_descriptor((const request *)self, descriptor, O_CLOEXEC);
}

/* Only a fatal signal ends the program's wait for the answer, so others are looked for here. */
static long wait_for_input(const process *self, int descriptor)
{
    const request *r = (const request *)self;
    if (fcntl(descriptor, F_GETFL) & O_NONBLOCK)
        return -EAGAIN;
    while (poll(&(struct pollfd){descriptor, POLLIN}, 1, SIGNAL_POLL_MS) == 0)
        if (ioctl(listener, SECCOMP_IOCTL_NOTIF_ID_VALID, &r->call.id) != 0 ||
            (status_field(r, "\nSigPnd:", 16) | status_field(r, "\nShdPnd:", 16)) &
                ~status_field(r, "\nSigBlk:", 16))
            return -EINTR;
    return 0;
}

/* A copy of one of the program's descriptors, or -1. */
static int borrow(const request *r, uint64_t number)
{
    long handle = SYSCALL(pidfd_open, r->call.pid, 0);
    if (handle < 0) /* it is not the first thread */
        handle = SYSCALL(pidfd_open, status_field(r, "\nTgid:", 10), 0);
    long descriptor = SYSCALL(pidfd_getfd, handle, (int)number, 0);
    close((int)handle);
    return (int)descriptor;
}

static bool read_path(const request *r, uint64_t address, char path[PATH_MAX])
{
    enum { PIECE = 256 };
    for (size_t done = 0, size; done < PATH_MAX - PIECE; done += size) {
        size = PIECE - (address + done) % PIECE;
        if (!copy(&r->process, path + done, address + done, size, false))
            return false;
        if (memchr(path + done, '\0', size))
            return true;
    }
    return false;
}

static long store(const request *r, void *bytes, uint64_t address, size_t size)
{
    return copy(&r->process, bytes, address, size, true) ? 0 : -EFAULT;
}

static long describe(const request *r, const char *path, dev_t number, uint64_t address)
{
    struct stat plain;
    struct statx extended;
    if (r->call.data.nr == SYS_statx) {
        if (statx(AT_FDCWD, path, 0, STATX_BASIC_STATS, &extended) != 0)
            return -errno;
        describe_device_statx(&extended, number);
        return store(r, &extended, address, sizeof extended);
    }
    if (stat(path, &plain) != 0)
        return -errno;
    DESCRIBE_DEVICE(&plain, number);
    return store(r, &plain, address, sizeof plain);
}

static long open_node(const request *r, const node *found, int flags)
{
    if (found->device == makedev(MEMORY_MAJOR, MEM_MINOR)) {
        note_unserved("/dev/mem from a static binary or Go");
        return -EACCES; /* libraries then try /dev/gpiomem */
    }
    long descriptor = major(found->device) == MEMORY_MAJOR
                          ? traced_open_gpiomem((pid_t)status_field(r, "\nTgid:", 10))
                          : node_open(found, flags | O_CLOEXEC);
    if (descriptor < 0)
        return descriptor;
    long number = add_descriptor(r, (int)descriptor, flags);
    close((int)descriptor);
    return number;
}

static long on_descriptor(const request *r, uint64_t stat_address);

typedef enum { OPENS, DESCRIBES, TESTS } path_use;

/* `argument` is the flags of an open, or where a description goes. */
static long on_path(const request *r, uint64_t folder, uint64_t address, bool follows_links,
                    path_use use, uint64_t argument)
{
    char path[PATH_MAX], start[64];
    node found;
    if (!read_path(r, address, path))
        return NOT_OURS;
    if (!*path && use == DESCRIBES && (int)folder >= FIRST_DEVICE_DESCRIPTOR)
        return on_descriptor(r, argument);
    if ((int)folder == AT_FDCWD)
        snprintf(start, sizeof start, "/proc/%u/cwd", r->call.pid);
    else
        snprintf(start, sizeof start, "/proc/%u/fd/%d", r->call.pid, (int)folder);
    int base = *path == '/' || !*path ? -1 : open(start, O_PATH | O_CLOEXEC);
    bool is_node = find_node(base, path, follows_links, &found);
    if (base >= 0)
        close(base);
    if (!is_node && (strncmp(path, "/dev/", 5) == 0 || strncmp(path, "/sys/", 5) == 0))
        note_if_hardware(path, access(path, F_OK) == 0);
    if (!is_node)
        return NOT_OURS;
    if (use == TESTS)
        return access(found.substitute, F_OK) == 0 ? 0 : -errno;
    return use == OPENS ? open_node(r, &found, (int)argument)
                        : describe(r, found.substitute, found.device, argument);
}

static long transfer(const request *r, device self, call_kind kind, bool is_vector, int64_t offset)
{
    const __u64 *a = r->call.data.args;
    struct iovec parts[IOV_MAX];
    parts[0] = (struct iovec){as_pointer(a[1]), a[2]};
    if (is_vector && a[2] <= IOV_MAX &&
        !copy(&r->process, parts, a[1], a[2] * sizeof *parts, false))
        return -EFAULT;
    return device_transfer(self, kind, parts, is_vector ? (int)a[2] : 1, offset);
}

static long on_device(const request *r, device self, uint64_t stat_address)
{
    const __u64 *a = r->call.data.args;
    int64_t offset = (int64_t)a[3], exactly = offset < 0 ? AT_POSITION - 1 : offset;
    switch (r->call.data.nr) {
    case SYS_read: return transfer(r, self, CALL_READ, false, AT_POSITION);
    case SYS_write: return transfer(r, self, CALL_WRITE, false, AT_POSITION);
    case SYS_readv: return transfer(r, self, CALL_READ, true, AT_POSITION);
    case SYS_writev: return transfer(r, self, CALL_WRITE, true, AT_POSITION);
    case SYS_pread64: return transfer(r, self, CALL_READ, false, exactly);
    case SYS_pwrite64: return transfer(r, self, CALL_WRITE, false, exactly);
    case SYS_preadv: return transfer(r, self, CALL_READ, true, exactly);
    case SYS_pwritev: return transfer(r, self, CALL_WRITE, true, exactly);
    case SYS_preadv2: return transfer(r, self, CALL_READ, true, offset);
    case SYS_pwritev2: return transfer(r, self, CALL_WRITE, true, offset);
    case SYS_lseek: return device_seek(self, (int64_t)a[1], (int)a[2]);
    case SYS_ioctl: return device_ioctl(self, (unsigned)a[1], a[2]);
    case SYS_dup: return add_descriptor(r, self.descriptor, 0);
    default: return describe(r, "/dev/null", device_number(self.descriptor), stat_address);
    }
}

static long on_descriptor(const request *r, uint64_t stat_address)
{
    device self = {borrow(r, r->call.data.args[0]), &r->process};
    long result = is_device(self.descriptor) ? on_device(r, self, stat_address) : NOT_OURS;
    close(self.descriptor);
    return result;
}

/* The first part of a listing of /dev: the devices, and then some of the real entries. */
static long list_devices(const request *r)
{
    enum { RECORD = 32 };
    const __u64 *a = r->call.data.args;
    _Alignas(struct dirent64) char entries[PAGE_SIZE] = "";
    int folder = borrow(r, a[0]);
    const char *const *names = names_added_to(folder, "");
    long size = NOT_OURS, room = (uint32_t)a[2] < PAGE_SIZE ? (long)(uint32_t)a[2] : PAGE_SIZE;
    if (names && room >= PAGE_SIZE / 4 && lseek(folder, 0, SEEK_CUR) == 0) {
        for (size = 0; *names; names++, size += RECORD) {
            struct dirent64 entry = {.d_ino = 1, .d_reclen = RECORD, .d_type = DT_CHR};
            snprintf(entry.d_name, sizeof entry.d_name, "%s", *names);
            memcpy(entries + size, &entry, RECORD);
        }
        long real = SYSCALL(getdents64, folder, entries + size, room - size);
        size += real > 0 ? real : 0;
        size = store(r, entries, a[1], (size_t)size) < 0 ? -EFAULT : size;
    }
    close(folder);
    return size;
}

static long serve(const request *r)
{
    const __u64 *a = r->call.data.args, here = (__u64)AT_FDCWD;
    switch (r->call.data.nr) {
#ifdef SYS_open
    case SYS_open: return on_path(r, here, a[0], !(a[1] & O_NOFOLLOW), OPENS, a[1]);
    case SYS_stat: return on_path(r, here, a[0], true, DESCRIBES, a[1]);
    case SYS_lstat: return on_path(r, here, a[0], false, DESCRIBES, a[1]);
    case SYS_access: return on_path(r, here, a[0], true, TESTS, 0);
#endif
#ifdef SYS_newfstatat
    case SYS_newfstatat:
        return on_path(r, a[0], a[1], !(a[3] & AT_SYMLINK_NOFOLLOW), DESCRIBES, a[2]);
#endif
    case SYS_openat: return on_path(r, a[0], a[1], !(a[2] & O_NOFOLLOW), OPENS, a[2]);
    case SYS_statx: return on_path(r, a[0], a[1], !(a[2] & AT_SYMLINK_NOFOLLOW), DESCRIBES, a[4]);
    case SYS_faccessat:
    case SYS_faccessat2: return on_path(r, a[0], a[1], true, TESTS, 0);
    case SYS_getdents64: return list_devices(r);
    default: (void)here; return on_descriptor(r, a[1]);
    }
}

static void *answer_calls(void *unused);

static void add_thread(void)
{
    pthread_t thread;
    waiting_threads++;
    if (pthread_create(&thread, NULL, answer_calls, NULL) == 0)
        pthread_detach(thread);
    else
        waiting_threads--;
}

/* A call may block, so another thread always waits for the next one. */
static void *answer_calls(void *unused)
{
    for (;;) {
        request r = {{copy, install, wait_for_input}};
        if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &r.call) != 0) {
            struct pollfd users = {listener};
            if (poll(&users, 1, 0) > 0)
                return NULL;
            continue;
        }
        if (--waiting_threads == 0)
            add_thread();
        long result = serve(&r);
        struct seccomp_notif_resp answer = {r.call.id};
        if (result == NOT_OURS)
            answer.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
        else if (result < 0)
            answer.error = (int)result;
        else
            answer.val = result;
        waiting_threads++;
        ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &answer);
    }
}

/* Containers often forbid these two calls. */
static bool can_reach_processes(void)
{
    struct iovec byte = {&(char){0}, 1};
    long self = SYSCALL(pidfd_open, getpid(), 0), same = SYSCALL(pidfd_getfd, self, self, 0);
    bool can = same >= 0 && process_vm_readv(getpid(), &byte, 1, &byte, 1, 0) == 1;
    int cause = errno;
    close((int)same);
    close((int)self);
    errno = cause;
    return can;
}

EXPORT vpanel_filter_start start_filter;
EXPORT vpanel_filter_serve serve_filter;
EXPORT vpanel_filter_trace trace_filter;

void trace_filter(int stopped, int status)
{
    if (stopped)
        traced_resume(stopped, status);
    else
        traced_attach();
}

int start_filter(int channel, const char *program)
{
    filter_prepare_exec(program, true, environ);
    int descriptor = can_reach_processes() ? filter_install() : -1;
    if (descriptor < 0)
        return errno;
    struct msghdr message = {.msg_iov = &(struct iovec){"", 1}, .msg_iovlen = 1};
    attachment room;
    attach(&message, &room, descriptor);
    sendmsg(channel, &message, MSG_NOSIGNAL);
    close(descriptor);
    return 0;
}

void serve_filter(int channel)
{
    attachment room;
    struct msghdr message = {.msg_iov = &(struct iovec){&(char){0}, 1},
                             .msg_iovlen = 1,
                             .msg_control = &room,
                             .msg_controllen = sizeof room};
    if (recvmsg(channel, &message, MSG_CMSG_CLOEXEC) <= 0 || (listener = attached(&message)) < 0)
        return;
    ioctl(listener, SET_FLAGS, WAKE_ON_SAME_CPU);
    add_thread();
}
