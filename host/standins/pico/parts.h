/* What the parts of the Pico stand-in share. */
#ifndef VPS_PICO_PARTS_H
#define VPS_PICO_PARTS_H

#include "standin.h"

#include <pico/stdlib.h>

/* Whether the panel's chip select is on a pin that the SPI peripheral drives. */
bool vps_pico_selects(void);

static inline vps_time vps_microseconds(uint64_t count)
{
    return count < VPS_FOREVER / VPS_US ? (vps_time)count * VPS_US : VPS_FOREVER;
}

#endif
