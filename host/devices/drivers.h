/* The device drivers, and the dispatch of system calls to them. */
#ifndef DRIVERS_H
#define DRIVERS_H

#include "i2c_adapter.h"
#include "lines.h"

extern const driver i2c_driver, spi_driver, gpio_chip_driver, gpio_sysfs_driver,
    gpio_registers_driver;
extern size_t spi_buffer_size;

/* Sets the default clock of a Raspberry Pi, and reserves the chip selects of its bus 0. */
void spi_act_as_pi(void);

long smbus_ioctl(const i2c_target *target, caller *from);

long gpio_v1_request_handle(caller *from);
long gpio_v1_request_events(caller *from);
struct gpioline_info gpio_v1_info(const struct gpio_v2_line_info *info);
long gpio_v2_request(caller *from);

/* Serves the next packet. False if there was none, or the file is gone. */
bool file_serve(file *self);

#endif
