/* Finds the bus, the chip select and the D/C pin of a display among a host's SPI traffic. */
#ifndef VP_FRAMING_SEARCH_H
#define VP_FRAMING_SEARCH_H

#include "live/host_log.h"

typedef enum {
    VP_FOUND_NOTHING,
    VP_FOUND_TRAFFIC, /* it could be a display's, if nothing better comes */
    VP_FOUND_INIT,    /* a display's commands, and no pixels yet */
    VP_FOUND_DISPLAY,
    VP_FOUND_ENOUGH /* more traffic would not change the answer */
} vp_found;

typedef struct {
    vp_host_wiring wiring;
    vp_found found;
    size_t steps; /* how many steps of the log it explains */
} vp_wiring_guess;

/* The roles that `map` names are kept. If `wiring` has a clock, the bus is bit-banged, and its bits
 * are counted from each change of the `aligning` pins. */
vp_wiring_guess vp_find_framing(const vp_host_log *log, const vp_host_wiring *wiring,
                                const vp_map *map, vp_pin_set aligning);

#endif
