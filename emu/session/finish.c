/* The end of a session: the last checks, the outcome, and the files that depend on it. */
#include "glass/look.h"
#include "glass/png_file.h"
#include "session/flow.h"
#include "session/picture_requests.h"
#include "session/result_files.h"
#include "session/session.h"
#include "session/state.h"
#include "session/terminal_output.h"

#include <errno.h>
#include <string.h>

/* Without D/C, pixels would run as commands, and the picture would be wrong. */
static bool has_dc_line(const vp_session *session, vp_error *error)
{
    const vp_module *module = &session->module;
    if (session->settings.format != VP_LIST_NOTHING || !module->bytes_without_dc ||
        vp_module_understood_traffic(module))
        return true;
    if (session->run.is_live)
        return VP_FAIL(error,
                       "%llu bytes came over SPI, and no pin is D/C; name it, as in --map dc=24",
                       (unsigned long long)module->bytes_without_dc);
    return VP_FAIL(error,
                   "%s: its SPI traffic has no D/C, so commands cannot be told from pixels; name "
                   "that channel with --map dc=NAME, or capture it too and export the levels "
                   "rather than decoded bytes ('vpanel decode' lists the bytes as they are)",
                   vp_session_source(session));
}

static void finish_scenario(vp_session *session)
{
    bool cut_short = session->cut_short;
    while (!session->over && vp_scenario_due(session->scenario) != VP_NEVER)
        vp_session_wait_until(session, vp_scenario_due(session->scenario));
    session->cut_short = cut_short;
    vp_scenario_abandon(session->scenario);
}

static bool end_traffic(vp_session *session, vp_error *error)
{
    vp_module *module = &session->module;
    if (session->run.signal)
        vp_session_stop(session);
    vp_session_settle(session);
    if (session->scenario)
        finish_scenario(session);
    vp_frames_cut(&module->frames, &module->board);
    vp_transcript_flush(&session->transcript, &module->board);
    vp_checks_finish(session->checks, &module->board, session->cut_short || session->from_capture);
    vp_paste_amend_findings(&session->paste, &session->findings);
    module->watchers.count = 0;
    if (!session->final_picture && session->settings.at != VP_NEVER)
        vp_session_wait_until(session, session->settings.at);
    session->over = true;
    if (vp_session_has_failed(session) || !has_dc_line(session, error))
        return false;
    if (!session->final_picture)
        vp_session_take_final_picture(session);
    vp_expectations_amend_findings(&session->expectations);
    if (session->settings.text[VP_TEXT_DIFF] && !session->expectations.count && !session->scenario)
        return VP_FAIL(error, "--diff: nothing is compared; add --expect FILE.png");
    return !vp_session_has_failed(session);
}

static bool save_pictures(vp_session *session, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    const char *png = settings->text[VP_TEXT_PNG], *diff = settings->text[VP_TEXT_DIFF];
    const vp_snapshot *glass = session->final_picture;
    if (session->run.signal && !session->run.is_live) /* only a part of the file was read */
        return true;
    if (session->animation && vp_animation_is_cut(session->animation))
        vp_session_say(
            session, "the animation stops at the limit of %d pictures; choose a part with --until",
            VP_ANIMATION_LIMIT);
    return vp_session_save_screenshots(session, error) &&
           vp_transcript_save(&session->transcript, error) &&
           (!png || vp_write_look(png, &session->module.panel, &glass->chip, &glass->picture,
                                  settings->look, settings->scale, error)) &&
           (!session->expectations.diff.pixels ||
            vp_png_write(diff, &session->expectations.diff, error)) &&
           (!session->animation || vp_animation_finish(session->animation, error));
}

static bool flush_results(const vp_session *session, vp_error *error)
{
    FILE *file = session->results;
    return !file || (fflush(file) == 0 && !ferror(file)) ||
           VP_FAIL(error, "cannot write to standard output: %s", strerror(errno));
}

static bool decide_and_save(vp_session *session, bool again, vp_error *error)
{
    session->outcome = vp_decide_outcome(&session->run);
    vp_expectations_mark_updated(&session->expectations, session->outcome.status == VP_FINE);
    return vp_save_result_files(&session->run, &session->files, &session->outcome, again, error);
}

/* An output that cannot be written changes the outcome, so the results are then saved again. */
static void conclude(vp_session *session, bool has_results)
{
    vp_error error;
    bool written = decide_and_save(session, false, &error) &&
                   (session->outcome.status != VP_FINE ||
                    vp_pending_write(&session->expectations.updates, &session->module.panel,
                                     VP_LOOK_LEVELS, 1, &error));
    if (written && has_results) {
        vp_print_results(vp_session_results(session), session->diagnostics, &session->run);
        written = flush_results(session, &error);
    }
    if (!written) {
        vp_session_fail(session, &error);
        decide_and_save(session, true, &error);
    }
    if (vp_session_has_failed(session) && session->outcome.ending != VP_END_ERROR)
        vp_session_say(session, "%s", session->run.failure.message);
    vp_annotate_outcome(vp_session_results(session), &session->outcome);
}

vp_status vp_finish(vp_session *session, vp_error *error)
{
    vp_error problem;
    if (!session->finished) {
        session->finished = true;
        if (vp_session_has_failed(session))
            vp_settings_add_files(&session->settings, &session->files, &problem);
        else if (!vp_start(session, &problem) || !end_traffic(session, &problem) ||
                 !flush_results(session, &problem) || !save_pictures(session, &problem))
            vp_session_fail(session, &problem);
        conclude(session, !vp_session_has_failed(session));
    }
    if (session->outcome.status == VP_BAD_INPUT)
        vp_set_error(error, "%s", session->outcome.summary);
    return session->outcome.status;
}

const vp_outcome *vp_get_outcome(const vp_session *session)
{
    return session->finished ? &session->outcome : NULL;
}
