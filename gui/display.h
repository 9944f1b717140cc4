/* The SDL window and its surface. A process has one window, so each part of gui/ keeps its
 * state in static variables. */
#ifndef GUI_DISPLAY_H
#define GUI_DISPLAY_H

#include "canvas.h"

/* The window starts hidden. Call gui_display_close even if this fails. */
bool gui_display_open(vp_error *error);
void gui_display_close(void);
SDL_Window *gui_sdl_window(void);

/* Fits the canvas to the window and gives its box. Returns false if there is no surface. */
bool gui_begin_frame(gui_box *whole);
void gui_end_frame(void);
const SDL_Surface *gui_last_frame(void);

/* Converts SDL's window coordinates to points. */
SDL_FPoint gui_to_points(int x, int y);

vp_time gui_wall_time(void);

#endif
