/* Turns a host's pin changes and SPI bytes into bus events. Unlike the decoders for captures, it
 * also answers on I2C. */
#ifndef VP_HOST_TRAFFIC_H
#define VP_HOST_TRAFFIC_H

#include "live/host_pins.h"

void vp_host_pins_set(vp_host_pins *pins, const vp_event *gpio);

/* Bytes from an SPI peripheral. */
void vp_host_pins_spi(vp_host_pins *pins, vp_event event);

#endif
