/* Gives each role its channel: by the user's word, then by names, then from the signals. */
#ifndef VP_CASTING_H
#define VP_CASTING_H

#include "capture/rows.h"

typedef struct {
    vp_cast given;    /* by --map; never questioned */
    vp_cast named;    /* by the usual names, or by the file's own analyzer settings */
    vp_cast numbered; /* channels called D0 to D7, in case the bus is parallel */
    bool ruled_out[VP_ROLE_COUNT];
    int numbers[VP_WATCHED]; /* of the channel behind each bit, or VP_UNSET */
} vp_hints;

typedef struct {
    vp_cast cast;
    vp_wiring wiring;
    double score;      /* more for a cast that explains more; 0 if nothing moves on its bus */
    bool from_signals; /* a role was found that no name gave */
    bool names_mislead;
    bool convincing; /* it gives a display's traffic, and enough of it */
    bool complete; /* the names account for a display's bus, so that more rows would add nothing */
    bool coarse;   /* the clock's highs and lows are both about one sample long */
} vp_casting;

/* `casting->wiring` comes in with the time base and the user's SPI format. False if there is no
 * bus. */
bool vp_cast_roles(vp_rows rows, const vp_hints *hints, vp_casting *casting);

#endif
