#include "session/outcome.h"

#include <string.h>

static size_t count_pictures(const vp_expectations *list)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->items[i].is_picture;
    return count;
}

bool vp_finding_fails(const vp_run_facts *run, const vp_finding *finding)
{
    if (strcmp(finding->id, vp_finding_id(VP_WRONG_PIXELS)) == 0)
        return false; /* its expectation fails already */
    int least = run->settings->fail_on;
    if (least == VP_UNSET)
        least = count_pictures(run->expectations) ? VP_ERROR : VP_FAIL_NEVER;
    return (int)finding->severity >= least;
}

static const vp_finding *first_failing_finding(const vp_run_facts *run)
{
    for (int i = 0; i < run->findings->count; i++)
        if (vp_finding_fails(run, &run->findings->items[i].finding))
            return &run->findings->items[i].finding;
    return NULL;
}

static const char *first_with_result(const vp_expectations *list, vp_result result)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].result == result)
            return list->items[i].name;
    return NULL;
}

static bool asks_for_verdict(const vp_run_facts *run)
{
    const vp_settings *settings = run->settings;
    return settings->text[VP_TEXT_EXPECT] || settings->text[VP_TEXT_JUNIT] ||
           run->expectations->count || run->requires_verdict ||
           (settings->fail_on != VP_UNSET && settings->fail_on != VP_FAIL_NEVER);
}

VP_PRINTF(4)
static vp_outcome end(vp_outcome outcome, vp_ending ending, vp_status status, const char *format,
                      ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(outcome.summary, sizeof outcome.summary, format, arguments);
    va_end(arguments);
    outcome.ending = ending;
    outcome.status = status;
    return outcome;
}

static vp_outcome pass(vp_outcome outcome, const vp_expectations *list)
{
    size_t pictures = count_pictures(list), matches = vp_expectations_count(list, VP_MET);
    if (!outcome.is_verdict)
        return end(outcome, VP_END_FINISHED, VP_FINE, "finished; no check was asked for");
    if (pictures > matches)
        return end(outcome, VP_END_FINISHED, VP_FINE, "passed: %zu of %zu picture%s updated",
                   pictures - matches, pictures, vp_plural(pictures));
    if (pictures)
        return end(outcome, VP_END_FINISHED, VP_FINE, "passed: %zu picture%s", pictures,
                   pictures == 1 ? " matches" : "s match");
    return end(outcome, VP_END_FINISHED, VP_FINE, "passed: no finding fails");
}

/* The first reason that holds decides, so a cause comes before its consequences. */
vp_outcome vp_decide_outcome(const vp_run_facts *run)
{
    vp_outcome outcome = {.is_verdict = asks_for_verdict(run)};
    const vp_finding *finding = first_failing_finding(run);
    const char *unmet = first_with_result(run->expectations, VP_NOT_MET);
    const char *unreached = first_with_result(run->expectations, VP_NOT_REACHED);
    int number = run->signal;

    /* With nothing to check, a signal is an ordinary way to stop a server. */
    if (number && (outcome.is_verdict || !run->is_live))
        return end(outcome, VP_END_TERMINATED, (vp_status)(VP_TERMINATED + number),
                   "failed: vpanel was terminated by signal %d (%s) before the run ended", number,
                   strsignal(number));
    if (*run->program_failure.message)
        return end(outcome, VP_END_PROGRAM_FAILED, VP_PROGRAM_FAILED, "%s",
                   run->program_failure.message);
    if (*run->failure.message)
        return end(outcome, VP_END_ERROR, VP_BAD_INPUT, "%s", run->failure.message);
    if (*run->lost_traffic.message && outcome.is_verdict)
        return end(outcome, VP_END_ERROR, VP_BAD_INPUT, "failed: %s", run->lost_traffic.message);
    if (outcome.is_verdict && vp_is_unknown_controller(run->findings))
        return end(outcome, VP_END_ERROR, VP_BAD_INPUT,
                   "not checked: vpanel does not model the controller that this traffic is for; "
                   "that is no fault of the driver");
    if (outcome.is_verdict && !vp_module_has_traffic(run->module) &&
        !run->settings->disabled[vp_finding_kind_of("no-traffic")])
        return end(outcome, VP_END_NO_TRAFFIC, VP_DIFFERS,
                   "failed: no traffic reached the display, so nothing was checked");
    if (unmet)
        return end(outcome, VP_END_MISMATCH, VP_DIFFERS, "failed: '%s' does not hold", unmet);
    if (unreached)
        return end(outcome, VP_END_CUT_SHORT, VP_DIFFERS, "failed: the run ended before '%s'",
                   unreached);
    if (finding)
        return end(outcome, VP_END_FINDING, VP_DIFFERS, "failed: the finding %s is %s", finding->id,
                   finding->severity == VP_ERROR ? "an error" : "a warning");
    return pass(outcome, run->expectations);
}

bool vp_outcome_needs_own_entry(const vp_outcome *outcome)
{
    return outcome->ending != VP_END_FINISHED && outcome->ending != VP_END_MISMATCH &&
           outcome->ending != VP_END_CUT_SHORT && outcome->ending != VP_END_FINDING;
}
