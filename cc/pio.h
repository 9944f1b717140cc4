/* The headers that the Pico SDK's pioasm makes of .pio files. */
#ifndef CC_PIO_H
#define CC_PIO_H

#include "cc/lists.h"

/* Writes NAME.pio.h into `output` for each NAME.pio below `folder`. */
bool cc_write_pio_headers(const char *folder, const char *output, vp_error *error);

#endif
