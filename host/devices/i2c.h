/* What the I2C device and its SMBus calls share. */
#ifndef I2C_H
#define I2C_H

#include "files.h"

#include <linux/i2c.h>

typedef struct {
    uint16_t address, flags;
    bool checks_packets;
} i2c_target;

/* Returns the count of messages, whose buffers are in this process. */
long i2c_transfer(const struct i2c_msg *messages, size_t count);

long smbus_ioctl(const i2c_target *target, caller *from);

#endif
