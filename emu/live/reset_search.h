/* Finds the reset pin: it pulses low before the first command, and moves again only before another
 * init. A pin that moves at any other time is not taken for it. */
#ifndef VP_RESET_SEARCH_H
#define VP_RESET_SEARCH_H

#include "live/host_pins.h"

/* Empty when zeroed. */
typedef struct {
    vp_time fell[VP_HOST_PINS], rose[VP_HOST_PINS];
    vp_pin_set driven_high, low;
    vp_pin_set pulsed, fell_from_high; /* the last low period was as long as a reset's */
    vp_pin_set moved, moved_twice;     /* since the display's last transfer */
    vp_pin_set candidates, selects;    /* the second are the chip selects of other devices */
    bool has_traffic;
} vp_reset_search;

void vp_reset_search_change(vp_reset_search *search, const vp_host_step *step);

/* Call this before each transfer to the display. True if the chip was reset since the last one. */
bool vp_reset_search_transfer(vp_reset_search *search, const vp_event *event, vp_pin_set taken);

/* The pin, or VP_UNSET. `taken` has the pins with other roles. */
int vp_reset_pin(const vp_reset_search *search, vp_pin_set taken);

#endif
