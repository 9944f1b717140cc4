#include "loop.h"

#include "buttons.h"
#include "display.h"
#include "event_wait.h"
#include "keys.h"
#include "layout.h"
#include "message.h"
#include "opening.h"
#include "picker.h"
#include "playback.h"
#include "reload.h"
#include "request.h"
#include "screenshots.h"
#include "touch.h"

#define BUSY_TIME (100 * VP_MS) /* after live traffic, more is expected for this long */
#define INPUT_TIME (2 * VP_MS)  /* how often SDL is polled during that time */

static bool is_closed, is_stale;
static vp_time drawn; /* the wall time at which the last frame was due */

static void handle_event(const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT: is_closed = true; break;
    case SDL_KEYDOWN:
    case SDL_KEYUP: is_closed |= !gui_handle_key(&event->key); break;
    case SDL_MOUSEWHEEL:
    case SDL_MOUSEMOTION: gui_handle_mouse(event); break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        gui_handle_mouse(event);
        if (event->button.button == SDL_BUTTON_RIGHT && event->button.state == SDL_PRESSED)
            gui_pick_pixel(0);
        if (event->button.button == SDL_BUTTON_LEFT && event->button.state == SDL_RELEASED)
            gui_finger_up();
        break;
    case SDL_DROPFILE:
    case SDL_DROPTEXT:
    case SDL_DROPCOMPLETE: gui_handle_drop(&event->drop); break;
    case SDL_WINDOWEVENT:
        is_closed |= event->window.event == SDL_WINDOWEVENT_CLOSE;
        gui_handle_mouse(event);
        break;
    default: return;
    }
    is_stale = true;
}

/* Draws a frame if one is due, and returns the wall time of the next one. */
static vp_time draw_if_due(vp_time now)
{
    if (is_stale && now >= drawn + GUI_FRAME_TIME) {
        /* A late frame does not delay the following ones. */
        drawn = SDL_max(drawn + GUI_FRAME_TIME, now - GUI_FRAME_TIME / 2);
        is_closed |= !gui_play();
        gui_record_frame();
        gui_draw();
        is_stale = gui_is_moving();
        /* If drawing is slow, leave some time for the live traffic. */
        vp_time done = gui_wall_time();
        if (gui_view->live)
            drawn = SDL_max(drawn, done + (done - now) / 2 - GUI_FRAME_TIME);
    }
    return is_stale ? drawn + GUI_FRAME_TIME : gui_message_end();
}

static bool goes_on(void)
{
    return !is_closed && !gui_pending_request();
}

static void run_loop(void)
{
    for (vp_time polled = 0; goes_on();) {
        vp_time message_end = gui_message_end();
        gui_set_wall_time(gui_wall_time());
        bool is_busy = gui_view->live && gui_view->now < gui_last_traffic() + BUSY_TIME;
        if (!is_busy || gui_view->now >= polled + INPUT_TIME) {
            polled = gui_view->now;
            for (SDL_Event event; goes_on() && SDL_PollEvent(&event);)
                handle_event(&event);
        }
        vp_time finger = gui_update_touch(), buttons = gui_update_buttons();
        vp_time reload = gui_update_reload(gui_view->now);
        if (gui_view->live ? !gui_step_live() : gui_was_interrupted())
            return;
        if (gui_view->now >= gui_message_end())
            gui_hide_message();
        is_stale |= gui_last_traffic() == gui_view->now || gui_message_end() != message_end;
        vp_time due = draw_if_due(gui_view->now);
        due = SDL_min(due, SDL_min(finger, buttons));
        due = SDL_min(due, reload);
        if (goes_on())
            gui_wait(due == VP_NEVER ? due : due - gui_wall_time(), is_busy);
    }
}

bool gui_run(void)
{
    gui_wait_start(gui_view->live);
    SDL_ShowWindow(gui_sdl_window());
    gui_set_wall_time(gui_wall_time());
    is_closed |= !gui_play();
    is_stale = true;
    run_loop();
    gui_wait_stop();
    return goes_on();
}
