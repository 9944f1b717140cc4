/* The event loop. It sleeps unless something changes. */
#ifndef GUI_LOOP_H
#define GUI_LOOP_H

#include "vpanel_types.h"

#define GUI_FRAME_TIME (VP_SECOND / 60)

/* Runs until a live run is over or a signal comes. Returns false if the window was closed, or if
 * there is a request. */
bool gui_run(void);

#endif
