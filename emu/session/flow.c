#include "session/flow.h"

#include "base/memory.h"
#include "session/picture_requests.h"
#include "session/session.h"
#include "session/startup.h"
#include "session/state.h"

/* How much traffic is held back to infer the panel from. ENOUGH_DATA is more than a frame of any
 * panel. For a live source, LEAST_DATA and then a pause are enough. */
enum { ENOUGH_DATA = 10000, LEAST_DATA = 192, HELD_LIMIT = 4 << 20 };
#define PAUSE_AFTER_FRAME (20 * VP_MS)

static vp_time now_of(const vp_session *session)
{
    return vp_module_now(&session->module);
}

/* A live run has nothing to wait for after its scenario, unless an output or a window does. */
static void on_scenario_finished(vp_session *session)
{
    const vp_settings *settings = &session->settings;
    char *const *text = settings->text;
    bool has_later_output = text[VP_TEXT_PNG] || text[VP_TEXT_EXPECT] || text[VP_TEXT_GIF] ||
                            text[VP_TEXT_FRAMES] || text[VP_TEXT_RECORD];
    if (!session->run.is_live || session->observer.take ||
        (has_later_output && settings->until != VP_NEVER))
        return;
    if (settings->at != VP_NEVER && !session->final_picture)
        session->settings.until = VP_MIN(settings->until, settings->at);
    else
        vp_session_stop(session);
}

static void on_frame(void *context, const vp_board *board, vp_time time)
{
    vp_session *session = context;
    vp_checks_frame(session->checks, board);
    if (session->animation)
        vp_animation_on_frame(session->animation, time);
    if (session->scenario && vp_scenario_on_frame(session->scenario, time))
        on_scenario_finished(session);
}

void vp_session_settle(vp_session *session)
{
    vp_error error;
    if (!session->module.is_provisional || !session->started)
        return;
    vp_time now = now_of(session);
    bool was_over = session->over;
    session->module.frames.finished = on_frame;
    session->module.frames.context = session;
    if (!vp_start_for_held_traffic(session, &error))
        vp_session_fail(session, &error);

    vp_host host = session->host; /* it has already seen the outputs up to now */
    session->host = (vp_host){host.context, .drive = host.drive};
    session->over = vp_session_has_failed(session);
    for (size_t i = 0; i < session->held.count; i++) {
        vp_event event = vp_tape_at(&session->held, i);
        vp_session_take(session, &event);
    }
    if (session->run.is_live)
        vp_session_wait_until(session, now);
    session->over |= was_over;
    session->host = host;
    vp_tape_free(&session->held);
}

vp_time vp_session_next_mark(const vp_session *session)
{
    vp_time mark = VP_NEVER;
    if (session->module.is_provisional && !session->run.is_live)
        return mark;
    if (session->module.is_provisional && session->held_data >= LEAST_DATA &&
        session->module.board.chip.reg[VP_REG_ON])
        mark = session->held_until + PAUSE_AFTER_FRAME;
    if (!session->final_picture)
        mark = VP_MIN(mark, session->settings.at);
    for (vp_pin pin = VP_PIN_FR; pin <= VP_PIN_IRQ; pin++)
        if (session->host.follows[pin])
            mark = VP_MIN(mark, vp_board_next_change(&session->module.board, pin));
    if (session->scenario)
        mark = VP_MIN(mark, vp_scenario_due(session->scenario));
    if (session->animation)
        mark = VP_MIN(mark, vp_animation_due(session->animation));
    return VP_MIN(mark, session->settings.until);
}

static void observe(vp_session *session, const vp_event *event)
{
    if (session->observer.take && !session->module.is_provisional)
        session->observer.take(session->observer.context, &session->module.board, event);
}

static void tell_host(vp_session *session)
{
    if (session->host.outputs_may_have_changed)
        session->host.outputs_may_have_changed(session->host.context);
}

static void reach_mark(vp_session *session, vp_time mark)
{
    bool animates = session->animation && vp_animation_due(session->animation) <= mark;
    vp_frames_idle(&session->module.frames, &session->module.board, mark);
    vp_board_advance(&session->module.board, mark, &session->module.watchers);
    if (mark >= session->settings.at ||
        (session->held_data >= LEAST_DATA && mark >= session->held_until + PAUSE_AFTER_FRAME))
        vp_session_settle(session);
    if (animates)
        vp_animation_on_time(session->animation, mark);
    if (mark >= session->settings.at && !session->final_picture)
        vp_session_take_final_picture(session);
    if (session->scenario && vp_scenario_run(session->scenario))
        on_scenario_finished(session);
    tell_host(session);
    if (mark >= session->settings.until)
        vp_session_stop(session);
}

static vp_answer apply(vp_session *session, const vp_event *event)
{
    vp_answer answer = {.bytes = session->answer};
    bool is_transfer = vp_event_is_transfer(event);
    vp_frames_idle(&session->module.frames, &session->module.board,
                   is_transfer ? event->time : event->end);
    session->module.board.fr_is_known |= session->host.follows[VP_PIN_FR];
    observe(session, event);
    vp_board_take(&session->module.board, event, &session->module.watchers, &answer);
    tell_host(session);
    if (session->module.is_provisional)
        return answer;
    vp_module_count(&session->module, event, answer.target);
    if (session->animation && answer.target == VP_TO_DISPLAY)
        vp_animation_on_traffic(session->animation);
    vp_transcript_add(&session->transcript, &session->module, event, answer);
    if (event->must_match)
        vp_expect_answer(&session->expectations, event, answer);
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
            if (session->module.is_provisional)
                vp_tape_add(&session->held, &part);
            apply(session, &part);
            event.bytes += part.count;
            event.count -= part.count;
            event.continues = true;
        }
        reach_mark(session, VP_MAX(mark, now_of(session)));
        vp_board_stamp(&session->module.board, &event);
    }
    if (session->over)
        return (vp_answer){.bytes = session->answer};
    if (session->module.is_provisional && session->run.is_live && event.kind != VP_EVENT_WAIT)
        vp_tape_add(&session->held, &event);
    return apply(session, &event);
}

static bool needs_the_real_panel(const vp_session *session, const vp_event *event)
{
    const vp_settings *settings = &session->settings;
    bool may_begin_late = settings->start == VP_START_AUTO
                              ? session->from_capture
                              : settings->start == VP_START_RUNNING && !session->run.is_live;
    if (event->kind >= VP_EVENT_SCREENSHOT || vp_tape_memory(&session->held) > HELD_LIMIT)
        return true;
    if (settings->text[VP_TEXT_PANEL] && !may_begin_late)
        return true;
    bool asks_touch = vp_event_is_i2c(event) && (vp_touch_port_of(event->address, false) ||
                                                 vp_touch_port_of(event->address, true));
    if (session->run.is_live && session->held_data >= LEAST_DATA &&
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
    vp_board_stamp(&session->module.board, event);
    if (event->end <= VP_TIME_LIMIT)
        return true;
    vp_set_error(&error, "the emulated time passes the limit of 100 years; shorten the waits");
    return vp_session_fail(session, &error);
}

static void obey(vp_session *session, const vp_event *event)
{
    vp_error error;
    if (event->kind == VP_EVENT_SCREENSHOT) {
        vp_session_screenshot(session, event->text);
    } else if (event->kind == VP_EVENT_EXPECT) {
        vp_session_expect_line(session, event);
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
    if (event->kind == VP_EVENT_START_RUNNING && session->module.is_provisional &&
        !session->held.count) {
        if (session->settings.start == VP_START_AUTO)
            session->settings.start = VP_START_RUNNING;
        return (vp_answer){.bytes = session->answer};
    }
    if (session->module.is_provisional && needs_the_real_panel(session, event))
        vp_session_settle(session);
    if (!session->started || session->over || !stamp(session, &stamped))
        return (vp_answer){.bytes = session->answer};
    /* A file's events are held without times, because "wait fr" depends on the panel. */
    if (session->module.is_provisional && !session->run.is_live)
        vp_tape_add(&session->held, event);
    if (session->module.is_provisional)
        count_held(session, &stamped);
    if (event->kind < VP_EVENT_SCREENSHOT)
        return play(session, stamped);
    obey(session, event);
    return (vp_answer){.bytes = session->answer};
}

void vp_session_wait_until(vp_session *session, vp_time time)
{
    vp_time now = now_of(session);
    vp_session_take(session,
                    &(vp_event){.kind = VP_EVENT_WAIT, .time = now, .end = VP_MAX(now, time)});
}

void vp_session_set_host(vp_session *session, vp_host host)
{
    bool starts_scenario = !session->run.is_live && session->scenario;
    session->run.is_live = true;
    session->host = host;
    if (starts_scenario) /* it may press a button before the host starts */
        vp_session_wait_until(session, 0);
}

bool vp_session_has_planned_end(const vp_session *session)
{
    return session->settings.until != VP_NEVER ||
           (session->scenario && vp_scenario_due(session->scenario) != VP_NEVER);
}

bool vp_session_probe(vp_session *session, uint8_t address, bool may_strap)
{
    vp_board *board = &session->module.board;
    if (session->settings.text[VP_TEXT_PANEL] ||
        (session->held_data && vp_touch_port_of(address, false)))
        vp_session_settle(session);
    if (!board->address && vp_board_may_own(board, address))
        board->address = session->settings.address = may_strap ? address : board->addresses[0];
    return vp_board_target(board, &(vp_event){VP_EVENT_I2C_WRITE, .address = address}) !=
           VP_TO_NOBODY;
}

static void settle_for_scenario(void *session)
{
    vp_session_settle(session);
}

static void perform_for_scenario(void *context, const vp_event *line)
{
    vp_session *session = context;
    vp_event stamped = *line;
    if (line->kind == VP_EVENT_GPIO || line->kind == VP_EVENT_SERIAL ||
        line->kind == VP_EVENT_DEVICE) {
        if (session->host.drive)
            session->host.drive(session->host.context, line);
        return;
    }
    vp_session_settle(session);
    if (line->kind == VP_EVENT_SCREENSHOT)
        vp_session_screenshot(session, line->text);
    else if (!vp_session_has_failed(session) && stamp(session, &stamped))
        apply(session, &stamped);
}

static void fail_for_scenario(void *session, const vp_error *error)
{
    vp_session_fail(session, error);
}

vp_scenario_hooks vp_session_scenario_hooks(vp_session *session)
{
    return (vp_scenario_hooks){session, settle_for_scenario, perform_for_scenario,
                               fail_for_scenario};
}
