#include "canvas.h"

#include <math.h>

static float within(float value, float most)
{
    return SDL_max(0, SDL_min(value, most));
}

gui_box gui_cut_top(gui_box *box, float height)
{
    gui_box strip = {box->x, box->y, box->width, within(height, box->height)};
    box->y += strip.height;
    box->height -= strip.height;
    return strip;
}

gui_box gui_cut_bottom(gui_box *box, float height)
{
    height = within(height, box->height);
    box->height -= height;
    return (gui_box){box->x, gui_bottom(*box), box->width, height};
}

gui_box gui_cut_left(gui_box *box, float width)
{
    gui_box strip = {box->x, box->y, within(width, box->width), box->height};
    box->x += strip.width;
    box->width -= strip.width;
    return strip;
}

gui_box gui_cut_right(gui_box *box, float width)
{
    width = within(width, box->width);
    box->width -= width;
    return (gui_box){gui_right(*box), box->y, width, box->height};
}

static int snap(const gui_canvas *canvas, float length)
{
    return (int)floorf(length * canvas->unit + 0.5f);
}

SDL_Rect gui_pixels_of(const gui_canvas *canvas, gui_box box)
{
    int x = snap(canvas, box.x), y = snap(canvas, box.y);
    return (SDL_Rect){x, y, snap(canvas, gui_right(box)) - x, snap(canvas, gui_bottom(box)) - y};
}

gui_box gui_pixel_box(const gui_canvas *canvas, gui_box around, int width, int height)
{
    float unit = canvas->unit;
    gui_box box = gui_centred(around, (float)width / unit, (float)height / unit);
    box.x = (float)snap(canvas, box.x) / unit;
    box.y = (float)snap(canvas, box.y) / unit;
    return box;
}

void gui_clip(gui_canvas *canvas, gui_box box)
{
    SDL_Rect wanted = gui_pixels_of(canvas, box);
    SDL_Rect whole = {0, 0, canvas->surface->w, canvas->surface->h};
    if (!SDL_IntersectRect(&wanted, &whole, &canvas->clip))
        canvas->clip = (SDL_Rect){0};
}

/* `cover` is of 256. */
static inline uint32_t blend(uint32_t under, gui_colour colour, uint32_t cover)
{
    uint32_t outer = (under & 0xFF00FF) * (256 - cover) + (colour & 0xFF00FF) * cover;
    uint32_t green = (under & 0xFF00) * (256 - cover) + (colour & 0xFF00) * cover;
    return (outer >> 8 & 0xFF00FF) | (green >> 8 & 0xFF00);
}

gui_colour gui_mix(gui_colour from, gui_colour to, float share)
{
    return blend(from, to, (uint32_t)(256 * within(share, 1)));
}

static uint32_t *row_at(const gui_canvas *canvas, int y)
{
    return (uint32_t *)((uint8_t *)canvas->surface->pixels + y * canvas->surface->pitch);
}

static void paint(gui_canvas *canvas, SDL_Rect area, gui_colour colour, float share)
{
    uint32_t cover = (uint32_t)((float)(256 - (colour >> 24)) * within(share, 1));
    SDL_Rect clip = canvas->clip;
    int left = SDL_max(area.x, clip.x), right = SDL_min(area.x + area.w, clip.x + clip.w);
    int bottom = SDL_min(area.y + area.h, clip.y + clip.h);
    for (int y = SDL_max(area.y, clip.y); y < bottom; y++) {
        uint32_t *row = row_at(canvas, y);
        if (cover == 256)
            for (int x = left; x < right; x++)
                row[x] = colour;
        else
            for (int x = left; x < right; x++)
                row[x] = blend(row[x], colour, cover);
    }
}

void gui_fill(gui_canvas *canvas, gui_box box, gui_colour colour)
{
    paint(canvas, gui_pixels_of(canvas, box), colour, 1);
}

static void paint_round(gui_canvas *canvas, gui_box box, float radius, gui_colour colour,
                        bool is_hollow)
{
    SDL_Rect area = gui_pixels_of(canvas, box);
    int r = SDL_max(0, SDL_min(snap(canvas, radius), SDL_min(area.w, area.h) / 2));
    paint(canvas, (SDL_Rect){area.x, area.y + r, is_hollow ? r : area.w - r, area.h - 2 * r},
          colour, 1);
    paint(canvas, (SDL_Rect){area.x + area.w - r, area.y + r, r, area.h - 2 * r}, colour, 1);
    for (int i = 0; i < 2 * r; i++) {
        int y = i < r ? area.y + i : area.y + area.h - 2 * r + i;
        paint(canvas, (SDL_Rect){area.x + r, y, area.w - 2 * r, 1}, colour, 1);
        for (int x = 0; x < r; x++) {
            float share = (float)r + 0.5f - hypotf((float)(r - x) - 0.5f, (float)(r - i) - 0.5f);
            paint(canvas, (SDL_Rect){area.x + x, y, 1, 1}, colour, share);
            paint(canvas, (SDL_Rect){area.x + area.w - 1 - x, y, 1, 1}, colour, share);
        }
    }
}

void gui_round(gui_canvas *canvas, gui_box box, float radius, gui_colour colour)
{
    paint_round(canvas, box, radius, colour, false);
}

void gui_rim(gui_canvas *canvas, gui_box box, float radius, gui_colour colour)
{
    paint_round(canvas, box, radius, colour, true);
}

void gui_disc(gui_canvas *canvas, float x, float y, float radius, gui_colour colour)
{
    int side = 2 * snap(canvas, radius);
    gui_round(canvas, gui_pixel_box(canvas, (gui_box){x, y}, side, side), radius, colour);
}

void gui_outline(gui_canvas *canvas, gui_box box, float thickness, gui_colour colour)
{
    gui_fill(canvas, gui_cut_top(&box, thickness), colour);
    gui_fill(canvas, gui_cut_bottom(&box, thickness), colour);
    gui_fill(canvas, gui_cut_left(&box, thickness), colour);
    gui_fill(canvas, gui_cut_right(&box, thickness), colour);
}

void gui_triangle(gui_canvas *canvas, gui_box box, int turns, gui_colour colour)
{
    SDL_Rect area = gui_pixels_of(canvas, box);
    int length = turns % 2 ? area.h : area.w, base = turns % 2 ? area.w : area.h;
    for (int along = 0; along < length; along++) {
        int to_tip = turns < 2 ? length - 1 - along : along;
        float half = (float)base / 2 * ((float)to_tip + 0.5f) / (float)length;
        for (int across = 0; across < base; across++)
            paint(canvas,
                  (SDL_Rect){area.x + (turns % 2 ? across : along),
                             area.y + (turns % 2 ? along : across), 1, 1},
                  colour, half + 0.5f - fabsf((float)across + 0.5f - (float)base / 2));
    }
}

void gui_image(gui_canvas *canvas, gui_box box, const vp_image *image)
{
    SDL_Rect whole = {snap(canvas, box.x), snap(canvas, box.y), image->width, image->height}, area;
    if (!SDL_IntersectRect(&whole, &canvas->clip, &area))
        return;
    for (int y = area.y; y < area.y + area.h; y++) {
        const uint8_t *from = image->pixels + 3 * ((y - whole.y) * whole.w + area.x - whole.x);
        uint32_t *to = row_at(canvas, y) + area.x;
        for (int x = 0; x < area.w; x++, from += 3)
            to[x] = (uint32_t)(from[0] << 16 | from[1] << 8 | from[2]);
    }
}

void gui_mask(gui_canvas *canvas, int x, int y, const SDL_Surface *mask, gui_colour colour)
{
    SDL_Rect whole = {x, y, mask->w, mask->h}, area;
    if (!SDL_IntersectRect(&whole, &canvas->clip, &area))
        return;
    for (int row = area.y; row < area.y + area.h; row++) {
        const uint8_t *cover = (uint8_t *)mask->pixels + (row - y) * mask->pitch + area.x - x;
        uint32_t *to = row_at(canvas, row) + area.x;
        for (int i = 0; i < area.w; i++)
            to[i] = blend(to[i], colour, cover[i] + (cover[i] >> 7));
    }
}
