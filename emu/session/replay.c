/* Plays a file into a session. */
#include "base/system.h"
#include "capture/reading.h"
#include "session/flow.h"
#include "session/picture_requests.h"
#include "session/session.h"
#include "session/state.h"

#include <time.h>
#include <unistd.h>

#define PROGRESS_AFTER (300 * VP_MS)

/* After --until, a pipe is searched for 'expect' lines for about this long. */
enum { PIPE_SEARCH_SECONDS = 2, PIPE_PAUSE_MS = 500 };

typedef struct {
    vp_session *session;
    vp_reading reading;
    clock_t began;
    time_t search_began;
    int percent_shown;
} replay;

/* A pipe may never end, so it is read only while more keeps coming, and not for long. */
static bool may_search_on(replay *r)
{
    const vp_input *input = r->reading.input;
    if (input->seekable || input->start < input->end)
        return true;
    if (!r->search_began)
        r->search_began = time(NULL);
    return time(NULL) <= r->search_began + PIPE_SEARCH_SECONDS &&
           vp_wait_for_input(input->descriptor, PIPE_PAUSE_MS);
}

static bool take(void *context, const vp_event *event, vp_error *error)
{
    replay *r = context;
    vp_session *session = r->session;
    session->from_capture = !r->reading.is_script;
    const vp_chip *chip = &session->module.board.chip;
    vp_event argument;
    if (r->reading.lacks_dc && event->kind == VP_EVENT_COMMAND && chip->pending_count &&
        chip->controller->argument_dc == VP_DATA) {
        argument = *event;
        argument.kind = VP_EVENT_DATA;
        event = &argument;
    }
    if (session->run.signal)
        vp_session_stop(session);
    if (event->kind == VP_EVENT_EXPECT)
        vp_session_settle(session); /* the held traffic may reach --until */
    if (!session->over)
        vp_session_take(session, event);
    else if (event->kind == VP_EVENT_EXPECT)
        vp_session_expect_line(session, event);
    session->paste.kind = r->reading.pasted;
    if (session->paste.kind)
        vp_paste_note(&session->paste, &session->module, event);
    if (!session->over)
        return true;
    *error = session->run.failure;
    return r->reading.is_script && !session->run.signal && !vp_session_has_failed(session) &&
           may_search_on(r);
}

static int doubt(void *context, vp_doubt kind)
{
    vp_session *session = ((replay *)context)->session;
    if (kind == VP_DOUBT_LOST_COMMANDS)
        vp_session_lose_traffic(session, "a part of the pasted traffic could not be read");
    return vp_paste_doubt(&session->paste, &session->module, kind);
}

static bool take_own(void *session, const vp_event *event, vp_error *error)
{
    vp_session_take(session, event);
    return true;
}

/* The panel is settled first, so that the card has no part in the guess. */
static void complete_paste(vp_session *session)
{
    if (!session->paste.kind || session->settings.format != VP_LIST_NOTHING)
        return;
    vp_session_settle(session);
    if (!session->over)
        vp_paste_complete(&session->paste, &session->module, (vp_sink){session, take_own});
    if (session->paste.has_card)
        vp_session_say(session, "the paste has no picture, so the glass shows vpanel's own test "
                                "card: a border, with a filled corner at the top left");
    else if (session->paste.lost_pixels && session->settings.text[VP_TEXT_EXPECT])
        vp_session_lose_traffic(session, "a part of the pasted picture could not be read");
}

static void clear_progress(replay *r)
{
    if (r->percent_shown)
        fputs("\r\033[K", r->session->diagnostics);
    r->percent_shown = 0;
}

static void say(void *context, const char *remark)
{
    replay *r = context;
    clear_progress(r);
    vp_session_say(r->session, "%s", remark);
}

static void show_progress(void *context, uint64_t done, uint64_t total)
{
    replay *r = context;
    int percent = total ? (int)(100.0 * (double)done / (double)total) : 0;
    if (percent == r->percent_shown || r->session->module.is_provisional ||
        (double)(clock() - r->began) / CLOCKS_PER_SEC * VP_SECOND < PROGRESS_AFTER)
        return;
    r->percent_shown = percent;
    fprintf(r->session->diagnostics, "\rvpanel: reading, %d%%\033[K", percent);
}

bool vp_replay(vp_session *session, const char *path, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    if (!vp_session_use_input(session, path, error) || !vp_start(session, error))
        return false;
    vp_session_name_source(session, path);
    replay r = {session,
                {.map = &settings->map,
                 .sample_rate = settings->sample_rate,
                 .sink = {&r, take},
                 .say = say,
                 .doubt = doubt,
                 .error = error,
                 .trace = session->observer.trace},
                .began = clock()};
    r.reading.takes_bare_spi = settings->format != VP_LIST_NOTHING ||
                               vp_panel_controller(&session->module.panel)->three_wire_runs;
    bool lists_there =
        settings->format != VP_LIST_NOTHING && session->results && isatty(fileno(session->results));
    if (session->diagnostics && isatty(fileno(session->diagnostics)) && !lists_there)
        r.reading.progress = show_progress;
    bool read = vp_read_path(path, &r.reading);
    clear_progress(&r);
    if (read)
        complete_paste(session);
    if (read || ((session->over || session->run.signal) && !vp_session_has_failed(session)))
        return session->run.signal || vp_session_save_screenshots(session, error);
    if (settings->format != VP_LIST_NOTHING && session->held.count)
        vp_session_settle(session); /* the listing shows what came before the error */
    vp_transcript_flush(&session->transcript, NULL);
    session->run.failure = *error; /* the reader has added the file and the line */
    return vp_session_fail(session, error);
}
