/* Reset and clock control. */
#ifndef RCC_H
#define RCC_H

#include "chip.h"

/* The crystal's rate, from --clock; with 0 it is guessed from the image. */
void rcc_set_crystal(uint32_t hertz);

/* The core's cycles to one cycle of this peripheral's bus. */
uint32_t rcc_bus_divider(const peripheral *unit);

/* One cycle of the clock from which an I2C of the second version makes SCL. */
picoseconds rcc_i2c_cycle(const peripheral *unit);

#endif
