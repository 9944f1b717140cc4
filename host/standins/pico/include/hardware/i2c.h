#ifndef VPS_HARDWARE_I2C_H
#define VPS_HARDWARE_I2C_H

#include <pico/time.h>

__BEGIN_DECLS

typedef struct i2c_inst {
    uint baud;
} i2c_inst_t;

extern i2c_inst_t i2c0_inst, i2c1_inst;
#define i2c0 (&i2c0_inst)
#define i2c1 (&i2c1_inst)
#define i2c_default (PICO_DEFAULT_I2C ? i2c1 : i2c0)
#define i2c_get_index(i2c) ((uint)((i2c) == i2c1))
#define i2c_hw_index i2c_get_index

uint i2c_init(i2c_inst_t *i2c, uint baud);
void i2c_deinit(i2c_inst_t *i2c);
#define i2c_set_baudrate i2c_init

int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                       bool no_stop);
int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                         bool no_stop, uint timeout);
int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                             bool no_stop, absolute_time_t deadline);
int i2c_write_burst_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count);
int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool no_stop);
#define i2c_read_timeout_us(i2c, address, bytes, count, no_stop, timeout)                          \
    ((void)(timeout), i2c_read_blocking(i2c, address, bytes, count, no_stop))
#define i2c_read_blocking_until i2c_read_timeout_us

__END_DECLS

#endif
