#include "session/picture_requests.h"

#include "glass/look.h"
#include "session/session.h"
#include "session/state.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

static void expect(vp_session *session, const char *path, vp_origin origin, bool is_reached)
{
    vp_error error;
    vp_event line = {VP_EVENT_EXPECT, .origin = origin, .text = path};
    if (!vp_files_add(&session->files, path, VP_EXPECTED_FILE, &error) ||
        (is_reached &&
         !vp_expect_picture(&session->expectations, path, (vp_statement){origin}, &error)))
        vp_session_fail(session, &error);
    else if (!is_reached)
        vp_expect_not_reached(&session->expectations, &line, false);
}

void vp_session_take_final_picture(vp_session *session)
{
    const vp_settings *settings = &session->settings;
    bool is_early = settings->at != VP_NEVER && vp_module_now(&session->module) < settings->at;
    session->final_picture = vp_snapshot_new(&session->module);
    if (settings->text[VP_TEXT_EXPECT])
        expect(session, settings->text[VP_TEXT_EXPECT], (vp_origin){0},
               !is_early && !session->run.signal);
    else if (is_early)
        vp_session_say(session, "the run ended before --at, so the picture is from its end");
}

void vp_session_expect_line(vp_session *session, const vp_event *line)
{
    char path[PATH_MAX];
    expect(session, vp_locate(line->text, session->run.source, path, sizeof path), line->origin,
           !session->over);
}

void vp_session_screenshot(vp_session *session, const char *path)
{
    const vp_settings *settings = &session->settings;
    vp_error error;
    if (settings->format != VP_LIST_NOTHING || vp_session_has_failed(session))
        return;
    if (!vp_files_add(&session->files, path, VP_SCREENSHOT_FILE, &error) ||
        !vp_picture_may_replace(path, "a screenshot", &error)) {
        vp_session_fail(session, &error);
    } else if (!session->run.is_live && access(path, F_OK) == 0) {
        vp_pending_add(&session->screenshots, path, &session->module);
    } else {
        vp_snapshot *now = vp_snapshot_new(&session->module);
        if (!vp_write_look(path, &session->module.panel, &now->chip, &now->picture, settings->look,
                           settings->scale, &error))
            vp_session_fail(session, &error);
        free(now);
    }
}

bool vp_session_save_screenshots(vp_session *session, vp_error *error)
{
    return vp_pending_write(&session->screenshots, &session->module.panel, session->settings.look,
                            session->settings.scale, error) ||
           vp_session_fail(session, error);
}
