#include "canvas.h"

#include <math.h>

static SDL_Surface *surface;
static float unit; /* pixels per point */
static SDL_Rect clip;

void gui_set_canvas(SDL_Surface *target, float pixels_per_point)
{
    surface = target;
    unit = pixels_per_point;
}

float gui_pixels_per_point(void)
{
    return unit;
}

static float clamp(float value, float max)
{
    return SDL_max(0, SDL_min(value, max));
}

gui_box gui_cut_top(gui_box *box, float height)
{
    gui_box strip = {box->x, box->y, box->width, clamp(height, box->height)};
    box->y += strip.height;
    box->height -= strip.height;
    return strip;
}

gui_box gui_cut_bottom(gui_box *box, float height)
{
    height = clamp(height, box->height);
    box->height -= height;
    return (gui_box){box->x, gui_bottom(*box), box->width, height};
}

gui_box gui_cut_left(gui_box *box, float width)
{
    gui_box strip = {box->x, box->y, clamp(width, box->width), box->height};
    box->x += strip.width;
    box->width -= strip.width;
    return strip;
}

gui_box gui_cut_right(gui_box *box, float width)
{
    width = clamp(width, box->width);
    box->width -= width;
    return (gui_box){gui_right(*box), box->y, width, box->height};
}

static int snap(float length)
{
    return (int)floorf(length * unit + 0.5f);
}

SDL_Rect gui_pixels_of(gui_box box)
{
    int x = snap(box.x), y = snap(box.y);
    return (SDL_Rect){x, y, snap(gui_right(box)) - x, snap(gui_bottom(box)) - y};
}

gui_box gui_pixel_box(gui_box around, int width, int height)
{
    gui_box box = gui_centred(around, (float)width / unit, (float)height / unit);
    box.x = (float)snap(box.x) / unit;
    box.y = (float)snap(box.y) / unit;
    return box;
}

void gui_clip(gui_box box)
{
    SDL_Rect wanted = gui_pixels_of(box);
    SDL_Rect whole = {0, 0, surface->w, surface->h};
    if (!SDL_IntersectRect(&wanted, &whole, &clip))
        clip = (SDL_Rect){0};
}

/* `cover` is the opacity, from 0 to 256. */
static inline uint32_t blend(uint32_t under, gui_colour colour, uint32_t opacity)
{
    uint32_t outer = (under & 0xFF00FF) * (256 - opacity) + (colour & 0xFF00FF) * opacity;
    uint32_t green = (under & 0xFF00) * (256 - opacity) + (colour & 0xFF00) * opacity;
    return (outer >> 8 & 0xFF00FF) | (green >> 8 & 0xFF00);
}

gui_colour gui_mix(gui_colour from, gui_colour to, float fraction)
{
    return blend(from, to, (uint32_t)(256 * clamp(fraction, 1)));
}

static uint32_t *row_at(int y)
{
    return (uint32_t *)((uint8_t *)surface->pixels + y * surface->pitch);
}

static void paint(SDL_Rect area, gui_colour colour, float fraction)
{
    uint32_t opacity = (uint32_t)((float)(256 - (colour >> 24)) * clamp(fraction, 1));
    int left = SDL_max(area.x, clip.x), right = SDL_min(area.x + area.w, clip.x + clip.w);
    int bottom = SDL_min(area.y + area.h, clip.y + clip.h);
    for (int y = SDL_max(area.y, clip.y); y < bottom; y++) {
        uint32_t *row = row_at(y);
        if (opacity == 256)
            for (int x = left; x < right; x++)
                row[x] = colour;
        else
            for (int x = left; x < right; x++)
                row[x] = blend(row[x], colour, opacity);
    }
}

void gui_fill(gui_box box, gui_colour colour)
{
    paint(gui_pixels_of(box), colour, 1);
}

static void paint_round(gui_box box, float radius, gui_colour colour, bool is_hollow)
{
    SDL_Rect area = gui_pixels_of(box);
    int r = SDL_max(0, SDL_min(snap(radius), SDL_min(area.w, area.h) / 2));
    paint((SDL_Rect){area.x, area.y + r, is_hollow ? r : area.w - r, area.h - 2 * r}, colour, 1);
    paint((SDL_Rect){area.x + area.w - r, area.y + r, r, area.h - 2 * r}, colour, 1);
    for (int i = 0; i < 2 * r; i++) {
        int y = i < r ? area.y + i : area.y + area.h - 2 * r + i;
        paint((SDL_Rect){area.x + r, y, area.w - 2 * r, 1}, colour, 1);
        for (int x = 0; x < r; x++) {
            float fraction = (float)r + 0.5f - hypotf((float)(r - x) - 0.5f, (float)(r - i) - 0.5f);
            paint((SDL_Rect){area.x + x, y, 1, 1}, colour, fraction);
            paint((SDL_Rect){area.x + area.w - 1 - x, y, 1, 1}, colour, fraction);
        }
    }
}

void gui_fill_rounded(gui_box box, float radius, gui_colour colour)
{
    paint_round(box, radius, colour, false);
}

void gui_rounded_border(gui_box box, float radius, gui_colour colour)
{
    paint_round(box, radius, colour, true);
}

void gui_circle(float x, float y, float radius, gui_colour colour)
{
    int side = 2 * snap(radius);
    gui_fill_rounded(gui_pixel_box((gui_box){x, y}, side, side), radius, colour);
}

void gui_outline(gui_box box, float thickness, gui_colour colour)
{
    gui_fill(gui_cut_top(&box, thickness), colour);
    gui_fill(gui_cut_bottom(&box, thickness), colour);
    gui_fill(gui_cut_left(&box, thickness), colour);
    gui_fill(gui_cut_right(&box, thickness), colour);
}

void gui_triangle(gui_box box, int turns, gui_colour colour)
{
    SDL_Rect area = gui_pixels_of(box);
    int length = turns % 2 ? area.h : area.w, base = turns % 2 ? area.w : area.h;
    for (int along = 0; along < length; along++) {
        int to_tip = turns < 2 ? length - 1 - along : along;
        float half = (float)base / 2 * ((float)to_tip + 0.5f) / (float)length;
        for (int across = 0; across < base; across++)
            paint((SDL_Rect){area.x + (turns % 2 ? across : along),
                             area.y + (turns % 2 ? along : across), 1, 1},
                  colour, half + 0.5f - fabsf((float)across + 0.5f - (float)base / 2));
    }
}

void gui_image(gui_box box, const vp_image *image)
{
    SDL_Rect whole = {snap(box.x), snap(box.y), image->width, image->height}, area;
    if (!SDL_IntersectRect(&whole, &clip, &area))
        return;
    for (int y = area.y; y < area.y + area.h; y++) {
        const uint8_t *from = image->pixels + 3 * ((y - whole.y) * whole.w + area.x - whole.x);
        uint32_t *to = row_at(y) + area.x;
        for (int x = 0; x < area.w; x++, from += 3)
            to[x] = (uint32_t)(from[0] << 16 | from[1] << 8 | from[2]);
    }
}

void gui_mask(int x, int y, const SDL_Surface *mask, gui_colour colour)
{
    SDL_Rect whole = {x, y, mask->w, mask->h}, area;
    if (!SDL_IntersectRect(&whole, &clip, &area))
        return;
    for (int row = area.y; row < area.y + area.h; row++) {
        const uint8_t *opacity = (uint8_t *)mask->pixels + (row - y) * mask->pitch + area.x - x;
        uint32_t *to = row_at(row) + area.x;
        for (int i = 0; i < area.w; i++)
            to[i] = blend(to[i], colour, opacity[i] + (opacity[i] >> 7));
    }
}
