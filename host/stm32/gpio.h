/* The pins: what the firmware drives goes to vpanel, and what vpanel drives comes back. */
#ifndef GPIO_H
#define GPIO_H

#include "chip.h"

/* Call it after a reset. */
void gpio_update(void);

/* Both are false if the chip has no such pin. */
bool gpio_drive(const char *name, char level);
bool gpio_wire(const char *name, const char *role);

/* Whether an I2C or SPI has its pins. If not, that is reported. `signals` names the two. */
bool gpio_connects(peripheral *unit, const char *const signals[2]);

#endif
