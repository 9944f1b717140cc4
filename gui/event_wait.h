/* Sleeps until SDL has an event, a live run has work, or a signal comes. SDL cannot wait for those,
 * so a thread does, and sends SDL an event. Each system has a file for it. */
#ifndef GUI_EVENT_WAIT_H
#define GUI_EVENT_WAIT_H

#include "vpanel_live.h"

/* Without a live run, it catches the signals that end the program. A run has its own handlers. */
void gui_wait_start(const vp_live *live);
void gui_wait_stop(void);
bool gui_was_interrupted(void);

/* `duration` may be VP_NEVER. With `is_busy`, it waits directly on the run, which is faster,
 * and returns after a few milliseconds at most. */
void gui_wait(vp_time duration, bool is_busy);

#endif
