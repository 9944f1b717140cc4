/* A list of choices that opens under a button. */
#ifndef GUI_MENU_H
#define GUI_MENU_H

#include "mouse.h"

/* Starts an empty menu at the mouse. `choose` gets the value of the item. */
void gui_open_menu(gui_action *choose);
void gui_add_menu_item(int64_t value, bool is_current, const char *name, const char *detail);

bool gui_shows_menu(void);
void gui_close_menu(void);
void gui_draw_menu(gui_box whole);

/* The arrow keys move through the items, and Enter chooses. Any other key closes the menu. */
void gui_handle_menu_key(SDL_Keycode key);

#endif
