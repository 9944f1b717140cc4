/* Receives the system calls on a file, and passes them to its driver. */
#include "drivers.h"
#include "panel.h"
#include "sites.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static const driver *driver_of(unsigned major_number)
{
    switch (major_number) {
    case I2C_MAJOR: return &i2c_driver;
    case SPI_MAJOR: return &spi_driver;
    case SYSFS_MAJOR: return &gpio_sysfs_driver;
    case MEMORY_MAJOR: return &gpio_registers_driver;
    default: return &gpio_chip_driver;
    }
}

static long open_device(file *self, dev_t device, int access)
{
    unsigned kind = major(device);
    self->device = device;
    /* A bus always polls as readable, and a read that bypasses the library must not hang. */
    if (kind != GPIO_MAJOR && kind != SYSFS_MAJOR)
        shutdown(self->socket, SHUT_WR);
    return file_bind_driver(self, driver_of(kind), access);
}

static long transfer(file *self, const call_packet *call, caller *from)
{
    const driver *kind = self->driver;
    bool reads = call->kind == CALL_READ, has_offset = call->offset != AT_POSITION;
    long (*move)(file *, caller *, size_t) = reads ? kind->read : kind->write;
    if (has_offset && kind->offsets == OFFSETS_REFUSED)
        return -ESPIPE;
    if (self->access == (reads ? O_WRONLY : O_RDONLY))
        return -EBADF;
    int64_t before = self->position;
    self->position = has_offset ? call->offset : before;
    long result = move ? move(self, from, call->number) : -EINVAL;
    self->position = has_offset || result < 0 ? before : before + result;
    return result;
}

static long seek(file *self, int64_t offset, uint64_t whence)
{
    enum { ATTRIBUTE_SIZE = 4096 };
    if (self->driver->offsets != OFFSETS_USED)
        return -ESPIPE;
    int64_t start = whence == SEEK_CUR ? self->position : whence == SEEK_END ? ATTRIBUTE_SIZE : 0;
    if (whence > SEEK_END || offset < -start || offset > INT32_MAX)
        return -EINVAL;
    return self->position = start + offset;
}

static long dispatch(file *self, const call_packet *call, caller *from)
{
    const driver *kind = self->driver;
    if (!kind)
        return call->kind == CALL_OPEN ? open_device(self, call->number, (int)call->address)
                                       : -EBADF;
    switch (call->kind) {
    case CALL_STAT: return (long)self->device;
    case CALL_IOCTL: return kind->ioctl ? kind->ioctl(self, from, (unsigned)call->number) : -ENOTTY;
    case CALL_READ:
    case CALL_WRITE: return transfer(self, call, from);
    case CALL_SEEK: return seek(self, call->offset, call->number);
    default: return -EINVAL;
    }
}

/* A bare write cannot report a short count, so the rest is written too, as stdio would do. */
static void write_bare(file *self, const uint8_t *bytes, size_t count)
{
    sites_use(0);
    while (count) {
        long done = dispatch(self, &(call_packet){CALL_WRITE, count, 0, AT_POSITION},
                             &(caller){-1, 0, bytes, count});
        if (done <= 0)
            break;
        bytes += done;
        count -= (size_t)done;
    }
    panel_end_call();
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
    memcpy(&call, packet, sizeof call);
    size_t head = sizeof call + call.chain_size;
    if ((size_t)size >= head && call.chain_size <= CHAIN_LIMIT) {
        if (call.chain_size)
            call.site = sites_add((const char *)packet + sizeof call, call.chain_size);
        from = (caller){from.steps, call.address, packet + head, (size_t)size - head, call.site};
        if (call.site || call.kind == CALL_WRITE || call.kind == CALL_IOCTL)
            sites_use(call.site);
        long result = dispatch(self, &call, &from);
        vp_time end = panel_end_call();
        caller_step(&from, STEP_RETURN, (uint64_t)end, result);
    }
    close(from.steps);
    return true;
}
