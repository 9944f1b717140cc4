/* The entry points of window.so. */
#include "buttons.h"
#include "display.h"
#include "keys.h"
#include "loop.h"
#include "message.h"
#include "module.h"
#include "playback.h"
#include "source.h"

/* The handle of the one window. Its parts hold the state. */
static struct gui_window {
    bool unused;
} only_window;

static gui_window *open_window(vp_session *session, vp_error *error)
{
    if (!gui_display_open(error)) {
        gui_display_close();
        return NULL;
    }
    gui_open_session(session);
    gui_add_keys_to_help();
    return &only_window;
}

static void close_window(gui_window *window)
{
    gui_close_session();
    gui_display_close();
}

static bool bind_key(gui_window *window, const char *binding)
{
    return gui_bind_button(binding);
}

static void replay(gui_window *window, const char *path)
{
    fflush(stdout);
    gui_set_name(path);
    gui_set_wall_time(gui_wall_time());
    gui_play_from_start();
    gui_run();
}

static bool follow(gui_window *window, vp_live *live, const char *title, bool has_program)
{
    gui_set_name(title);
    gui_set_wall_time(gui_wall_time());
    gui_set_live(live, has_program);
    bool is_open = gui_run();
    gui_set_live(NULL, has_program);
    return is_open;
}

static void review(gui_window *window)
{
    vp_overview overview;
    vp_inspect_overview(gui_view->inspector, &overview);
    if (overview.was_stopped || overview.has_time_limit || !overview.has_traffic)
        return;
    gui_set_wall_time(gui_wall_time());
    if (gui_view->is_following)
        gui_go_to_end(0);
    if (vp_get_outcome(gui_view->session)->status == VP_FINE)
        gui_show_message(false,
                         "The program has ended. Space plays it again, and Q closes the window.");
    gui_run();
}

const gui_module vpanel_window_module = {open_window, bind_key, replay,
                                         follow,      review,   close_window};
