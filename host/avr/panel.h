/* The connection to vpanel, on the MCU's clock. Times are in cycles. */
#ifndef PANEL_H
#define PANEL_H

#include "vpanel_client.h"

#include <sim_avr.h>

typedef avr_cycle_count_t cycles;

extern vpanel_client panel;

/* Set when the simulation should pause for panel_check_in. */
extern bool panel_is_due;

bool panel_connect(avr_t *avr);

/* Lets vpanel catch up, and takes what it has for the firmware. False when the run is over. */
bool panel_check_in(void);

/* Brings the firmware's inputs up to date with its own traffic. */
void panel_sync(void);

/* Call it if traffic can change an input of the firmware. Check-ins then come sooner. */
void panel_expect_inputs(void);

void panel_pin(const char *name, char level);

/* Bytes that began at `start`, with `pulse` cycles to a clock pulse. */
void panel_spi_byte(cycles start, cycles pulse, uint8_t byte);
bool panel_i2c_begin(cycles start, cycles pulse, uint8_t address_byte); /* whether it is acked */
void panel_i2c_write(cycles start, uint8_t byte);
uint8_t panel_i2c_read(cycles start);
void panel_i2c_end(void);

#endif
