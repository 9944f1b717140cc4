#include "mouse.h"

#include "display.h"

static SDL_FPoint mouse = {-1, -1};
static gui_hotspot hotspots[512], dragged;
static size_t hotspot_count;
static bool is_covered;

void gui_clear_hotspots(bool has_overlay)
{
    hotspot_count = 0;
    is_covered = has_overlay;
}

bool gui_add_hotspot(gui_hotspot hotspot)
{
    if (hotspot_count < SDL_arraysize(hotspots))
        hotspots[hotspot_count++] = hotspot;
    return gui_is_hovered(hotspot.box);
}

bool gui_is_hovered(gui_box box)
{
    return gui_contains(box, mouse) && !is_covered;
}

const gui_hotspot *gui_hovered_tooltip(void)
{
    for (size_t i = hotspot_count; i--;)
        if (hotspots[i].tooltip && gui_is_hovered(hotspots[i].box))
            return &hotspots[i];
    return NULL;
}

SDL_FPoint gui_mouse(void)
{
    return mouse;
}

static void press(void)
{
    for (size_t i = hotspot_count; i--;)
        if (hotspots[i].press && gui_contains(hotspots[i].box, mouse)) {
            dragged = hotspots[i];
            dragged.press(dragged.value);
            return;
        }
}

static void turn_wheel(int notches)
{
    for (size_t i = hotspot_count; notches && i--;)
        if (hotspots[i].wheel && gui_contains(hotspots[i].box, mouse)) {
            hotspots[i].wheel(notches);
            return;
        }
}

void gui_handle_mouse(const SDL_Event *event)
{
    if (event->type == SDL_MOUSEWHEEL) {
        turn_wheel(event->wheel.y);
    } else if (event->type == SDL_MOUSEMOTION) {
        mouse = gui_to_points(event->motion.x, event->motion.y);
        if (dragged.repeats)
            dragged.press(dragged.value);
    } else if (event->type == SDL_WINDOWEVENT) {
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && !dragged.press)
            mouse = (SDL_FPoint){-1, -1};
    } else {
        mouse = gui_to_points(event->button.x, event->button.y);
        if (event->button.button == SDL_BUTTON_LEFT && event->button.state == SDL_PRESSED)
            press();
        else if (event->button.button == SDL_BUTTON_LEFT)
            dragged = (gui_hotspot){0};
    }
}
