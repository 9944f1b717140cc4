/* Turns the levels of I2C, SPI and parallel wires into bus events. */
#ifndef VP_DECODER_H
#define VP_DECODER_H

#include "bus/wires.h"

/* Call this between vp_wires_start and vp_wires_finish. */
void vp_decode_block(vp_wires *wires, vp_block *block);

#endif
