/* Draws shapes on a surface in memory. Lengths are in points: on a high-DPI screen, a point is
 * more than one pixel. Edges snap to pixels. */
#ifndef GUI_CANVAS_H
#define GUI_CANVAS_H

#include "vpanel_types.h"

#include <SDL.h>

/* 0xRRGGBB; the top byte is the transparency. */
typedef uint32_t gui_colour;

typedef struct {
    float x, y, width, height;
} gui_box;

/* Sets the surface to draw on. Its pixels have the format of gui_colour. */
void gui_set_canvas(SDL_Surface *target, float pixels_per_point);
float gui_pixels_per_point(void);

static inline gui_colour gui_faded(gui_colour colour, float strength)
{
    return colour | (uint32_t)(255 * (1 - strength)) << 24;
}

static inline float gui_right(gui_box box)
{
    return box.x + box.width;
}

static inline float gui_bottom(gui_box box)
{
    return box.y + box.height;
}

static inline bool gui_contains(gui_box box, SDL_FPoint at)
{
    return at.x >= box.x && at.x < gui_right(box) && at.y >= box.y && at.y < gui_bottom(box);
}

static inline gui_box gui_inset(gui_box box, float x, float y)
{
    return (gui_box){box.x + x, box.y + y, box.width - 2 * x, box.height - 2 * y};
}

static inline gui_box gui_centred(gui_box box, float width, float height)
{
    return gui_inset(box, (box.width - width) / 2, (box.height - height) / 2);
}

/* Each function removes a strip from one side of the box, and returns the strip. */
gui_box gui_cut_top(gui_box *box, float height);
gui_box gui_cut_bottom(gui_box *box, float height);
gui_box gui_cut_left(gui_box *box, float width);
gui_box gui_cut_right(gui_box *box, float width);

SDL_Rect gui_pixels_of(gui_box box);

/* Returns a box of an exact size in pixels, centred in `around`. */
gui_box gui_pixel_box(gui_box around, int width, int height);

void gui_clip(gui_box box);

gui_colour gui_mix(gui_colour from, gui_colour to, float fraction);

void gui_fill(gui_box box, gui_colour colour);
void gui_fill_rounded(gui_box box, float radius, gui_colour colour);
/* Fills only a border as wide as the radius. Use it when the inside is drawn over later. */
void gui_rounded_border(gui_box box, float radius, gui_colour colour);
void gui_circle(float x, float y, float radius, gui_colour colour);
void gui_outline(gui_box box, float thickness, gui_colour colour);

/* The triangle fills the box. For `turns` 0 to 3, it points right, down, left or up. */
void gui_triangle(gui_box box, int turns, gui_colour colour);

/* Images and masks are not scaled. A mask has one byte of opacity for each pixel. */
void gui_image(gui_box box, const vp_image *image);
void gui_mask(int x, int y, const SDL_Surface *mask, gui_colour colour);

#endif
