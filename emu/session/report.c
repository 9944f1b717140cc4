/* --report: docs/ci.md describes the fields. */
#include "session/session.h"

#include <cJSON.h>
#include <stdlib.h>

enum { FORMAT = 1 };

static cJSON *add_entry(cJSON *list)
{
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddItemToArray(list, entry);
    return entry;
}

static void fill_finding(cJSON *entry, const vp_finding *finding)
{
    cJSON_AddStringToObject(entry, "id", finding->id);
    cJSON_AddStringToObject(entry, "severity",
                            vp_word_at(VP_SEVERITY_NAMES, (int)finding->severity).text);
    cJSON_AddNumberToObject(entry, "time", (double)finding->time / VP_SECOND);
    cJSON_AddStringToObject(entry, "where", finding->where);
    cJSON_AddNumberToObject(entry, "count", (double)finding->count);
    cJSON_AddStringToObject(entry, "message", finding->message);
    cJSON_AddStringToObject(entry, "fix", finding->fix);
}

static void fill_verdict(cJSON *entry, const vp_verdict *verdict)
{
    cJSON_AddBoolToObject(entry, "match", verdict->passed);
    cJSON_AddNumberToObject(entry, "pixels", verdict->pixels);
    cJSON_AddStringToObject(entry, "explanation", verdict->explanation);
    cJSON *repair = cJSON_AddArrayToObject(entry, "repair");
    for (int i = 0; verdict->repair && i < verdict->repair->count; i++) {
        const vp_edit *edit = &verdict->repair->edits[i];
        cJSON *item = add_entry(repair);
        cJSON_AddStringToObject(item, "where", vp_origin_label(edit->origin).text);
        cJSON_AddStringToObject(item, "sent", edit->sent);
        cJSON_AddStringToObject(item, "send", edit->send);
        if (!*edit->sent)
            cJSON_AddStringToObject(item, "side", edit->after ? "after" : "before");
    }
}

static void add_verdicts(cJSON *root, const vp_session *session)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < session->verdict_count; i++) {
        const vp_verdict *verdict = &session->verdicts[i];
        if (verdict->is_picture && verdict->origin.unit == VP_AT_LINE && !verdict->origin.number) {
            fill_verdict(cJSON_AddObjectToObject(root, "compare"), verdict);
            continue;
        }
        cJSON *entry = add_entry(list);
        cJSON_AddStringToObject(entry, "name", verdict->name);
        cJSON_AddStringToObject(entry, "where", vp_origin_label(verdict->origin).text);
        fill_verdict(entry, verdict);
    }
    cJSON_AddItemToObject(root, "expectations", list);
}

bool vp_write_report(const vp_session *session, const char *path, vp_error *error)
{
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", FORMAT);
    cJSON_AddStringToObject(root, "panel", session->panel.name.text);
    cJSON_AddBoolToObject(root, "panel_inferred", session->panel_is_guessed);
    cJSON_AddBoolToObject(root, "init_assumed", session->after_init);
    cJSON_AddNumberToObject(root, "frames", (double)session->frames.count);
    cJSON_AddNumberToObject(root, "duration", (double)session->board.chip.now / VP_SECOND);
    cJSON *findings = cJSON_AddArrayToObject(root, "findings");
    for (int i = 0; i < session->findings.count; i++)
        fill_finding(add_entry(findings), &session->findings.items[i].finding);
    add_verdicts(root, session);
    char *text = cJSON_Print(root);
    cJSON_Delete(root);
    vp_output output;
    bool sound =
        (text || VP_FAIL(error, "%s: out of memory", path)) && vp_output_open(&output, path, error);
    if (sound)
        fprintf(output.file, "%s\n", text);
    free(text);
    return sound && vp_output_commit(&output, error);
}
