#include "soft_i2c.h"

/* SDA has not changed since SCL rose, so it is sampled when SCL falls. */
static soft_i2c_event end_pulse(soft_i2c *bus)
{
    bool reads = bus->phase == SOFT_I2C_READING;
    if (++bus->pulses <= 8) { /* the first fall only ends the START, and its bit is shifted out */
        bus->byte = reads ? bus->byte : (uint8_t)(bus->byte << 1 | bus->sda);
        return bus->pulses < 8 || reads            ? SOFT_I2C_NOTHING
               : bus->phase == SOFT_I2C_ADDRESSING ? SOFT_I2C_ADDRESS
                                                   : SOFT_I2C_WRITE;
    }
    bus->pulses = 0;
    if (bus->phase == SOFT_I2C_ADDRESSING)
        bus->phase = !(bus->byte & 1)       ? SOFT_I2C_WRITING
                     : bus->is_acknowledged ? SOFT_I2C_READING
                                            : SOFT_I2C_IDLE;
    else if (reads && bus->sda) /* the master wants no more */
        bus->phase = SOFT_I2C_IDLE;
    return bus->phase == SOFT_I2C_READING ? SOFT_I2C_READ : SOFT_I2C_NOTHING;
}

soft_i2c_event soft_i2c_step(soft_i2c *bus, bool scl, bool sda)
{
    bool falls = bus->scl && !scl, is_condition = scl && sda != bus->sda;
    bus->scl = scl;
    bus->sda = sda;
    if (is_condition) {
        bus->phase = sda ? SOFT_I2C_IDLE : SOFT_I2C_ADDRESSING;
        bus->pulses = -1;
        return SOFT_I2C_END;
    }
    return falls && bus->phase != SOFT_I2C_IDLE ? end_pulse(bus) : SOFT_I2C_NOTHING;
}

bool soft_i2c_pulls_sda(const soft_i2c *bus)
{
    if (bus->phase == SOFT_I2C_READING)
        return bus->pulses < 8 && !(bus->byte << bus->pulses & 0x80);
    return bus->phase != SOFT_I2C_IDLE && bus->pulses == 8 && bus->is_acknowledged;
}
