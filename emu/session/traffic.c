/* The public ways of sending traffic. */
#include "base/memory.h"
#include "bus/script.h"
#include "capture/reading.h"
#include "session/session.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define PROGRESS_AFTER (300 * VP_MS)

typedef struct {
    vp_session *session;
    vp_reading reading;
    clock_t began;
    int percent_shown;
} replay;

static bool take(void *context, const vp_event *event, vp_error *error)
{
    replay *r = context;
    vp_session *session = r->session;
    session->from_capture = !r->reading.is_script;
    vp_session_take(session, event);
    if (session->over)
        *error = session->failure;
    return !session->over;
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
    if (percent == r->percent_shown || r->session->holding ||
        (double)(clock() - r->began) / CLOCKS_PER_SEC * VP_SECOND < PROGRESS_AFTER)
        return;
    r->percent_shown = percent;
    fprintf(r->session->diagnostics, "\rvpanel: reading, %d%%\033[K", percent);
}

bool vp_replay(vp_session *session, const char *path, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    if (!vp_start(session, error) || !vp_settings_spare(settings, path, error))
        return false;
    free(session->source);
    session->source = vp_copy_text(strcmp(path, "-") == 0 ? "standard input" : path);
    replay r = {session,
                {.map = &settings->map,
                 .sample_rate = settings->sample_rate,
                 .sink = {&r, take},
                 .say = say,
                 .error = error},
                .began = clock()};
    r.reading.takes_bare_spi = settings->format != VP_LIST_NOTHING ||
                               vp_panel_controller(&session->panel)->three_wire_runs;
    bool lists_there =
        settings->format != VP_LIST_NOTHING && session->results && isatty(fileno(session->results));
    if (session->diagnostics && isatty(fileno(session->diagnostics)) && !lists_there)
        r.reading.progress = show_progress;
    bool read = vp_read_path(path, &r.reading);
    clear_progress(&r);
    if (read || (session->over && !session->failed))
        return true;
    if (settings->format != VP_LIST_NOTHING && session->held.count)
        vp_session_settle(session); /* the listing shows what came before the fault */
    if (session->listing)
        vp_listing_flush(session->listing, NULL);
    if (session->lister)
        vp_script_writer_finish(session->lister, 0);
    return vp_session_fail(session, error);
}

/* A program that calls in is a live source: it needs its answers at once. */
static vp_answer send(vp_session *session, vp_event event)
{
    vp_error error;
    if (!vp_start(session, &error))
        vp_session_fail(session, &error);
    event.time = VP_UNTIMED;
    event.origin = (vp_origin){VP_AT_TRANSFER, (int64_t)++session->transfers};
    if (!session->live && session->held.count)
        vp_session_settle(session);
    session->live = true;
    return vp_session_take(session, &event);
}

bool vp_send(vp_session *session, const char *line, vp_error *error)
{
    vp_event event;
    char *copy = vp_copy_text(line);
    bool sound = vp_start(session, error) && vp_script_parse(copy, &event, error);
    if (sound)
        send(session, event);
    free(copy);
    if (sound && session->failed)
        *error = session->failure;
    return sound && !session->failed;
}

void vp_write_commands(vp_session *session, const uint8_t *bytes, size_t count)
{
    send(session, (vp_event){VP_EVENT_COMMAND, .bytes = bytes, .count = count});
}

void vp_write_data(vp_session *session, const uint8_t *bytes, size_t count)
{
    send(session, (vp_event){VP_EVENT_DATA, .bytes = bytes, .count = count});
}

bool vp_i2c_write(vp_session *session, uint8_t address, const uint8_t *bytes, size_t count)
{
    return send(session,
                (vp_event){VP_EVENT_I2C_WRITE, .address = address, .bytes = bytes, .count = count})
               .target != VP_TO_NOBODY;
}

bool vp_i2c_read(vp_session *session, uint8_t address, uint8_t *bytes, size_t count)
{
    if (count > VP_READ_LIMIT ||
        send(session, (vp_event){VP_EVENT_I2C_READ, .address = address, .count = count}).target ==
            VP_TO_NOBODY)
        return false;
    if (count)
        memcpy(bytes, session->answer, count);
    return true;
}

void vp_set_pin(vp_session *session, vp_pin pin, bool level)
{
    send(session, (vp_event){VP_EVENT_PIN, .pin = pin, .level = level});
}

bool vp_get_pin(const vp_session *session, vp_pin pin)
{
    return vp_board_pin(&session->board, pin);
}

void vp_make_gesture(vp_session *session, vp_gesture gesture)
{
    send(session, (vp_event){VP_EVENT_TOUCH, .gesture = gesture});
}

void vp_wait(vp_session *session, vp_time duration)
{
    send(session,
         (vp_event){VP_EVENT_WAIT, .duration = VP_MAX(0, VP_MIN(duration, VP_TIME_LIMIT))});
}

vp_time vp_now(const vp_session *session)
{
    return session->board.chip.now;
}
