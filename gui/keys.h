/* The keyboard shortcuts. One table serves the keyboard and the help. */
#ifndef GUI_KEYS_H
#define GUI_KEYS_H

#include <SDL.h>
#include <stdbool.h>

void gui_add_keys_to_help(void);

/* Returns false if the key closes the window. */
bool gui_handle_key(const SDL_KeyboardEvent *event);

#endif
