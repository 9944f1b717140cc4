/* The event loop. It sleeps unless something changes. */
#include "waiter.h"
#include "window.h"

#include <errno.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define BUSY_TIME (100 * VP_MS) /* after live work, more is likely to come */
#define INPUT_TIME (2 * VP_MS)  /* how often SDL is asked while it does */

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
static int signal_bell;

static void on_signal(int number)
{
    int saved = errno;
    eventfd_write(signal_bell, 1);
    errno = saved;
}

/* False once the run is over. */
static bool take_live_traffic(gui_window *w)
{
    vp_point before = w->overview.last;
    bool goes_on = vp_live_step(w->live, 0);
    vp_inspect_overview(w->inspector, &w->overview);
    if (w->overview.last.step != before.step) {
        w->last_traffic = w->now;
        w->is_stale = true;
    }
    if (w->overview.last.time != before.time)
        w->last_tick = w->now;
    return goes_on;
}

static void take_input(gui_window *w)
{
    for (SDL_Event event; !w->is_closed && SDL_PollEvent(&event);)
        gui_handle(w, &event);
}

/* Draws if a picture is due, and returns when the next is. */
static vp_time keep_drawn(gui_window *w)
{
    if (w->message_until && w->now >= w->message_until) {
        w->message_until = 0;
        w->is_stale = true;
    }
    if (w->is_stale && w->now >= w->drawn + GUI_FRAME_TIME) {
        /* A late picture does not delay those after it. */
        w->drawn = SDL_max(w->drawn + GUI_FRAME_TIME, w->now - GUI_FRAME_TIME / 2);
        gui_play(w);
        gui_film(w);
        gui_draw(w);
        w->is_stale = gui_is_moving(w);
        /* Where drawing is slow, live traffic still gets a share of the time. */
        vp_time done = gui_wall_time();
        if (w->live)
            w->drawn = SDL_max(w->drawn, done + (done - w->now) / 2 - GUI_FRAME_TIME);
    }
    return w->is_stale ? w->drawn + GUI_FRAME_TIME : w->message_until ? w->message_until : VP_NEVER;
}

static void turn_until_done(gui_window *w, gui_waiter *waiter)
{
    for (vp_time asked = 0; !w->is_closed;) {
        w->now = gui_wall_time();
        bool is_busy = w->live && w->now < w->last_traffic + BUSY_TIME;
        if (!is_busy || w->now >= asked + INPUT_TIME) {
            asked = w->now;
            take_input(w);
        }
        vp_time finger = gui_tend_finger(w), buttons = gui_tend_buttons(w);
        if (w->live ? !take_live_traffic(w) : eventfd_read(signal_bell, &(eventfd_t){0}) == 0)
            return;
        vp_time due = keep_drawn(w);
        due = SDL_min(due, SDL_min(finger, buttons));
        if (!w->is_closed)
            gui_waiter_wait(waiter, due == VP_NEVER ? due : due - gui_wall_time(), is_busy);
    }
}

void gui_run(gui_window *w)
{
    gui_waiter waiter;
    struct sigaction before[SDL_arraysize(ending_signals)];
    bool handles_signals = !w->live; /* a live run has handlers of its own, which end it */
    signal_bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    for (size_t i = 0; handles_signals && i < SDL_arraysize(ending_signals); i++)
        sigaction(ending_signals[i],
                  &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, &before[i]);
    gui_waiter_start(&waiter, w->live ? vp_live_descriptor(w->live) : signal_bell);
    SDL_ShowWindow(w->sdl);
    w->played = w->now = gui_wall_time();
    gui_play(w);
    w->is_stale = true;
    turn_until_done(w, &waiter);
    gui_waiter_stop(&waiter);
    for (size_t i = 0; handles_signals && i < SDL_arraysize(ending_signals); i++)
        sigaction(ending_signals[i], &before[i], NULL);
    close(signal_bell);
}
