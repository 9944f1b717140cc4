/* Arranges the panes and draws the whole window. */
#ifndef GUI_LAYOUT_H
#define GUI_LAYOUT_H

#include "mouse.h"

void gui_draw(void);
gui_action gui_toggle_inspector;

#endif
