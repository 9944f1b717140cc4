/* The position, scale and rotation of the glass in the window. */
#ifndef GUI_GLASS_H
#define GUI_GLASS_H

#include "mouse.h"

typedef struct {
    gui_box box; /* as last drawn */
    int scale, turns;
} gui_glass_placement;

extern const gui_glass_placement *const gui_glass;

/* Centres the glass in an area. */
void gui_place_glass(gui_box area, int scale);
gui_action gui_turn_glass; /* by this many quarter turns */

/* The size in glass pixels, after rotation. */
SDL_Point gui_glass_size(void);

/* Convert between points in the window and pixels of the upright glass. */
SDL_FPoint gui_to_glass(SDL_FPoint at);
gui_box gui_from_glass(gui_box part);

#endif
