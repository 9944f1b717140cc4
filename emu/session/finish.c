/* The end of a session: the last checks, the files and the exit status. */
#include "glass/look.h"
#include "session/scenario.h"
#include "session/session.h"

/* With no D/C, pixels would run as commands, and the picture would be a lie. */
static bool has_what_a_picture_needs(const vp_session *session, vp_error *error)
{
    bool decodes_only = session->settings.format != VP_LIST_NOTHING;
    if (decodes_only || session->sound_bytes || !session->bare_spi_bytes ||
        vp_panel_controller(&session->panel)->three_wire_runs)
        return true;
    if (session->live)
        return VP_FAIL(error,
                       "%llu bytes came over SPI, and no pin is D/C; name it, as in --map dc=24",
                       (unsigned long long)session->bare_spi_bytes);
    return VP_FAIL(error,
                   "%s: its SPI traffic has no D/C, so commands cannot be told from pixels; name "
                   "that channel with --map dc=NAME, or capture it too and export the levels "
                   "rather than decoded bytes ('vpanel decode' lists the bytes as they are)",
                   session->source ? session->source : "the traffic");
}

static void end_traffic(vp_session *session)
{
    vp_session_settle(session);
    if (session->scenario)
        vp_scenario_finish(session);
    vp_frames_cut(&session->frames, &session->board);
    if (session->listing)
        vp_listing_flush(session->listing, &session->board);
    if (session->lister)
        vp_script_writer_finish(session->lister, session->board.chip.now);
    if (session->recorder)
        vp_script_writer_finish(session->recorder, session->board.chip.now);
    vp_checks_finish(session->checks, &session->board, session->cut_short || session->from_capture);
    session->watchers.count = 0;
    if (!session->has_picture && session->settings.at != VP_NEVER)
        vp_session_wait_until(session, session->settings.at);
    session->over = true;
}

static bool write_files(vp_session *session, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    char *const *text = settings->text;
    bool sound = !session->recorder || vp_output_commit(&session->record, error);
    if (sound && text[VP_TEXT_PNG])
        sound = vp_write_look(text[VP_TEXT_PNG], &session->panel, session->pictured_chip,
                              &session->picture, settings->look, settings->scale, error);
    if (sound && session->film) {
        vp_picture last;
        vp_panel_picture(&session->panel, &session->board.chip, &last);
        if (!vp_film_length(session->film) || session->scans_to_film)
            vp_film_add(session->film, &session->board.chip, &last, session->board.chip.now);
        sound = vp_film_finish(session->film, session->board.chip.now, error);
        session->film = NULL;
    }
    return sound &&
           (!text[VP_TEXT_REPORT] || vp_write_report(session, text[VP_TEXT_REPORT], error)) &&
           (!text[VP_TEXT_JUNIT] || vp_write_junit(session, text[VP_TEXT_JUNIT], error));
}

bool vp_finding_fails(const vp_session *session, const vp_finding *finding)
{
    return (int)finding->severity >= session->settings.fail_on;
}

static vp_status status_of(const vp_session *session)
{
    for (size_t i = 0; i < session->verdict_count; i++)
        if (!session->verdicts[i].passed)
            return VP_DIFFERS;
    const vp_finding *worst = vp_finding_at(session, 0);
    return worst && vp_finding_fails(session, worst) ? VP_DIFFERS : VP_FINE;
}

vp_status vp_finish(vp_session *session, vp_error *error)
{
    if (!vp_start(session, error))
        return VP_BAD_INPUT;
    if (!session->finished) {
        session->finished = true;
        end_traffic(session);
        if (!has_what_a_picture_needs(session, error))
            vp_session_fail(session, error);
        if (!session->failed && !session->has_picture)
            vp_session_take_picture(session);
        if (session->settings.text[VP_TEXT_DIFF] && !session->verdict_count && !session->scenario) {
            vp_set_error(error, "--diff: nothing is compared; add --expect FILE.png");
            vp_session_fail(session, error);
        }
        if (session->failed || !write_files(session, error))
            vp_session_fail(session, error);
        else
            vp_print_results(session);
    }
    if (!session->failed)
        return status_of(session);
    *error = session->failure;
    return VP_BAD_INPUT;
}
