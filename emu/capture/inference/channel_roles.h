/* Assigns channels to bus roles: from --map, then from channel names, then from the signals. */
#ifndef VP_CHANNEL_ROLES_H
#define VP_CHANNEL_ROLES_H

#include "capture/rows.h"

typedef struct {
    vp_channel_map given;    /* by --map; never overruled */
    vp_channel_map named;    /* by the usual names, or by the file's own analyzer settings */
    vp_channel_map numbered; /* channels called D0 to D7, in case the bus is parallel */
    bool ruled_out[VP_ROLE_COUNT];
    int numbers[VP_WATCHED]; /* the channel number for each bit, or VP_UNSET */
} vp_hints;

typedef struct {
    vp_channel_map map;
    vp_wiring wiring;
    double score;      /* higher if the map explains more; 0 if its bus is idle */
    bool from_signals; /* at least one role did not come from a name */
    bool names_are_wrong;
    bool is_certain; /* it decodes to enough traffic for a display */
    bool complete;   /* the names give a whole bus, so no more rows are needed */
    bool coarse;     /* the clock's highs and lows are both about one sample long */
} vp_bus_guess;

/* The caller sets the time base and --spi in `guess->wiring`. False if there is no bus. */
bool vp_assign_roles(vp_rows rows, const vp_hints *hints, vp_bus_guess *guess);

#endif
