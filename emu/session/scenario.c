#include "session/scenario.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/units.h"
#include "bus/script.h"
#include "controllers/timing.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { STEP_LIMIT = 100000 };

typedef struct {
    vp_event event;
    char *line; /* that the event points into */
} step;

struct vp_scenario {
    step *steps;
    size_t count, capacity, next;
    bool waiting; /* the next step is a wait, and has begun */
    vp_time since, deadline;
    size_t frames_left;
    vp_expected *wanted;
};

void vp_scenario_free(vp_scenario *scenario)
{
    if (!scenario)
        return;
    for (size_t i = 0; i < scenario->count; i++)
        free(scenario->steps[i].line);
    free(scenario->steps);
    free(scenario->wanted);
    free(scenario);
}

static bool read_steps(vp_scenario *scenario, vp_input *input, vp_error *error)
{
    char *line;
    while (vp_input_line(input, &line, error)) {
        if (!line)
            return true;
        if (scenario->count == STEP_LIMIT)
            return VP_FAIL_AT_LINE(
                input, error, "the scenario is past the limit of %d steps; split it", STEP_LIMIT);
        scenario->steps =
            vp_grow(scenario->steps, &scenario->capacity, scenario->count + 1, sizeof(step));
        step *added = &scenario->steps[scenario->count++];
        added->line = vp_copy_text(line);
        if (!vp_script_parse(added->line, &added->event, error))
            return vp_input_blame_line(input, error);
        added->event.origin = (vp_origin){VP_AT_LINE, (int64_t)input->line};
        if (added->event.kind == VP_EVENT_NOTHING)
            free(scenario->steps[--scenario->count].line);
    }
    return false;
}

vp_scenario *vp_scenario_load(const char *path, vp_error *error)
{
    vp_input input;
    if (!vp_input_open(&input, path, error))
        return NULL;
    vp_input_as_text(&input);
    vp_scenario *scenario = vp_alloc(sizeof *scenario);
    bool sound = read_steps(scenario, &input, error);
    vp_input_close(&input);
    if (sound)
        return scenario;
    vp_scenario_free(scenario);
    return NULL;
}

static const vp_event *next_event(const vp_scenario *scenario)
{
    return scenario->next < scenario->count ? &scenario->steps[scenario->next].event : NULL;
}

static bool looks_at_the_glass(const vp_event *event)
{
    return event->kind == VP_EVENT_SCREENSHOT || event->kind == VP_EVENT_EXPECT ||
           event->kind == VP_EVENT_WAIT_FRAME || event->kind == VP_EVENT_WAIT_MATCH;
}

vp_time vp_scenario_due(const vp_session *session)
{
    const vp_scenario *scenario = session->scenario;
    const vp_event *event = next_event(scenario);
    if (!event || !scenario->waiting)
        return event ? session->board.chip.now : VP_NEVER;
    vp_time due = scenario->deadline;
    if (looks_at_the_glass(event))
        due = VP_MIN(due, vp_frames_deadline(&session->frames, &session->board));
    if (event->kind == VP_EVENT_WAIT_MATCH)
        due = VP_MIN(due, vp_chip_next_animation(&session->board.chip));
    return due;
}

static const char *path_of(const vp_session *session, const vp_event *event, char path[PATH_MAX])
{
    return vp_locate(event->text, session->settings.text[VP_TEXT_SCRIPT], path, PATH_MAX);
}

static vp_verdict *expect(vp_session *session, const vp_event *event)
{
    char path[PATH_MAX];
    vp_session_settle(session);
    vp_verdict *verdict = vp_session_expect(session, path_of(session, event, path), event->origin);
    if (verdict)
        verdict->in_scenario = true;
    return verdict;
}

static void fail_step(vp_session *session, const vp_event *event, const char *why)
{
    vp_verdict *verdict =
        event->kind == VP_EVENT_WAIT_FRAME
            ? vp_session_new_verdict(session, event->origin, "wait frame")
            : vp_session_new_verdict(session, event->origin, "%s %s",
                                     event->kind == VP_EVENT_SCREENSHOT ? "screenshot" : "expect",
                                     event->text);
    verdict->in_scenario = true;
    snprintf(verdict->explanation, sizeof verdict->explanation, "%s", why);
}

/* Under --update a picture that is missing never matches, and is written at the time-out. */
static bool glass_matches(vp_session *session, vp_scenario *scenario, const vp_event *event)
{
    vp_picture picture;
    char path[PATH_MAX];
    vp_error error;
    if (session->holding)
        return false;
    if (!scenario->wanted) {
        scenario->wanted = vp_alloc(sizeof(vp_expected));
        if (!vp_expected_read(scenario->wanted, path_of(session, event, path), &session->panel,
                              &session->settings.leeway, &error)) {
            scenario->wanted->pixels = -1;
            return !session->settings.update;
        }
    }
    vp_session_picture(session, &picture);
    return vp_matches(scenario->wanted, &picture);
}

static bool wait_is_over(vp_session *session, vp_scenario *scenario, const vp_event *event)
{
    if (!scenario->waiting) {
        vp_event timed = *event;
        timed.kind = event->kind == VP_EVENT_WAIT_FR ? VP_EVENT_WAIT_FR : VP_EVENT_WAIT;
        vp_board_stamp(&session->board, &timed);
        scenario->waiting = true;
        scenario->since = timed.time;
        scenario->deadline = VP_MIN(timed.end, VP_TIME_LIMIT);
        scenario->frames_left = event->count;
    }
    bool late = session->board.chip.now >= scenario->deadline;
    vp_label limit = late ? vp_time_label(event->duration) : (vp_label){""};
    if (event->kind == VP_EVENT_WAIT_FRAME && late && scenario->frames_left)
        fail_step(
            session, event,
            vp_label_of("timed out after %s, %zu short", limit.text, scenario->frames_left).text);
    if (event->kind != VP_EVENT_WAIT_MATCH)
        return late || (event->kind == VP_EVENT_WAIT_FRAME && !scenario->frames_left);
    if (!late && !glass_matches(session, scenario, event))
        return false;
    vp_verdict *verdict = expect(session, event);
    if (verdict && !verdict->passed)
        vp_append(verdict->explanation, sizeof verdict->explanation, " (timed out after %s)",
                  limit.text);
    return true;
}

static bool do_step(vp_session *session, vp_scenario *scenario, const vp_event *event)
{
    switch (event->kind) {
    case VP_EVENT_WAIT:
    case VP_EVENT_WAIT_FR:
    case VP_EVENT_WAIT_FRAME:
    case VP_EVENT_WAIT_MATCH: return wait_is_over(session, scenario, event);
    case VP_EVENT_EXPECT: expect(session, event); break;
    case VP_EVENT_SCREENSHOT:
        vp_session_settle(session);
        vp_session_screenshot(session, event->text);
        break;
    case VP_EVENT_GPIO:
    case VP_EVENT_SERIAL:
        if (session->host.drive)
            session->host.drive(session->host.context, event);
        break;
    default: vp_session_inject(session, event);
    }
    return true;
}

/* A scenario that closes by judging the glass has nothing more to wait for. */
static bool ends_the_run(const vp_session *session, const vp_scenario *scenario)
{
    char *const *text = session->settings.text;
    bool wants_more = text[VP_TEXT_PNG] || text[VP_TEXT_EXPECT] || text[VP_TEXT_GIF] ||
                      text[VP_TEXT_FRAMES] || text[VP_TEXT_RECORD];
    const vp_event *last = &scenario->steps[scenario->count - 1].event;
    return session->live && !session->observer.take &&
           (last->kind == VP_EVENT_WAIT || looks_at_the_glass(last)) &&
           !(wants_more && session->settings.until != VP_NEVER);
}

static void run_steps(vp_session *session, bool only_looking)
{
    vp_scenario *scenario = session->scenario;
    session->scenario = NULL; /* a step may move the session on, which must not start the next */
    for (const vp_event *event; !session->failed && (event = next_event(scenario)) &&
                                (!only_looking || looks_at_the_glass(event));) {
        if (!do_step(session, scenario, event))
            break;
        scenario->next++;
        scenario->waiting = false;
        free(scenario->wanted);
        scenario->wanted = NULL;
        if (scenario->next == scenario->count && ends_the_run(session, scenario))
            session->over = session->cut_short = true;
    }
    session->scenario = scenario;
}

void vp_scenario_run(vp_session *session)
{
    run_steps(session, false);
}

void vp_scenario_frame(vp_session *session, vp_time time)
{
    vp_scenario *scenario = session->scenario;
    if (!scenario->waiting)
        return;
    if (scenario->frames_left && time >= scenario->since)
        scenario->frames_left--;
    run_steps(session, true);
}

void vp_scenario_finish(vp_session *session)
{
    vp_scenario *scenario = session->scenario;
    bool cut_short = session->cut_short;
    while (!session->over && next_event(scenario))
        vp_session_wait_until(session, vp_scenario_due(session));
    session->cut_short = cut_short;
    for (const vp_event *event; (event = next_event(scenario)); scenario->next++)
        if (looks_at_the_glass(event))
            fail_step(session, event,
                      vp_label_of("not reached: the run ended at %s",
                                  vp_time_label(session->board.chip.now).text)
                          .text);
}
