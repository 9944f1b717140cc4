/* Events through the board, and all that falls due between and within them. */
#include "base/memory.h"
#include "controllers/timing.h"
#include "session/scenario.h"
#include "session/session.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* More than a frame of any panel; a live source is judged at its first pause after pixels. */
enum { ENOUGH_DATA = 10000, LEAST_DATA = 192, HELD_LIMIT = 4 << 20, HISTORY_LIMIT = 16 << 20 };
#define TELLING_PAUSE (20 * VP_MS)

/* A change may miss the scan in progress, and is whole in the one after it. */
enum { SCANS_TO_SETTLE = 2 };

static vp_time now_of(const vp_session *session)
{
    return session->board.chip.now;
}

static void film(vp_session *session, vp_time time, bool only_if_changed)
{
    vp_picture picture;
    vp_session_picture(session, &picture);
    bool same = session->filmed->width &&
                memcmp(picture.level, session->filmed->level, vp_picture_size(&picture)) == 0;
    if (only_if_changed && same)
        return;
    *session->filmed = picture;
    session->film_is_full = !vp_film_add(session->film, &session->board.chip, &picture, time);
    if (session->film_is_full)
        vp_session_say(
            session, "the animation stops at the limit of %d pictures; choose a part with --until",
            VP_FILM_LIMIT);
}

static bool is_filming(const vp_session *session)
{
    return session->film && !session->film_is_full;
}

void vp_session_frame_finished(void *context, const vp_board *board, vp_time time)
{
    vp_session *session = context;
    vp_checks_frame(session->checks, board);
    if (is_filming(session) && !session->watchers.scan)
        film(session, time, false);
    if (session->scenario)
        vp_scenario_frame(session, time);
}

static vp_time next_film_time(const vp_session *session)
{
    const vp_chip *chip = &session->board.chip;
    if (!is_filming(session) || !session->frames.any_data)
        return VP_NEVER;
    vp_time next = vp_chip_next_animation(chip);
    if (session->scans_to_film && chip->reg[VP_REG_ON]) {
        vp_time scanned = chip->frame_start + chip->timing.scan - 1;
        next = VP_MIN(next, scanned > chip->now ? scanned : scanned + vp_chip_frame_period(chip));
    }
    return next;
}

vp_time vp_session_next_mark(const vp_session *session)
{
    vp_time mark = VP_NEVER;
    if (session->holding && !session->live)
        return mark;
    if (session->holding && session->held_data >= LEAST_DATA && session->board.chip.reg[VP_REG_ON])
        mark = session->held_until + TELLING_PAUSE;
    if (!session->has_picture)
        mark = VP_MIN(mark, session->settings.at);
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++)
        if (session->host.follows[pin])
            mark = VP_MIN(mark, vp_board_next_change(&session->board, pin));
    if (session->scenario)
        mark = VP_MIN(mark, vp_scenario_due(session));
    if (session->film)
        mark = VP_MIN(mark, next_film_time(session));
    return VP_MIN(mark, session->settings.until);
}

static void observe(vp_session *session, const vp_event *event)
{
    if (session->observer.take && !session->holding)
        session->observer.take(session->observer.context, &session->board, event);
}

static void tell_host(vp_session *session)
{
    if (session->host.outputs_may_have_changed)
        session->host.outputs_may_have_changed(session->host.context);
}

static void reach_mark(vp_session *session, vp_time mark)
{
    bool films = session->film && next_film_time(session) <= mark;
    vp_frames_idle(&session->frames, &session->board, mark);
    vp_board_advance(&session->board, mark, &session->watchers);
    if (session->holding &&
        (mark >= session->settings.at ||
         (session->held_data >= LEAST_DATA && mark >= session->held_until + TELLING_PAUSE)))
        vp_session_settle(session);
    if (films && is_filming(session)) {
        film(session, mark, session->scans_to_film > 0);
        session->scans_to_film -= session->scans_to_film > 0;
    }
    if (mark >= session->settings.at && !session->has_picture)
        vp_session_take_picture(session);
    if (session->scenario)
        vp_scenario_run(session);
    tell_host(session);
    if (mark >= session->settings.until)
        session->over = session->cut_short = true;
}

static void keep_history(vp_session *session, const vp_event *event)
{
    if (event->kind > VP_EVENT_RESET)
        return;
    vp_tape_add(&session->history, event);
    if (vp_tape_memory(&session->history) > HISTORY_LIMIT) {
        vp_tape_free(&session->history);
        free(session->first_board);
        session->first_board = NULL;
    }
}

static void write_out(vp_session *session, vp_event event, vp_answer answer)
{
    /* A plain listing of SPI without D/C reads as commands; only one chip can tell them apart. */
    if (event.kind == VP_EVENT_SPI && !vp_panel_controller(&session->panel)->three_wire_runs)
        event.kind = VP_EVENT_COMMAND;
    if (session->lister)
        vp_script_writer_add(session->lister, &event);
    if (vp_event_is_read(&event) && answer.target != VP_TO_NOBODY && !event.must_match)
        event.bytes = answer.bytes;
    if (vp_event_is_i2c(&event) && session->board.i2c.refused) /* a script has no NACKs */
        event = (vp_event){VP_EVENT_WAIT, event.time, event.end};
    if (session->recorder)
        vp_script_writer_add(session->recorder, &event);
}

static vp_answer apply(vp_session *session, const vp_event *event)
{
    vp_answer answer = {.bytes = session->answer};
    bool is_transfer = vp_event_is_transfer(event);
    vp_frames_idle(&session->frames, &session->board, is_transfer ? event->time : event->end);
    session->board.fr_is_known |= session->host.follows[VP_PIN_FR];
    observe(session, event);
    vp_board_take(&session->board, event, &session->watchers, &answer);
    tell_host(session);
    if (session->holding)
        return answer;
    if (answer.target == VP_TO_DISPLAY) {
        *(event->kind == VP_EVENT_SPI ? &session->bare_spi_bytes : &session->sound_bytes) +=
            event->count;
        session->scans_to_film = session->watchers.scan ? SCANS_TO_SETTLE : 0;
    }
    if (session->first_board)
        keep_history(session, event);
    if (session->lister || session->recorder)
        write_out(session, *event, answer);
    if (event->must_match)
        vp_session_check_answer(session, event, answer);
    return answer;
}

/* Holds the event back if the panel is not settled, and stops at each mark on the way. */
static vp_answer play(vp_session *session, vp_event event)
{
    bool is_wait = event.kind == VP_EVENT_WAIT || event.kind == VP_EVENT_WAIT_FR;
    for (vp_time mark;
         !session->over && (mark = vp_session_next_mark(session)) < event.end + is_wait;) {
        if (vp_event_is_read(&event) && mark > event.time)
            break;
        vp_event part = vp_event_until(&event, mark);
        if (vp_event_is_transfer(&part) && part.count) {
            if (session->holding)
                vp_tape_add(&session->held, &part);
            apply(session, &part);
            event.bytes += part.count;
            event.count -= part.count;
            event.continues = true;
        }
        reach_mark(session, VP_MAX(mark, now_of(session)));
        vp_board_stamp(&session->board, &event);
    }
    if (session->over)
        return (vp_answer){.bytes = session->answer};
    if (session->holding && session->live && event.kind != VP_EVENT_WAIT)
        vp_tape_add(&session->held, &event);
    return apply(session, &event);
}

static bool needs_the_real_panel(const vp_session *session, const vp_event *event)
{
    const vp_settings *settings = &session->settings;
    bool may_begin_late = settings->start == VP_START_AUTO
                              ? session->from_capture
                              : settings->start == VP_START_RUNNING && !session->live;
    if (event->kind >= VP_EVENT_SCREENSHOT || vp_tape_memory(&session->held) > HELD_LIMIT)
        return true;
    if (settings->text[VP_TEXT_PANEL] && !may_begin_late)
        return true;
    bool asks_touch = vp_event_is_i2c(event) && (vp_touch_port_of(event->address, false) ||
                                                 vp_touch_port_of(event->address, true));
    if (session->live && session->held_data >= LEAST_DATA &&
        (asks_touch || event->kind == VP_EVENT_WAIT_FR || event->kind == VP_EVENT_TOUCH))
        return true;
    return session->held_data >= (settings->text[VP_TEXT_PANEL] ? ENOUGH_DATA / 4 : ENOUGH_DATA);
}

static void count_held(vp_session *session, const vp_event *event)
{
    bool i2c_data = event->kind == VP_EVENT_I2C_WRITE && event->count &&
                    (event->address | 3) == 0x3F &&
                    (event->continues || event->bytes[0] & VP_CONTROL_DC);
    if (event->kind == VP_EVENT_DATA || event->kind == VP_EVENT_SPI || i2c_data)
        session->held_data += event->count;
    if (vp_event_is_transfer(event))
        session->held_until = event->end;
}

static bool stamp(vp_session *session, vp_event *event)
{
    vp_error error;
    vp_board_stamp(&session->board, event);
    if (event->end <= VP_TIME_LIMIT)
        return true;
    vp_set_error(&error, "the emulated time passes the limit of 100 years; shorten the waits");
    return vp_session_fail(session, &error);
}

static void obey(vp_session *session, const vp_event *event)
{
    char path[PATH_MAX];
    vp_error error;
    if (event->kind == VP_EVENT_SCREENSHOT) {
        vp_session_screenshot(session, event->text);
    } else if (event->kind == VP_EVENT_EXPECT) {
        vp_session_expect(session, vp_locate(event->text, session->source, path, sizeof path),
                          event->origin);
    } else if (event->kind != VP_EVENT_NOTHING) {
        vp_set_error(&error,
                     event->kind == VP_EVENT_START_RUNNING
                         ? "'start running' has to come before all traffic"
                         : "only a scenario can do this; put the line in a file for --script");
        vp_session_fail(session, &error);
    }
}

vp_answer vp_session_take(vp_session *session, const vp_event *event)
{
    vp_event stamped = *event;
    if (event->kind == VP_EVENT_START_RUNNING && session->holding && !session->held.count) {
        if (session->settings.start == VP_START_AUTO)
            session->settings.start = VP_START_RUNNING;
        return (vp_answer){.bytes = session->answer};
    }
    if (session->holding && needs_the_real_panel(session, event))
        vp_session_settle(session);
    if (!session->started || session->over || !stamp(session, &stamped))
        return (vp_answer){.bytes = session->answer};
    /* A file's events keep their lack of times: "wait fr" depends on the panel. */
    if (session->holding && !session->live)
        vp_tape_add(&session->held, event);
    if (session->holding)
        count_held(session, &stamped);
    if (event->kind < VP_EVENT_SCREENSHOT)
        return play(session, stamped);
    obey(session, event);
    return (vp_answer){.bytes = session->answer};
}

void vp_session_inject(vp_session *session, const vp_event *event)
{
    vp_event stamped = *event;
    vp_session_settle(session);
    if (stamp(session, &stamped))
        apply(session, &stamped);
}

void vp_session_wait_until(vp_session *session, vp_time time)
{
    vp_time now = now_of(session);
    vp_session_take(session,
                    &(vp_event){.kind = VP_EVENT_WAIT, .time = now, .end = VP_MAX(now, time)});
}
