/* Finds a bit-banged bus among a host's pins, with the search that captures use. */
#ifndef VP_BIT_BANG_SEARCH_H
#define VP_BIT_BANG_SEARCH_H

#include "live/framing_search.h"

/* The roles that `map` names are kept. */
vp_wiring_guess vp_find_bit_banged_bus(const vp_host_log *log, const vp_host_pins *pins,
                                       const vp_host_wiring *wiring, const vp_map *map);

#endif
