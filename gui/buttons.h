/* Keys that --key binds to a pin of the host. Each acts as a push button. */
#ifndef GUI_BUTTONS_H
#define GUI_BUTTONS_H

#include "canvas.h"

/* `binding` is "KEY=PIN", and is not copied. Returns false if there is no such key. */
bool gui_bind_button(const char *binding);

void gui_unbind_buttons(void);

/* Returns whether the key is a button. */
bool gui_handle_button(const SDL_KeyboardEvent *event);

/* Releases the buttons that are due, and returns the wall time of the next release. */
vp_time gui_update_buttons(void);

#endif
