#include "files.h"

#include "base/memory.h"
#include "panel.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static file **files;
static size_t file_count, file_capacity;

file *file_at(size_t index)
{
    return index < file_count ? files[index] : NULL;
}

file *file_add(int socket)
{
    files = vp_grow(files, &file_capacity, file_count + 1, sizeof(file *));
    file *self = files[file_count++] = vp_alloc(sizeof *self);
    self->socket = socket;
    return self;
}

void file_remove(file *self)
{
    size_t index = 0;
    while (files[index] != self)
        index++;
    memmove(files + index, files + index + 1, (--file_count - index) * sizeof(file *));
    if (self->driver && self->driver->release)
        self->driver->release(self);
    close(self->socket);
    free(self->events.records);
    free(self->state);
    free(self);
}

static void bind_driver(file *self, const driver *kind, int access)
{
    self->driver = kind;
    self->access = access;
    self->state = vp_alloc(kind->state_size);
    if (kind->open)
        kind->open(self);
}

file *file_make(const driver *kind, int *descriptor)
{
    int pair[2];
    uint64_t number;
    struct sockaddr_un name;
    if (getrandom(&number, sizeof number, 0) != sizeof number ||
        socketpair(AF_UNIX, SOCK_SEQPACKET, 0, pair) != 0)
        return NULL;
    if (bind(pair[0], (struct sockaddr *)&name, devices_address(&name, number)) != 0) {
        close(pair[0]);
        close(pair[1]);
        return NULL;
    }
    file *self = file_add(pair[0]);
    bind_driver(self, kind, O_RDONLY);
    *descriptor = pair[1];
    return self;
}

static long open_device(file *self, dev_t device, int access)
{
    unsigned kind = major(device);
    self->device = device;
    bind_driver(self,
                kind == I2C_MAJOR   ? &i2c_driver
                : kind == SPI_MAJOR ? &spi_driver
                                    : &gpio_chip_driver,
                access);
    /* A bus always polls as readable, and a read that goes round the library must not hang. */
    if (kind != GPIO_MAJOR)
        shutdown(self->socket, SHUT_WR);
    return 0;
}

static long dispatch(file *self, const call_packet *call, caller *from)
{
    const driver *kind = self->driver;
    if (!kind)
        return call->kind == CALL_OPEN ? open_device(self, call->number, (int)call->address)
                                       : -EBADF;
    switch (call->kind) {
    case CALL_STAT: return (long)self->device;
    case CALL_IOCTL: return kind->ioctl(self, from, (unsigned)call->number);
    case CALL_READ:
        return self->access == O_WRONLY ? -EBADF
               : kind->read             ? kind->read(self, from, call->number)
                                        : -EINVAL;
    case CALL_WRITE:
        return self->access == O_RDONLY ? -EBADF
               : kind->write            ? kind->write(self, from, call->number)
                                        : -EINVAL;
    default: return -EINVAL;
    }
}

/* Nobody hears of a short count here, so the rest is written as stdio would have. */
static void write_bare(file *self, const uint8_t *bytes, size_t count)
{
    while (count) {
        long done =
            dispatch(self, &(call_packet){CALL_WRITE, count}, &(caller){-1, 0, bytes, count});
        if (done <= 0)
            break;
        bytes += done;
        count -= (size_t)done;
    }
    panel_settle();
}

bool file_serve(file *self)
{
    static uint8_t packet[1 << 18];
    attachment room;
    struct msghdr message = {.msg_iov = &(struct iovec){packet, sizeof packet},
                             .msg_iovlen = 1,
                             .msg_control = &room,
                             .msg_controllen = sizeof room};
    ssize_t size = recvmsg(self->socket, &message, MSG_DONTWAIT);
    if (size < 0)
        return errno == ECONNRESET; /* it was closed with an event unread; packets may follow */
    if (size == 0) {
        struct pollfd state = {self->socket};
        bool closed = poll(&state, 1, 0) > 0;
        if (closed)
            file_remove(self);
        return !closed;
    }
    call_packet call;
    caller from = {attached(&message)};
    if (from.steps < 0) {
        if (!(message.msg_flags & MSG_CTRUNC))
            write_bare(self, packet, (size_t)size);
        return true;
    }
    if ((size_t)size >= sizeof call) {
        memcpy(&call, packet, sizeof call);
        from = (caller){from.steps, call.address, packet + sizeof call, (size_t)size - sizeof call};
        long result = dispatch(self, &call, &from);
        vp_time end = panel_settle();
        caller_step(&from, STEP_RETURN, (uint64_t)end, panel.ended ? -ENODEV : result);
    }
    close(from.steps);
    return true;
}

void queue_prepare(queue *events, size_t record_size, size_t capacity)
{
    *events = (queue){vp_alloc(record_size * capacity), record_size, capacity};
}

static void queue_drop(queue *events, size_t count)
{
    events->count -= count;
    memmove(events->records, events->records + count * events->size, events->count * events->size);
}

/* The socket holds one packet for as long as there are events, which is what poll sees. */
void file_queue_event(file *self, const void *record, bool drop_oldest)
{
    queue *events = &self->events;
    if (events->count == 0)
        send(self->socket, "", 1, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (events->count == events->capacity && drop_oldest)
        queue_drop(events, 1);
    if (events->count < events->capacity)
        memcpy(events->records + events->count++ * events->size, record, events->size);
}

long file_read_events(file *self, caller *from, size_t count)
{
    queue *events = &self->events;
    if (count < events->size)
        return -EINVAL;
    if (events->count == 0)
        return -EAGAIN;
    size_t taken = VP_MIN(events->count, count / events->size);
    caller_store(from, from->address, events->records, taken * events->size);
    queue_drop(events, taken);
    if (events->count == 0)
        caller_step(from, STEP_UNREADY, 0, 0);
    return (long)(taken * events->size);
}
