/* The families of STM32 that vpanel simulates. */
#ifndef FAMILIES_H
#define FAMILIES_H

#include "chip.h"

enum { FAMILY_COUNT = 8 };

/* Of two that an image fits equally well, the earlier is the likelier. */
extern const chip_family families[FAMILY_COUNT];

/* What every Cortex-M has. */
extern const placement core_peripherals[];

#endif
