/* Receives the system calls on a file, and passes them to its driver. */
#include "drivers.h"
#include "panel.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static long open_device(file *self, dev_t device, int access)
{
    unsigned kind = major(device);
    self->device = device;
    file_bind_driver(self,
                     kind == I2C_MAJOR   ? &i2c_driver
                     : kind == SPI_MAJOR ? &spi_driver
                                         : &gpio_chip_driver,
                     access);
    /* A bus always polls as readable, and a read that bypasses the library must not hang. */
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

/* A bare write cannot report a short count, so the rest is written too, as stdio would do. */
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
    if ((size_t)size >= sizeof call) {
        memcpy(&call, packet, sizeof call);
        from = (caller){from.steps, call.address, packet + sizeof call, (size_t)size - sizeof call};
        long result = dispatch(self, &call, &from);
        vp_time end = panel_end_call();
        caller_step(&from, STEP_RETURN, (uint64_t)end, panel.ended ? -ENODEV : result);
    }
    close(from.steps);
    return true;
}
