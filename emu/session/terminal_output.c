#include "session/terminal_output.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* In a workflow command, these characters would end the text or start another command. */
static void put_escaped(FILE *file, const char *text, bool is_property)
{
    for (; *text; text++)
        if (strchr(is_property ? "%\r\n:," : "%\r\n", *text))
            fprintf(file, "%%%02X", *text);
        else
            fputc(iscntrl((unsigned char)*text) ? '?' : *text, file);
}

static void annotate(FILE *file, vp_severity severity, const char *source, vp_origin origin,
                     const char *title, const char *message)
{
    const char *actions = getenv("GITHUB_ACTIONS");
    if (!file || !actions || strcmp(actions, "true") != 0)
        return;
    fprintf(file, "::%s ", vp_word_at("notice|warning|error", (int)severity).text);
    if (source) {
        vp_error name;
        vp_set_error(&name, "%s", source);
        fputs("file=", file);
        put_escaped(file, name.message, true);
        fputc(',', file);
    }
    if (source && origin.unit == VP_AT_LINE && origin.number)
        fprintf(file, "line=%" PRId64 ",", origin.number);
    fputs("title=", file);
    put_escaped(file, title, true);
    fputs("::", file);
    put_escaped(file, message, false);
    fputc('\n', file);
}

static void print_place(FILE *file, const char *source, vp_origin origin)
{
    vp_error name;
    vp_set_error(&name, "%s", source ? source : "vpanel");
    /* A line that starts with a colon could be a workflow command. */
    fprintf(file, "%s%s:", name.message[strspn(name.message, " ")] == ':' ? "./" : "",
            name.message);
    if (origin.unit == VP_AT_LINE && origin.number)
        fprintf(file, "%" PRId64 ":", origin.number);
    else if (origin.unit != VP_AT_LINE)
        fprintf(file, " %s:", vp_origin_label(origin).text);
}

static void print_finding(FILE *results, FILE *diagnostics, const vp_run_facts *run,
                          const vp_finding_entry *entry)
{
    const vp_finding *finding = &entry->finding;
    char text[1000] = "";
    vp_append(text, sizeof text, "%s", finding->message);
    if (finding->count > 1)
        vp_append(text, sizeof text, " (%" PRIu64 " times)", finding->count);
    vp_append(text, sizeof text, " [%s]", finding->id);
    if (!entry->is_consequence)
        vp_append(text, sizeof text, "\n  fix%s: %s",
                  entry->proved || finding->severity == VP_NOTE ? "" : " (not proved)",
                  finding->fix);
    if (diagnostics && entry->is_consequence) {
        fprintf(diagnostics, "  %s, %s: %s\n", entry->proved ? "consequence" : "likely consequence",
                finding->where, text);
    } else if (diagnostics) {
        print_place(diagnostics, run->source, entry->location.origin);
        fprintf(diagnostics, " %s: %s\n",
                vp_word_at(VP_SEVERITY_NAMES, (int)finding->severity).text, text);
    }
    if (!entry->is_consequence)
        annotate(results, vp_finding_fails(run, finding) ? VP_ERROR : finding->severity,
                 run->is_live ? NULL : run->source, entry->location.origin, finding->id, text);
}

static void print_expectation(FILE *file, const vp_run_facts *run,
                              const vp_expectation *expectation)
{
    vp_statement stated = expectation->stated;
    const char *source = stated.in_scenario ? run->settings->text[VP_TEXT_SCRIPT] : run->source;
    char text[1600];
    vp_describe_expectation(expectation, text, sizeof text);
    print_place(file, source, stated.origin);
    fprintf(file, " %s: %s\n", expectation->name, text);
    if (!vp_expectation_passed(expectation))
        annotate(file, VP_ERROR, run->is_live && !stated.in_scenario ? NULL : source, stated.origin,
                 expectation->name, text);
}

void vp_print_results(FILE *results, FILE *diagnostics, const vp_run_facts *run)
{
    for (int i = 0; i < run->findings->count; i++)
        print_finding(results, diagnostics, run, &run->findings->items[i]);
    for (size_t i = 0; results && i < run->expectations->count; i++)
        print_expectation(results, run, &run->expectations->items[i]);
}

void vp_annotate_outcome(FILE *results, const vp_outcome *outcome)
{
    if (vp_outcome_needs_own_entry(outcome))
        annotate(results, VP_ERROR, NULL, (vp_origin){0}, "vpanel", outcome->summary);
}
