/* The ways to open something else: a dropped file, pasted text, the system's dialog, and the demo.
 */
#ifndef GUI_OPENING_H
#define GUI_OPENING_H

#include "mouse.h"

/* Takes any of SDL's drop events. */
void gui_handle_drop(const SDL_DropEvent *event);

gui_action gui_open_dialog, gui_paste, gui_open_demo;

/* Fills the empty window. */
void gui_draw_welcome(gui_box box);

#endif
