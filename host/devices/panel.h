/* The one connection to vpanel, which all of a run's processes share. */
#ifndef PANEL_H
#define PANEL_H

#include "vpanel_client.h"
#include "vpanel_types.h"

#include <time.h>

extern vpanel_client panel;
extern bool panel_has_spi_neighbours; /* the scenario has a device that drives MISO */

/* If it fails, the run is over. */
void panel_connect(void (*notice)(void *context, const char *text));
void panel_disconnect(void);

/* For whole lines that are too long for vpanel_send. */
void panel_send_text(const char *text, size_t size);

vp_time clock_now(clockid_t clock);

/* Says that a transfer of so many clock pulses follows. */
typedef enum { BUS_I2C, BUS_SPI } bus;
void panel_begin_transfer(bus which, double hertz, double pulses);
void panel_pause(vp_time duration);

/* The current call must not return before the panel has seen it. Otherwise a busy vpanel would see
 * the program's next delay as shorter than it was. */
void panel_require_sync(void);

/* Ends a call. Returns the monotonic time at which its transfers are over, or 0 if they are. */
vp_time panel_end_call(void);

#endif
