/* The limits and errors of Linux's drivers/i2c/i2c-dev.c and Documentation/i2c/fault-codes.rst. */
#include "check.h"

#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>

static int bus;

static int smbus(int direction, int size, union i2c_smbus_data *data)
{
    return ioctl(bus, I2C_SMBUS, &(struct i2c_smbus_ioctl_data){direction, 0x40, size, data});
}

static int transfer(struct i2c_msg *messages, unsigned count)
{
    return ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, count});
}

int main(void)
{
    static uint8_t big[9000] = {0x40};
    unsigned long functions = 0;
    struct stat status;
    bus = open("/dev/i2c-7", O_RDWR);
    CHECK(fstat(bus, &status) == 0 && S_ISCHR(status.st_mode) && status.st_rdev == makedev(89, 7));
    CHECK(ioctl(bus, I2C_FUNCS, &functions) == 0);
    CHECK(functions == (I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL));
    FAILS(ioctl(bus, I2C_FUNCS, nowhere), EFAULT);
    FAILS(ioctl(bus, I2C_SLAVE, 0x80), EINVAL);
    FAILS(ioctl(bus, I2C_TIMEOUT, 0x7FFFFFFF / 10 + 1), EINVAL);
    FAILS(ioctl(bus, 0x0777, 0), ENOTTY);
    FAILS(write(open("/dev/i2c-1", O_RDONLY), big, 1), EBADF);

    CHECK(ioctl(bus, I2C_SLAVE, 0x20) == 0);
    FAILS(write(bus, big, 1), ENXIO);
    FAILS(read(bus, big + 1, 1), ENXIO);
    FAILS(pwrite(bus, big, 1, 100), ENXIO);
    FAILS(pread(bus, big + 1, 1, -1), EINVAL);
    FAILS(lseek(bus, 0, SEEK_SET), ESPIPE);
    FILE *stream = fdopen(dup(bus), "r+");
    CHECK(fputc(0, stream) == 0 && fflush(stream) == EOF && errno == ENXIO);
    CHECK(fgetc(stream) == EOF && ferror(stream) && !feof(stream));
    FAILS(smbus(I2C_SMBUS_WRITE, I2C_SMBUS_QUICK, NULL), ENXIO);

    CHECK(ioctl(bus, I2C_SLAVE, 0x3C) == 0);
    FAILS(write(bus, nowhere, 1), EFAULT);
    CHECK(write(bus, big, sizeof big) == 8192);
    CHECK(writev(bus, (struct iovec[]){{"\x40\x01", 2}, {"\x40\x02", 2}}, 2) == 4);

    struct i2c_msg messages[43] = {{0x3C, 0, 2, (uint8_t *)"\x40\x03"},
                                   {0x3C, 0, 2, (uint8_t *)"\x40\x04"},
                                   {0x3C, 0, 8193, big}};
    FAILS(transfer(messages, 0), EINVAL);
    FAILS(transfer(messages, 43), EINVAL);
    FAILS(transfer(messages, 3), EINVAL);
    FAILS(transfer(nowhere, 1), EFAULT);
    FAILS(transfer(&(struct i2c_msg){0x3C, I2C_M_RD | I2C_M_RECV_LEN, 2, big}, 1), EINVAL);
    CHECK(transfer(messages, 2) == 2);

    union i2c_smbus_data block = {.block = {2, 0xAA, 0xBB}}, word = {.word = 0x1234};
    FAILS(smbus(I2C_SMBUS_WRITE, 9, &block), EINVAL);
    FAILS(smbus(I2C_SMBUS_WRITE, I2C_SMBUS_BYTE_DATA, NULL), EINVAL);
    FAILS(smbus(I2C_SMBUS_WRITE, I2C_SMBUS_I2C_BLOCK_DATA, &(union i2c_smbus_data){33}), EINVAL);
    CHECK(smbus(I2C_SMBUS_WRITE, I2C_SMBUS_BYTE, NULL) == 0);
    CHECK(smbus(I2C_SMBUS_WRITE, I2C_SMBUS_BYTE_DATA, &block) == 0);
    CHECK(smbus(I2C_SMBUS_WRITE, I2C_SMBUS_WORD_DATA, &word) == 0);
    CHECK(smbus(I2C_SMBUS_WRITE, I2C_SMBUS_BLOCK_DATA, &block) == 0);
    CHECK(smbus(I2C_SMBUS_WRITE, I2C_SMBUS_I2C_BLOCK_DATA, &block) == 0);
    CHECK(ioctl(bus, I2C_PEC, 1) == 0 && smbus(I2C_SMBUS_WRITE, I2C_SMBUS_BYTE_DATA, &block) == 0);
    return 0;
}
