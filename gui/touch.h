/* Turns mouse input into touch gestures. The touch unit reports only whole gestures. */
#ifndef GUI_TOUCH_H
#define GUI_TOUCH_H

#include "mouse.h"

bool gui_can_touch(void);

/* The value is the number of an outside key, or 0 for the glass under the mouse. */
gui_action gui_finger_down, gui_tap_outside;
void gui_finger_up(void);

/* The outside key that is held, 0 for the glass, or -1 for nothing. */
int gui_touched_key(void);

/* Sends the gestures that are due, and returns the wall time of the next one. */
vp_time gui_update_touch(void);

#endif
