/* The target's side of a bit-banged I2C bus: edges in, bytes and acknowledges out. */
#ifndef RUNNER_SOFT_I2C_H
#define RUNNER_SOFT_I2C_H

#include <stdbool.h>
#include <stdint.h>

/* What the caller has to do after an edge. */
typedef enum {
    SOFT_I2C_NOTHING,
    SOFT_I2C_END,     /* a START or a STOP has ended the transfer */
    SOFT_I2C_ADDRESS, /* take `byte`, and set `is_acknowledged` */
    SOFT_I2C_WRITE,   /* take `byte` */
    SOFT_I2C_READ     /* set `byte` */
} soft_i2c_event;

typedef struct {
    enum { SOFT_I2C_IDLE, SOFT_I2C_ADDRESSING, SOFT_I2C_WRITING, SOFT_I2C_READING } phase;
    bool scl, sda; /* as the master drives them */
    bool is_acknowledged;
    int pulses; /* of this byte that have ended; 8 during the acknowledge */
    uint8_t byte;
} soft_i2c;

/* One of the two levels may have changed. */
soft_i2c_event soft_i2c_step(soft_i2c *bus, bool scl, bool sda);

bool soft_i2c_pulls_sda(const soft_i2c *bus);

#endif
