/* Sleeps until SDL has an event or a file descriptor is readable. SDL cannot wait for a
 * descriptor, so a thread polls it and sends SDL an event. */
#ifndef GUI_EVENT_WAIT_H
#define GUI_EVENT_WAIT_H

#include "vpanel_types.h"

void gui_wait_start(int descriptor);
void gui_wait_stop(void);

/* `duration` may be VP_NEVER. With `is_busy`, it waits directly on the descriptor, which is faster,
 * and returns after a few milliseconds at most. */
void gui_wait(vp_time duration, bool is_busy);

#endif
