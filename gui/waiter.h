/* SDL cannot sleep on a descriptor beside its own events, so a thread watches that and wakes it. */
#ifndef GUI_WAITER_H
#define GUI_WAITER_H

#include "vpanel_types.h"

#include <SDL.h>

typedef struct {
    SDL_Thread *thread;
    SDL_sem *armed;
    SDL_atomic_t is_watching;
    int descriptor, stop;
} gui_waiter;

void gui_waiter_start(gui_waiter *waiter, int descriptor);
void gui_waiter_stop(gui_waiter *waiter);

/* Sleeps until SDL has an event, the descriptor is readable, or the time (or VP_NEVER) is up. With
 * `is_busy` the descriptor is answered at once, and SDL within a few milliseconds. */
void gui_waiter_wait(gui_waiter *waiter, vp_time duration, bool is_busy);

#endif
