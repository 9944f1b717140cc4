#include "source.h"

#include "display.h"
#include "layout.h"
#include "message.h"
#include "panes.h"
#include "picker.h"
#include "playback.h"
#include "screenshots.h"

#define HISTORY_MEMORY ((size_t)256 << 20)

static vp_session *own_session; /* for a file that was dropped on the window */

static void show(vp_session *session, vp_inspector *inspector)
{
    gui_set_session(session, inspector);
    gui_unpick_pixel();
    gui_reset_finding_pane();
    gui_reset_register_pane();
}

void gui_open_session(vp_session *session)
{
    show(session, vp_inspect(session, HISTORY_MEMORY));
}

void gui_close_session(void)
{
    if (gui_is_recording())
        gui_toggle_gif(0);
    vp_inspector_free(gui_view->inspector);
    vp_close(own_session);
}

void gui_open_file(const char *path)
{
    vp_error error;
    if (gui_view->live) {
        gui_show_message(true, "This window shows live traffic. Open the file with 'vpanel FILE'.");
        return;
    }
    gui_show_message(false, "Reading %s", path);
    gui_draw();
    vp_session *session = vp_new();
    vp_inspector *inspector = vp_inspect(session, HISTORY_MEMORY);
    bool is_read = vp_replay(session, path, &error) && vp_finish(session, &error) != VP_BAD_INPUT;
    gui_hide_message();
    gui_set_wall_time(gui_wall_time());
    if (!is_read) {
        gui_show_message(true, "%s", error.message);
        vp_inspector_free(inspector);
        vp_close(session);
        return;
    }
    gui_close_session();
    show(own_session = session, inspector);
    gui_set_name(path);
    gui_play_from_start();
}
