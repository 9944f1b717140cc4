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
    const char *path;
    vp_expectations *expectations;
    const vp_module *module;
    vp_scenario_hooks hooks;
    step *steps;
    size_t count, capacity, next;
    bool is_running; /* a step may move time on, and that must not start the next step */
    bool waiting;    /* the next step is a wait, and has begun */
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

static const char *picture_path(const vp_scenario *scenario, const vp_event *event,
                                char path[PATH_MAX])
{
    return vp_locate(event->text, scenario->path, path, PATH_MAX);
}

static bool add_file(const vp_scenario *scenario, const vp_event *event, vp_error *error)
{
    char path[PATH_MAX];
    vp_expectations *expectations = scenario->expectations;
    if (event->kind == VP_EVENT_SCREENSHOT && expectations->settings->format == VP_LIST_NOTHING)
        return vp_files_add(expectations->files, event->text, VP_SCREENSHOT_FILE, error);
    return (event->kind != VP_EVENT_EXPECT && event->kind != VP_EVENT_WAIT_MATCH) ||
           vp_files_add(expectations->files, picture_path(scenario, event, path), VP_EXPECTED_FILE,
                        error);
}

static bool read_steps(vp_scenario *scenario, vp_input *input, vp_error *warning, vp_error *error)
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
        vp_script_check_end(input, line, warning);
        added->line = vp_copy_text(line);
        if (!vp_script_parse(added->line, &added->event, error) ||
            !add_file(scenario, &added->event, error))
            return vp_input_blame_line(input, error);
        added->event.origin = (vp_origin){VP_AT_LINE, (int64_t)input->line};
        if (added->event.kind == VP_EVENT_NOTHING)
            free(scenario->steps[--scenario->count].line);
    }
    return false;
}

vp_scenario *vp_scenario_load(const char *path, vp_expectations *expectations,
                              vp_scenario_hooks hooks, vp_error *warning, vp_error *error)
{
    vp_input input;
    if (!vp_input_open(&input, path, error))
        return NULL;
    vp_input_as_text(&input);
    vp_scenario *scenario = vp_alloc(sizeof *scenario);
    *scenario = (vp_scenario){path, expectations, expectations->module, hooks};
    bool read = read_steps(scenario, &input, warning, error);
    vp_input_close(&input);
    if (read)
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

vp_time vp_scenario_due(const vp_scenario *scenario)
{
    const vp_module *module = scenario->module;
    const vp_event *event = scenario->is_running ? NULL : next_event(scenario);
    if (!event || !scenario->waiting)
        return event ? vp_module_now(module) : VP_NEVER;
    vp_time due = scenario->deadline;
    if (looks_at_the_glass(event))
        due = VP_MIN(due, vp_frames_deadline(&module->frames, &module->board));
    if (event->kind == VP_EVENT_WAIT_MATCH)
        due = VP_MIN(due, vp_chip_next_animation(&module->board.chip));
    return due;
}

static vp_expectation *expect(vp_scenario *scenario, const vp_event *event)
{
    char path[PATH_MAX];
    vp_error error;
    scenario->hooks.settle(scenario->hooks.context);
    vp_expectation *added =
        vp_expect_picture(scenario->expectations, picture_path(scenario, event, path),
                          (vp_statement){event->origin, true}, &error);
    if (!added)
        scenario->hooks.fail(scenario->hooks.context, &error);
    return added;
}

/* Under --update, a missing picture never matches, so the glass at the time-out is kept. */
static bool glass_matches(vp_scenario *scenario, const vp_event *event)
{
    vp_picture picture;
    char path[PATH_MAX];
    if (scenario->module->is_provisional)
        return false;
    if (!scenario->wanted) {
        scenario->wanted = vp_alloc(sizeof(vp_expected));
        if (!vp_expectations_read(scenario->expectations, picture_path(scenario, event, path),
                                  scenario->wanted, &(vp_error){0})) {
            scenario->wanted->pixels = -1;
            return !scenario->expectations->settings->update;
        }
    }
    vp_module_picture(scenario->module, &picture);
    return vp_matches(scenario->wanted, &picture);
}

static bool wait_is_over(vp_scenario *scenario, const vp_event *event)
{
    if (!scenario->waiting) {
        vp_event timed = *event;
        timed.kind = event->kind == VP_EVENT_WAIT_FR ? VP_EVENT_WAIT_FR : VP_EVENT_WAIT;
        vp_board_stamp(&scenario->module->board, &timed);
        scenario->waiting = true;
        scenario->since = timed.time;
        scenario->deadline = VP_MIN(timed.end, VP_TIME_LIMIT);
        scenario->frames_left = event->count;
    }
    bool late = vp_module_now(scenario->module) >= scenario->deadline;
    vp_label limit = late ? vp_time_label(event->duration) : (vp_label){""};
    if (event->kind == VP_EVENT_WAIT_FRAME && late && scenario->frames_left) {
        vp_expectation *failed = vp_expectation_add(
            scenario->expectations, (vp_statement){event->origin, true}, VP_NOT_MET, "wait frame");
        vp_append(failed->explanation, sizeof failed->explanation, "timed out after %s, %zu short",
                  limit.text, scenario->frames_left);
    }
    if (event->kind != VP_EVENT_WAIT_MATCH)
        return late || (event->kind == VP_EVENT_WAIT_FRAME && !scenario->frames_left);
    if (!late && !glass_matches(scenario, event))
        return false;
    vp_expectation *added = expect(scenario, event);
    if (added && added->result == VP_NOT_MET)
        vp_append(added->explanation, sizeof added->explanation, " (timed out after %s)",
                  limit.text);
    return true;
}

/* False while the step waits. */
static bool do_step(vp_scenario *scenario, const vp_event *event)
{
    switch (event->kind) {
    case VP_EVENT_WAIT:
    case VP_EVENT_WAIT_FR:
    case VP_EVENT_WAIT_FRAME:
    case VP_EVENT_WAIT_MATCH: return wait_is_over(scenario, event);
    case VP_EVENT_EXPECT: expect(scenario, event); break;
    default: scenario->hooks.perform(scenario->hooks.context, event);
    }
    return true;
}

static bool run_steps(vp_scenario *scenario, bool only_looking)
{
    const vp_event *event, *done = NULL;
    scenario->is_running = true;
    while ((event = next_event(scenario)) && (!only_looking || looks_at_the_glass(event)) &&
           do_step(scenario, event)) {
        done = event;
        scenario->next++;
        scenario->waiting = false;
        free(scenario->wanted);
        scenario->wanted = NULL;
    }
    scenario->is_running = false;
    return done && !event && (done->kind == VP_EVENT_WAIT || looks_at_the_glass(done));
}

bool vp_scenario_run(vp_scenario *scenario)
{
    return !scenario->is_running && run_steps(scenario, false);
}

bool vp_scenario_on_frame(vp_scenario *scenario, vp_time time)
{
    if (scenario->is_running || !scenario->waiting)
        return false;
    if (scenario->frames_left && time >= scenario->since)
        scenario->frames_left--;
    return run_steps(scenario, true);
}

void vp_scenario_abandon(vp_scenario *scenario)
{
    for (const vp_event *event; (event = next_event(scenario)); scenario->next++)
        if (looks_at_the_glass(event))
            vp_expect_not_reached(scenario->expectations, event, true);
}
