#include "glass.h"

#include "playback.h"

static gui_glass_placement glass;
const gui_glass_placement *const gui_glass = &glass;

void gui_place_glass(gui_box area, int scale)
{
    SDL_Point size = gui_glass_size();
    glass.scale = scale;
    glass.box = gui_pixel_box(area, size.x * scale, size.y * scale);
}

void gui_turn_glass(int64_t quarters)
{
    glass.turns = (int)(glass.turns + quarters) & 3;
}

SDL_Point gui_glass_size(void)
{
    int width = gui_view->overview.panel.width, height = gui_view->overview.glass_height;
    return glass.turns % 2 ? (SDL_Point){height, width} : (SDL_Point){width, height};
}

SDL_FPoint gui_to_glass(SDL_FPoint at)
{
    if (glass.box.width <= 0)
        return (SDL_FPoint){-1, -1};
    SDL_FPoint fraction = {(at.x - glass.box.x) / glass.box.width,
                           (at.y - glass.box.y) / glass.box.height};
    for (int turn = 0; turn < glass.turns; turn++)
        fraction = (SDL_FPoint){fraction.y, 1 - fraction.x};
    return (SDL_FPoint){fraction.x * (float)gui_view->overview.panel.width,
                        fraction.y * (float)gui_view->overview.glass_height};
}

gui_box gui_from_glass(gui_box part)
{
    float width = (float)gui_view->overview.panel.width,
          height = (float)gui_view->overview.glass_height;
    part = (gui_box){part.x / width, part.y / height, part.width / width, part.height / height};
    for (int turn = 0; turn < glass.turns; turn++)
        part = (gui_box){1 - gui_bottom(part), part.x, part.height, part.width};
    return (gui_box){glass.box.x + part.x * glass.box.width,
                     glass.box.y + part.y * glass.box.height, part.width * glass.box.width,
                     part.height * glass.box.height};
}
