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

static void print_call_chain(FILE *file, const vp_call_chain *chain)
{
    for (const vp_source_line *call = chain->calls; call < chain->calls + chain->count; call++) {
        fprintf(file, "  %s %s", call == chain->calls ? "sent in" : "called from", call->function);
        fprintf(file, call->line ? " at %s:%d\n" : "\n", call->file, call->line);
    }
}

/* Returns whether the program lacks the debug information for its line. */
static bool print_finding(FILE *results, FILE *diagnostics, const vp_run_facts *run,
                          const vp_finding_entry *entry)
{
    const vp_finding *finding = &entry->finding;
    const vp_source_place *source = vp_source_of_finding(run->expectations->sources, entry);
    bool has_line = source && source->line.line;
    const char *file = has_line ? source->line.file : run->source;
    vp_origin origin =
        has_line ? (vp_origin){VP_AT_LINE, source->line.line} : entry->location.origin;
    char text[1000] = "";
    vp_append(text, sizeof text, "%s", finding->message);
    if (finding->count > 1)
        vp_append(text, sizeof text, " (%" PRIu64 " times)", finding->count);
    vp_append(text, sizeof text, " [%s]", finding->id);
    if (entry->is_consequence) {
        if (diagnostics)
            fprintf(diagnostics, "  %s, %s: %s\n",
                    entry->proved ? "consequence" : "likely consequence",
                    vp_place_text(source, entry->location.origin).message, text);
        return false;
    }
    vp_append(text, sizeof text, "\n  fix%s: %s",
              entry->proved || finding->severity == VP_NOTE ? "" : " (not proved)", finding->fix);
    if (diagnostics) {
        print_place(diagnostics, file, origin);
        if (source && !has_line && *source->line.function)
            fprintf(diagnostics, " in %s:", source->line.function);
        fprintf(diagnostics, " %s: %s\n",
                vp_word_at(VP_SEVERITY_NAMES, (int)finding->severity).text, text);
    }
    if (diagnostics && source && run->settings->call_chain)
        print_call_chain(diagnostics, &source->chain);
    annotate(results, vp_finding_fails(run, finding) ? VP_ERROR : finding->severity,
             has_line || !run->is_live ? file : NULL, origin, finding->id, text);
    return source && !has_line && finding->severity > VP_NOTE;
}

static void print_expectation(FILE *file, const vp_run_facts *run,
                              const vp_expectation *expectation)
{
    vp_statement stated = expectation->stated;
    const char *source = stated.in_scenario ? run->settings->text[VP_TEXT_SCRIPT] : run->source;
    char text[1600];
    vp_describe_expectation(run->expectations, expectation, text, sizeof text);
    print_place(file, source, stated.origin);
    fprintf(file, " %s: %s\n", expectation->name, text);
    if (!vp_expectation_passed(expectation))
        annotate(file, VP_ERROR, run->is_live && !stated.in_scenario ? NULL : source, stated.origin,
                 expectation->name, text);
}

void vp_print_results(FILE *results, FILE *diagnostics, const vp_run_facts *run)
{
    bool lacks_lines = false;
    for (int i = 0; i < run->findings->count; i++)
        lacks_lines |= print_finding(results, diagnostics, run, &run->findings->items[i]);
    if (lacks_lines && diagnostics)
        fprintf(diagnostics, "vpanel: to get the line of your code, %s\n", vp_debug_info_advice());
    for (size_t i = 0; results && i < run->expectations->count; i++)
        print_expectation(results, run, &run->expectations->items[i]);
}

void vp_annotate_outcome(FILE *results, const vp_outcome *outcome)
{
    if (vp_outcome_needs_own_entry(outcome))
        annotate(results, VP_ERROR, NULL, (vp_origin){0}, "vpanel", outcome->summary);
}
