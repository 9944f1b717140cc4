#include "session/junit.h"

#include <string.h>

static void put_text(FILE *file, const char *text)
{
    for (; *text; text++)
        if (strchr("&<>\"'\n", *text))
            fprintf(file, "&#%d;", *text);
        else
            fputc(*text, file);
}

static void put_attribute(FILE *file, const char *name, const char *value)
{
    fprintf(file, " %s=\"", name);
    put_text(file, value);
    fputc('"', file);
}

static void put_case(FILE *file, const char *suite, const char *name, const char *failure)
{
    fputs("    <testcase", file);
    put_attribute(file, "classname", suite);
    put_attribute(file, "name", name);
    if (!failure) {
        fputs("/>\n", file);
        return;
    }
    fputs(">\n      <failure", file);
    put_attribute(file, "message", failure);
    fputc('>', file);
    put_text(file, failure);
    fputs("</failure>\n    </testcase>\n", file);
}

static void describe_finding(const vp_run_facts *run, const vp_finding_entry *entry, char *text,
                             size_t size)
{
    const vp_finding *finding = &entry->finding;
    vp_error place = vp_place_text(vp_source_of_finding(run->expectations->sources, entry),
                                   entry->location.origin);
    snprintf(text, size, "%s: %s: %s [%s]\n  fix: %s\n", place.message,
             vp_word_at(VP_SEVERITY_NAMES, (int)finding->severity).text, finding->message,
             finding->id, finding->fix);
}

static void put_cases(FILE *file, const vp_run_facts *run, const char *suite)
{
    char text[1600], name[400];
    for (size_t i = 0; i < run->expectations->count; i++) {
        const vp_expectation *expectation = &run->expectations->items[i];
        vp_origin origin = expectation->stated.origin;
        vp_describe_expectation(run->expectations, expectation, text, sizeof text);
        snprintf(name, sizeof name, origin.number ? "%s (%s)" : "%s", expectation->name,
                 vp_origin_label(origin).text);
        put_case(file, suite, name, vp_expectation_passed(expectation) ? NULL : text);
    }
    for (int i = 0; i < run->findings->count; i++) {
        const vp_finding *finding = &run->findings->items[i].finding;
        describe_finding(run, &run->findings->items[i], text, sizeof text);
        if (vp_finding_fails(run, finding))
            put_case(file, suite, vp_label_of("%s (%s)", finding->id, finding->where).text, text);
    }
}

static void put_other_findings(FILE *file, const vp_run_facts *run)
{
    char text[1600];
    fputs("    <system-out>", file);
    for (int i = 0; i < run->findings->count; i++) {
        const vp_finding *finding = &run->findings->items[i].finding;
        describe_finding(run, &run->findings->items[i], text, sizeof text);
        if (!vp_finding_fails(run, finding))
            put_text(file, text);
    }
    fputs("</system-out>\n", file);
}

void vp_write_junit(FILE *file, const vp_run_facts *run, const vp_outcome *outcome)
{
    bool has_run_case = vp_outcome_needs_own_entry(outcome);
    size_t failures = has_run_case, passes = 0;
    for (size_t i = 0; i < run->expectations->count; i++)
        ++*(vp_expectation_passed(&run->expectations->items[i]) ? &passes : &failures);
    for (int i = 0; i < run->findings->count; i++)
        failures += vp_finding_fails(run, &run->findings->items[i].finding);
    bool is_empty = !passes && !failures;
    vp_error suite;
    vp_set_error(&suite, "%s", run->source ? run->source : "vpanel");
    vp_label counts = vp_label_of(" tests=\"%zu\" failures=\"%zu\" errors=\"0\"",
                                  passes + failures + is_empty, failures);
    fprintf(file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites%s>\n  <testsuite",
            counts.text);
    put_attribute(file, "name", suite.message);
    fprintf(file, "%s>\n", counts.text);
    if (has_run_case)
        put_case(file, suite.message, "run", outcome->summary);
    if (is_empty)
        put_case(file, suite.message, "findings", NULL);
    put_cases(file, run, suite.message);
    put_other_findings(file, run);
    fputs("  </testsuite>\n</testsuites>\n", file);
}
