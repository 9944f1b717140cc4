/* The I2C adapter: a plain 7-bit master, which sends messages to the panel. */
#ifndef I2C_ADAPTER_H
#define I2C_ADAPTER_H

#include "files.h"

#include <linux/i2c.h>

typedef struct {
    uint16_t address, flags;
    bool uses_pec;
} i2c_target;

extern double i2c_hertz;

/* Returns the count of messages, whose buffers are in this process. */
long i2c_transfer(const struct i2c_msg *messages, size_t count);

#endif
