/* Shapes on a surface in memory. Lengths are in points, which a dense screen has fewer of than
 * pixels; edges snap to pixels. */
#ifndef GUI_CANVAS_H
#define GUI_CANVAS_H

#include "vpanel_types.h"

#include <SDL.h>

/* 0xRRGGBB; the top byte is how much shows through it. */
typedef uint32_t gui_colour;

typedef struct {
    float x, y, width, height;
} gui_box;

typedef struct {
    SDL_Surface *surface; /* 32 bits a pixel, laid out as gui_colour is */
    float unit;           /* pixels a point */
    SDL_Rect clip;
} gui_canvas;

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

static inline bool gui_holds(gui_box box, SDL_FPoint at)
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

/* Each takes a strip off one side of a box, and returns it. */
gui_box gui_cut_top(gui_box *box, float height);
gui_box gui_cut_bottom(gui_box *box, float height);
gui_box gui_cut_left(gui_box *box, float width);
gui_box gui_cut_right(gui_box *box, float width);

SDL_Rect gui_pixels_of(const gui_canvas *canvas, gui_box box);

/* A box of exactly so many pixels, in the middle of another. */
gui_box gui_pixel_box(const gui_canvas *canvas, gui_box around, int width, int height);

void gui_clip(gui_canvas *canvas, gui_box box);

gui_colour gui_mix(gui_colour from, gui_colour to, float share);

void gui_fill(gui_canvas *canvas, gui_box box, gui_colour colour);
void gui_round(gui_canvas *canvas, gui_box box, float radius, gui_colour colour);
/* The same for what will be covered: only as far in as the radius. */
void gui_rim(gui_canvas *canvas, gui_box box, float radius, gui_colour colour);
void gui_disc(gui_canvas *canvas, float x, float y, float radius, gui_colour colour);
void gui_outline(gui_canvas *canvas, gui_box box, float thickness, gui_colour colour);

/* It fills the box, and points right, down, left or up after so many quarter turns. */
void gui_triangle(gui_canvas *canvas, gui_box box, int turns, gui_colour colour);

/* These two are not scaled. The mask has a byte of cover for each pixel. */
void gui_image(gui_canvas *canvas, gui_box box, const vp_image *image);
void gui_mask(gui_canvas *canvas, int x, int y, const SDL_Surface *mask, gui_colour colour);

#endif
