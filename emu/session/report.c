#include "session/report.h"

#include <cJSON.h>
#include <stdlib.h>

enum { FORMAT = 1 };

static cJSON *add_entry(cJSON *list)
{
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddItemToArray(list, entry);
    return entry;
}

static void fill_source_line(cJSON *object, const vp_source_line *line)
{
    if (line->line) {
        cJSON_AddStringToObject(object, "file", line->file);
        cJSON_AddNumberToObject(object, "line", line->line);
    }
    if (*line->function)
        cJSON_AddStringToObject(object, "function", line->function);
}

static void add_source(cJSON *entry, const vp_expectations *list, const vp_source_place *source)
{
    if (!source || !source->chain.count)
        return;
    fill_source_line(cJSON_AddObjectToObject(entry, "source"), &source->line);
    cJSON *calls = list->settings->call_chain ? cJSON_AddArrayToObject(entry, "calls") : NULL;
    for (int i = 0; calls && i < source->chain.count; i++)
        fill_source_line(add_entry(calls), &source->chain.calls[i]);
}

static void fill_finding(cJSON *entry, const vp_expectations *list, const vp_finding_entry *found)
{
    const vp_finding *finding = &found->finding;
    cJSON_AddStringToObject(entry, "id", finding->id);
    cJSON_AddStringToObject(entry, "severity",
                            vp_word_at(VP_SEVERITY_NAMES, (int)finding->severity).text);
    cJSON_AddNumberToObject(entry, "time", (double)finding->time / VP_SECOND);
    cJSON_AddStringToObject(entry, "where", finding->where);
    cJSON_AddNumberToObject(entry, "count", (double)finding->count);
    cJSON_AddStringToObject(entry, "message", finding->message);
    cJSON_AddStringToObject(entry, "fix", finding->fix);
    add_source(entry, list, vp_source_of_finding(list->sources, found));
    cJSON_AddBoolToObject(entry, "proved", found->proved);
    if (found->is_consequence)
        cJSON_AddStringToObject(entry, "cause", vp_finding_id(found->cause.kind));
}

static void fill_expectation(cJSON *entry, const vp_expectations *list,
                             const vp_expectation *expectation)
{
    cJSON_AddBoolToObject(entry, "match", vp_expectation_passed(expectation));
    cJSON_AddNumberToObject(entry, "pixels",
                            expectation->result == VP_UPDATED ? 0 : expectation->pixels);
    cJSON_AddStringToObject(entry, "explanation", expectation->explanation);
    cJSON *repair = cJSON_AddArrayToObject(entry, "repair");
    for (int i = 0; expectation->diagnosis && i < expectation->diagnosis->repair.count; i++) {
        const vp_repair_step *edit = &expectation->diagnosis->repair.steps[i];
        cJSON *item = add_entry(repair);
        cJSON_AddStringToObject(item, "where", vp_origin_label(edit->location.origin).text);
        add_source(item, list, vp_source_of(list->sources, edit->fault));
        cJSON_AddStringToObject(item, "sent", edit->sent);
        cJSON_AddStringToObject(item, "send", edit->send);
        if (!*edit->sent)
            cJSON_AddStringToObject(item, "side", edit->after ? "after" : "before");
        if (edit->kind != VP_EDIT_COMMANDS) {
            cJSON_AddStringToObject(item, "kind",
                                    edit->kind == VP_EDIT_PIXELS ? "data" : "control-byte");
            cJSON_AddNumberToObject(item, "offset", (double)edit->location.offset);
        }
    }
}

static void add_expectations(cJSON *root, const vp_expectations *expectations)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < expectations->count; i++) {
        const vp_expectation *expectation = &expectations->items[i];
        vp_origin origin = expectation->stated.origin;
        if (expectation->is_picture && origin.unit == VP_AT_LINE && !origin.number) {
            fill_expectation(cJSON_AddObjectToObject(root, "compare"), expectations, expectation);
            continue;
        }
        cJSON *entry = add_entry(list);
        cJSON_AddStringToObject(entry, "name", expectation->name);
        cJSON_AddStringToObject(entry, "where", vp_origin_label(origin).text);
        fill_expectation(entry, expectations, expectation);
    }
    cJSON_AddItemToObject(root, "expectations", list);
}

void vp_write_report(FILE *file, const vp_run_facts *run, const vp_outcome *outcome)
{
    const vp_module *module = run->module;
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "format", FORMAT);
    cJSON_AddNumberToObject(root, "status", outcome->status);
    cJSON_AddStringToObject(root, "ending", vp_word_at(VP_ENDING_NAMES, (int)outcome->ending).text);
    cJSON_AddStringToObject(root, "summary", outcome->summary);
    if (*run->program.text)
        cJSON_AddStringToObject(root, "program", run->program.text);
    cJSON_AddStringToObject(root, "panel", module->panel.name.text);
    cJSON_AddBoolToObject(root, "panel_inferred", module->panel_is_guessed);
    cJSON_AddBoolToObject(root, "init_assumed", module->init_is_assumed);
    cJSON_AddNumberToObject(root, "frames", (double)module->frames.count);
    cJSON_AddNumberToObject(root, "duration", (double)vp_module_now(module) / VP_SECOND);
    cJSON *findings = cJSON_AddArrayToObject(root, "findings");
    for (int i = 0; i < run->findings->count; i++)
        fill_finding(add_entry(findings), run->expectations, &run->findings->items[i]);
    add_expectations(root, run->expectations);
    char *text = cJSON_Print(root);
    cJSON_Delete(root);
    fprintf(file, "%s\n", text ? text : "");
    free(text);
}
