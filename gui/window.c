/* The entry points of window.so. */
#include "buttons.h"
#include "display.h"
#include "help.h"
#include "keys.h"
#include "loop.h"
#include "menu.h"
#include "message.h"
#include "panes.h"
#include "picker.h"
#include "playback.h"
#include "reload.h"
#include "request.h"
#include "screenshots.h"

#define HISTORY_MEMORY ((size_t)256 << 20)

static vp_time last_cursor = VP_NEVER; /* in the last session that could be read */

static bool open_window(vp_error *error)
{
    if (gui_display_open(error))
        return true;
    gui_display_close();
    return false;
}

static void attach(vp_session *session, const gui_command *command)
{
    gui_set_command(command);
    gui_set_session(session, vp_inspect(session, HISTORY_MEMORY));
    gui_watch_files(command->watched, GUI_WATCHED_FILES);
    gui_add_keys_to_help();
}

static void detach(void)
{
    bool is_at_end =
        gui_view->is_playing || gui_view->state.point.time >= gui_view->overview.last.time;
    const vp_outcome *outcome = vp_get_outcome(gui_view->session);
    if (outcome && outcome->status != VP_BAD_INPUT)
        last_cursor = is_at_end ? VP_NEVER : gui_view->state.point.time;
    if (gui_is_recording())
        gui_toggle_gif(0);
    vp_inspector_free(gui_view->inspector);
    gui_unbind_buttons();
    gui_clear_help();
    gui_close_menu();
    gui_hide_message();
    gui_unpick_pixel();
    gui_reset_finding_pane();
    gui_reset_register_pane();
}

static void begin(const char *name)
{
    fflush(stdout);
    gui_set_name(name);
    gui_set_wall_time(gui_wall_time());
    if (gui_shown_command->error)
        gui_show_message(true, "%s", gui_shown_command->error);
}

static void replay(const char *path)
{
    begin(path);
    if (gui_shown_command->keeps_cursor)
        gui_jump(vp_inspect_at_time(gui_view->inspector, last_cursor));
    else
        gui_play_from_start();
    gui_run();
}

static bool follow(vp_live *live, const char *title, bool has_program)
{
    begin(title);
    gui_set_live(live, has_program);
    bool is_over = gui_run();
    gui_set_live(NULL, has_program);
    return is_over;
}

static void review(void)
{
    vp_overview overview;
    vp_inspect_overview(gui_view->inspector, &overview);
    if (overview.was_stopped || overview.has_time_limit ||
        (!overview.has_traffic && vp_get_outcome(gui_view->session)->status == VP_FINE))
        return;
    fflush(stdout);
    gui_set_wall_time(gui_wall_time());
    if (gui_view->is_following)
        gui_go_to_end(0);
    if (vp_get_outcome(gui_view->session)->status == VP_FINE)
        gui_show_message(false,
                         "The program has ended. Space plays it again, and Q closes the window.");
    gui_run();
}

static bool has_channels(void)
{
    return vp_inspect_channel(gui_view->inspector, 0, &(vp_channel_info){0});
}

const gui_module vpanel_window_module = {
    open_window, attach,       gui_bind_button,     replay, follow,
    review,      has_channels, gui_pending_request, detach, gui_display_close};
