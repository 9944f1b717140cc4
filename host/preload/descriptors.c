/* The calls that move bytes through a descriptor. */
#include "preload.h"

#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

static long read_device(int descriptor, void *bytes, size_t count)
{
    for (;;) {
        long result = device_call(descriptor, CALL_READ, count, bytes, 0);
        if (result != -EAGAIN)
            return with_errno(result);
        /* Waiting on the socket honours O_NONBLOCK and SA_RESTART. */
        if (recv(descriptor, &(char){0}, 1, MSG_PEEK) < 0)
            return -1;
    }
}

static long write_device(int descriptor, void *bytes, size_t count)
{
    return with_errno(device_call(descriptor, CALL_WRITE, count, bytes, count));
}

/* For drivers like these the kernel makes a transfer of each part. */
static long each_part(long (*device_transfer)(int, void *, size_t), int descriptor,
                      const struct iovec *parts, int count)
{
    long total = 0;
    for (int i = 0; i < count; i++) {
        long done =
            parts[i].iov_len ? device_transfer(descriptor, parts[i].iov_base, parts[i].iov_len) : 0;
        if (done < 0)
            return total ? total : -1;
        total += done;
        if ((size_t)done < parts[i].iov_len)
            break;
    }
    return total;
}

EXPORT ssize_t read(int descriptor, void *bytes, size_t count)
{
    return is_device_quickly(descriptor) ? read_device(descriptor, bytes, count)
                                         : REAL(read)(descriptor, bytes, count);
}

EXPORT ssize_t __read_chk(int descriptor, void *bytes, size_t count, size_t room)
{
    return count <= room && is_device_quickly(descriptor)
               ? read_device(descriptor, bytes, count)
               : REAL(__read_chk)(descriptor, bytes, count, room);
}

EXPORT ssize_t write(int descriptor, const void *bytes, size_t count)
{
    return is_device_quickly(descriptor) ? write_device(descriptor, (void *)bytes, count)
                                         : REAL(write)(descriptor, bytes, count);
}

EXPORT ssize_t readv(int descriptor, const struct iovec *parts, int count)
{
    return is_device_quickly(descriptor) ? each_part(read_device, descriptor, parts, count)
                                         : REAL(readv)(descriptor, parts, count);
}

EXPORT ssize_t writev(int descriptor, const struct iovec *parts, int count)
{
    return is_device_quickly(descriptor) ? each_part(write_device, descriptor, parts, count)
                                         : REAL(writev)(descriptor, parts, count);
}

EXPORT int ioctl(int descriptor, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    unsigned number = (unsigned)request, type = _IOC_TYPE(number);
    bool for_a_device = type == _IOC_TYPE(I2C_SLAVE) || type == SPI_IOC_MAGIC ||
                        type == _IOC_TYPE(GPIO_GET_CHIPINFO_IOCTL);
    if (!for_a_device || !is_device(descriptor))
        return REAL(ioctl)(descriptor, request, argument);
    size_t prefix = _IOC_DIR(number) & _IOC_WRITE ? _IOC_SIZE(number) : 0;
    return (int)with_errno(device_call(descriptor, CALL_IOCTL, number, argument, prefix));
}

/* Looked up at start: a signal handler may call these functions, but must not call dlsym. */
__attribute__((constructor)) static void look_up(void)
{
    int saved = errno;
    (void)!read(-1, &(char){0}, 0);
    (void)!write(-1, "", 0);
    errno = saved;
}
