/* The mouse. While a part of the window draws itself, it adds hotspots: the areas that react to
 * the mouse until the next frame. */
#ifndef GUI_MOUSE_H
#define GUI_MOUSE_H

#include "canvas.h"

/* What a key or a click does. The meaning of `value` depends on the action. */
typedef void gui_action(int64_t value);

typedef struct {
    gui_box box;
    gui_action *press;
    int64_t value;
    gui_action *wheel; /* gets the number of notches; up is positive */
    bool repeats;      /* `press` is called again while the mouse is dragged */
    const char *tooltip;
} gui_hotspot;

/* Starts a frame. While an overlay covers the window, gui_is_hovered returns false. */
void gui_clear_hotspots(bool has_overlay);

/* Returns whether the mouse is over it. A later hotspot covers an earlier one. */
bool gui_add_hotspot(gui_hotspot hotspot);
bool gui_is_hovered(gui_box box);
const gui_hotspot *gui_hovered_tooltip(void); /* or NULL */
SDL_FPoint gui_mouse(void);

void gui_handle_mouse(const SDL_Event *event);

#endif
