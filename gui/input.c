/* SDL's events, and the mouse. */
#include "window.h"

static void move_mouse(gui_window *w, int x, int y)
{
    w->mouse = (SDL_FPoint){((float)x * w->density + 0.5f) / w->canvas.unit,
                            ((float)y * w->density + 0.5f) / w->canvas.unit};
}

static void press(gui_window *w, const SDL_MouseButtonEvent *event)
{
    move_mouse(w, event->x, event->y);
    if (event->button == SDL_BUTTON_RIGHT)
        gui_pick_pixel(w, 0);
    for (int i = w->spot_count; event->button == SDL_BUTTON_LEFT && i--;) {
        gui_spot spot = w->spots[i];
        if (spot.press && gui_holds(spot.box, w->mouse)) {
            w->dragged = spot;
            spot.press(w, spot.value);
            return;
        }
    }
}

static void release(gui_window *w, const SDL_MouseButtonEvent *event)
{
    move_mouse(w, event->x, event->y);
    if (event->button != SDL_BUTTON_LEFT)
        return;
    w->dragged = (gui_spot){0};
    gui_finger_up(w);
}

static void turn_wheel(gui_window *w, int notches)
{
    for (int i = w->spot_count; notches && i--;)
        if (w->spots[i].wheel && gui_holds(w->spots[i].box, w->mouse)) {
            w->spots[i].wheel(w, notches);
            return;
        }
}

void gui_handle(gui_window *w, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT: w->is_closed = true; break;
    case SDL_KEYDOWN:
    case SDL_KEYUP: gui_handle_key(w, &event->key); break;
    case SDL_MOUSEBUTTONDOWN: press(w, &event->button); break;
    case SDL_MOUSEBUTTONUP: release(w, &event->button); break;
    case SDL_MOUSEWHEEL: turn_wheel(w, event->wheel.y); break;
    case SDL_MOUSEMOTION:
        move_mouse(w, event->motion.x, event->motion.y);
        if (w->dragged.repeats)
            w->dragged.press(w, w->dragged.value);
        break;
    case SDL_DROPFILE:
        gui_open_file(w, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_DROPTEXT: SDL_free(event->drop.file); break;
    case SDL_WINDOWEVENT:
        w->is_closed |= event->window.event == SDL_WINDOWEVENT_CLOSE;
        if (event->window.event == SDL_WINDOWEVENT_LEAVE && !w->dragged.press)
            w->mouse = (SDL_FPoint){-1, -1};
        break;
    default: return;
    }
    w->is_stale = true;
}
