/* Findings and verdicts for people: as a compiler prints them, and as GitHub annotations. */
#include "session/session.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { EDITS_SHOWN = 4 };

static void append_edit(const vp_edit *edit, char *text, size_t size)
{
    vp_label where = vp_origin_label(edit->origin);
    if (!*edit->sent)
        vp_append(text, size, "add %s %s %s", edit->send, edit->after ? "after" : "before",
                  where.text);
    else if (!*edit->send)
        vp_append(text, size, "%s: leave out %s", where.text, edit->sent);
    else
        vp_append(text, size, "%s: send %s instead of %s", where.text, edit->send, edit->sent);
}

void vp_describe_verdict(const vp_verdict *verdict, char *text, size_t size)
{
    text[0] = '\0';
    if (verdict->is_picture && verdict->passed)
        vp_append(text, size,
                  verdict->updated  ? "updated"
                  : verdict->pixels ? "matches within the tolerance"
                                    : "matches");
    else if (verdict->is_picture)
        vp_append(text, size, "%d pixel%s differ%s: ", verdict->pixels,
                  vp_plural((uint64_t)verdict->pixels), verdict->pixels == 1 ? "s" : "");
    vp_append(text, size, "%s", verdict->explanation);
    int count = verdict->repair ? verdict->repair->count : 0;
    for (int i = 0; i < count && i < EDITS_SHOWN; i++) {
        vp_append(text, size, "\n  repair: ");
        append_edit(&verdict->repair->edits[i], text, size);
    }
    if (count > EDITS_SHOWN)
        vp_append(text, size, "\n  repair: and likewise in %d more places", count - EDITS_SHOWN);
}

/* In a workflow command, these characters would end the text or start another command. */
static void put_escaped(FILE *file, const char *text, bool is_property)
{
    for (; *text; text++)
        if (strchr(is_property ? "%\r\n:," : "%\r\n", *text))
            fprintf(file, "%%%02X", *text);
        else
            fputc(*text, file);
}

static void annotate(FILE *file, vp_severity severity, const char *source, vp_origin origin,
                     const char *title, const char *message)
{
    const char *actions = getenv("GITHUB_ACTIONS");
    if (!file || !actions || strcmp(actions, "true") != 0)
        return;
    fprintf(file, "::%s ", vp_word_at("notice|warning|error", (int)severity).text);
    if (source) {
        fputs("file=", file);
        put_escaped(file, source, true);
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
    /* A line that starts so would be a workflow command. */
    fprintf(file, "%s%s:", name.message[strspn(name.message, " ")] == ':' ? "./" : "",
            name.message);
    if (origin.unit == VP_AT_LINE && origin.number)
        fprintf(file, "%" PRId64 ":", origin.number);
    else if (origin.unit != VP_AT_LINE)
        fprintf(file, " %s:", vp_origin_label(origin).text);
}

static void print_finding(const vp_session *session, const vp_noted *noted, FILE *annotations)
{
    const vp_finding *finding = &noted->finding;
    char text[1000] = "";
    vp_append(text, sizeof text, "%s", finding->message);
    if (finding->count > 1)
        vp_append(text, sizeof text, " (%" PRIu64 " times)", finding->count);
    vp_append(text, sizeof text, " [%s]\n  fix: %s", finding->id, finding->fix);
    if (session->diagnostics) {
        print_place(session->diagnostics, session->source, noted->origin);
        fprintf(session->diagnostics, " %s: %s\n",
                vp_word_at(VP_SEVERITY_NAMES, (int)finding->severity).text, text);
    }
    annotate(annotations, finding->severity, session->live ? NULL : session->source, noted->origin,
             finding->id, text);
}

static bool results_are_taken(const vp_session *session)
{
    for (int text = VP_TEXT_PNG; text < VP_TEXT_COUNT; text++)
        if (session->settings.text[text] &&
            vp_word_index(session->settings.text[text], "-|/dev/stdout") >= 0)
            return true;
    return session->settings.format != VP_LIST_NOTHING;
}

FILE *vp_results_stream(const vp_session *session)
{
    return results_are_taken(session) ? session->diagnostics : session->results;
}

void vp_print_results(const vp_session *session)
{
    FILE *file = vp_results_stream(session);
    if (session->results)
        fflush(session->results);
    for (int i = 0; i < session->findings.count; i++)
        print_finding(session, &session->findings.items[i], file);
    for (size_t i = 0; file && i < session->verdict_count; i++) {
        const vp_verdict *verdict = &session->verdicts[i];
        const char *source =
            verdict->in_scenario ? session->settings.text[VP_TEXT_SCRIPT] : session->source;
        char text[1200];
        vp_describe_verdict(verdict, text, sizeof text);
        print_place(file, source, verdict->origin);
        fprintf(file, " %s: %s\n", verdict->name, text);
        if (!verdict->passed)
            annotate(file, VP_ERROR, session->live && !verdict->in_scenario ? NULL : source,
                     verdict->origin, verdict->name, text);
    }
    if (file)
        fflush(file);
}
