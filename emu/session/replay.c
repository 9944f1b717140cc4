/* Plays a file into a session. */
#include "capture/reading.h"
#include "session/flow.h"
#include "session/picture_requests.h"
#include "session/session.h"
#include "session/state.h"

#include <poll.h>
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
           poll(&(struct pollfd){input->descriptor, POLLIN}, 1, PIPE_PAUSE_MS) > 0;
}

static bool take(void *context, const vp_event *event, vp_error *error)
{
    replay *r = context;
    vp_session *session = r->session;
    session->from_capture = !r->reading.is_script;
    if (session->run.signal)
        vp_session_stop(session);
    if (event->kind == VP_EVENT_EXPECT)
        vp_session_settle(session); /* the held traffic may reach --until */
    if (!session->over)
        vp_session_take(session, event);
    else if (event->kind == VP_EVENT_EXPECT)
        vp_session_expect_line(session, event);
    if (!session->over)
        return true;
    *error = session->run.failure;
    return r->reading.is_script && !session->run.signal && !vp_session_has_failed(session) &&
           may_search_on(r);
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
    if (read || ((session->over || session->run.signal) && !vp_session_has_failed(session)))
        return session->run.signal || vp_session_save_screenshots(session, error);
    if (settings->format != VP_LIST_NOTHING && session->held.count)
        vp_session_settle(session); /* the listing shows what came before the error */
    vp_transcript_flush(&session->transcript, NULL);
    session->run.failure = *error; /* the reader has added the file and the line */
    return vp_session_fail(session, error);
}
