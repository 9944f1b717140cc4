/* --junit: a case for each expectation, and for each finding that fails. */
#include "session/session.h"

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

static void describe_finding(const vp_finding *finding, char *text, size_t size)
{
    snprintf(text, size, "%s: %s: %s [%s]\n  fix: %s\n", finding->where,
             vp_word_at(VP_SEVERITY_NAMES, (int)finding->severity).text, finding->message,
             finding->id, finding->fix);
}

static void put_cases(FILE *file, const vp_session *session, const char *suite,
                      int failing_findings)
{
    char text[1200], name[400];
    for (size_t i = 0; i < session->verdict_count; i++) {
        const vp_verdict *verdict = &session->verdicts[i];
        vp_describe_verdict(verdict, text, sizeof text);
        snprintf(name, sizeof name, verdict->origin.number ? "%s (%s)" : "%s", verdict->name,
                 vp_origin_label(verdict->origin).text);
        put_case(file, suite, name, verdict->passed ? NULL : text);
    }
    for (int i = 0; i < failing_findings; i++) {
        const vp_finding *finding = vp_finding_at(session, i);
        describe_finding(finding, text, sizeof text);
        put_case(file, suite, vp_label_of("%s (%s)", finding->id, finding->where).text, text);
    }
    if (!session->verdict_count && !failing_findings)
        put_case(file, suite, "findings", NULL);
    fputs("    <system-out>", file);
    for (int i = failing_findings; i < session->findings.count; i++) {
        describe_finding(vp_finding_at(session, i), text, sizeof text);
        put_text(file, text);
    }
    fputs("</system-out>\n", file);
}

bool vp_write_junit(const vp_session *session, const char *path, vp_error *error)
{
    vp_output output;
    if (!vp_output_open(&output, path, error))
        return false;
    int failing_findings = 0;
    while (failing_findings < session->findings.count &&
           vp_finding_fails(session, vp_finding_at(session, failing_findings)))
        failing_findings++;
    size_t cases = session->verdict_count + (size_t)failing_findings,
           failures = (size_t)failing_findings;
    for (size_t i = 0; i < session->verdict_count; i++)
        failures += !session->verdicts[i].passed;
    vp_error suite;
    vp_set_error(&suite, "%s", session->source ? session->source : "vpanel");
    vp_label counts =
        vp_label_of(" tests=\"%zu\" failures=\"%zu\" errors=\"0\"", cases ? cases : 1, failures);
    fprintf(output.file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites%s>\n  <testsuite",
            counts.text);
    put_attribute(output.file, "name", suite.message);
    fprintf(output.file, "%s>\n", counts.text);
    put_cases(output.file, session, suite.message, failing_findings);
    fputs("  </testsuite>\n</testsuites>\n", output.file);
    return vp_output_commit(&output, error);
}
