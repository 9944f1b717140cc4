#include "picker.h"

#include "glass.h"
#include "playback.h"

#include <math.h>

static gui_box ram;
static SDL_Point ram_size, picked = {-1};
static vp_pixel pixel;
static bool has_pixel;

void gui_set_ram_area(gui_box box, SDL_Point size)
{
    ram = box;
    ram_size = size;
}

static int row_at(const vp_overview *overview, float y)
{
    for (int row = 0; row < overview->panel.height; row++)
        if (overview->row_top[row] == (int)floorf(y))
            return row;
    return -1;
}

void gui_find_pixel(void)
{
    SDL_FPoint at = gui_to_glass(gui_mouse());
    bool can_point = gui_view->overview.has_traffic;
    if (can_point && gui_is_hovered(gui_glass->box))
        has_pixel = vp_inspect_glass_pixel(gui_view->inspector, (int)at.x,
                                           row_at(&gui_view->overview, at.y), &pixel);
    else if (can_point && gui_is_hovered(ram))
        has_pixel = vp_inspect_ram_pixel(
            gui_view->inspector, (int)((gui_mouse().x - ram.x) / ram.width * (float)ram_size.x),
            (int)((gui_mouse().y - ram.y) / ram.height * (float)ram_size.y), &pixel);
    else
        has_pixel = vp_inspect_glass_pixel(gui_view->inspector, picked.x, picked.y, &pixel);
}

const vp_pixel *gui_selected_pixel(void)
{
    return has_pixel ? &pixel : NULL;
}

void gui_unpick_pixel(void)
{
    picked.x = -1;
}

void gui_pick_pixel(int64_t unused)
{
    gui_unpick_pixel();
    gui_find_pixel();
    if (!has_pixel)
        return;
    picked = (SDL_Point){pixel.x, pixel.y};
    if (pixel.story == VP_PIXEL_WRITTEN)
        gui_jump(pixel.written);
}
