/* Finds the selected pixel: the one under the mouse, or else the one that was last clicked. */
#ifndef GUI_PICKER_H
#define GUI_PICKER_H

#include "mouse.h"
#include "vpanel_inspect.h"

/* Tells where the RAM pane has drawn its map, which is `size` pixels large. */
void gui_set_ram_area(gui_box box, SDL_Point size);

void gui_find_pixel(void);
const vp_pixel *gui_selected_pixel(void); /* or NULL */

/* Keeps the pixel under the mouse selected, and moves the cursor to the byte that wrote it. */
gui_action gui_pick_pixel;
void gui_unpick_pixel(void);

#endif
