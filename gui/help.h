/* The overlay that lists the keys. */
#ifndef GUI_HELP_H
#define GUI_HELP_H

#include "mouse.h"

void gui_add_help(const char *key, gui_colour colour, const char *text);
void gui_clear_help(void);

bool gui_shows_help(void);
gui_action gui_toggle_help;
void gui_draw_help(gui_box box);

#endif
