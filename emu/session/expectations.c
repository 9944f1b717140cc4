#include "session/expectations.h"

#include "base/memory.h"
#include "base/units.h"
#include "checks/mismatch.h"
#include "checks/weighing.h"

#include <stdlib.h>
#include <string.h>

/* Later mismatches most likely have the same cause as the first, and each search takes time. */
enum { MOST_REPAIRS = 3, MOST_WRONG_ANSWERS = 10, EDITS_SHOWN = 4 };

vp_expectation *vp_expectation_add(vp_expectations *list, vp_statement stated, vp_result result,
                                   const char *format, ...)
{
    list->items = vp_grow(list->items, &list->capacity, list->count + 1, sizeof(vp_expectation));
    vp_expectation *added = &list->items[list->count++];
    *added = (vp_expectation){.stated = stated, .result = result};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(added->name, sizeof added->name, format, arguments);
    va_end(arguments);
    vp_make_printable(added->name);
    return added;
}

size_t vp_expectations_count(const vp_expectations *list, vp_result result)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->items[i].result == result;
    return count;
}

void vp_expectations_mark_updated(vp_expectations *list, bool updated)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].result == VP_UPDATED || list->items[i].result == VP_NOT_UPDATED)
            list->items[i].result = updated ? VP_UPDATED : VP_NOT_UPDATED;
}

static void diagnose(vp_expectations *list, const vp_expected *expected, const vp_picture *actual,
                     vp_expectation *failed)
{
    const vp_module *module = list->module;
    char *text = failed->explanation;
    size_t size = sizeof failed->explanation;
    vp_explain_mismatch(expected, actual, &module->panel, &module->board.chip, text, size);
    if (expected->is_shaded)
        vp_append(text, size, "; the file is not in the levels look: %s", VP_LEVELS_ADVICE);
    bool is_garbled = vp_findings_get(list->findings, VP_UNDERSAMPLED) ||
                      vp_is_unknown_controller(list->findings);
    if (!module->first_board || module->watchers.scan || is_garbled ||
        vp_expectations_count(list, VP_NOT_MET) > MOST_REPAIRS)
        return;
    vp_history history = {module->first_board, &module->history, vp_module_now(module)};
    vp_label other;

    if (vp_find_fitting_panel(&history, &module->panel, expected, &other))
        vp_append(text, size,
                  "; the traffic fits another panel: it gives the expected picture on --panel %s",
                  other.text);
    failed->diagnosis = vp_alloc(sizeof(vp_diagnosis));
    vp_diagnose(&history, &module->panel, expected, failed->diagnosis);
}

bool vp_expectations_read(const vp_expectations *list, const char *path, vp_expected *expected,
                          vp_error *error)
{
    const vp_picture *updated = vp_pending_find(&list->updates, path);
    const vp_tolerance *tolerance = &list->settings->tolerance;
    return updated ? vp_expected_set(expected, updated, tolerance, error)
                   : vp_expected_read(expected, path, &list->module->panel, tolerance, error);
}

/* One file cannot hold two pictures, so only its first expectation may update it. */
static bool wants_update(const vp_expectations *list, const vp_expectation *added)
{
    bool is_line_of_listing =
        added->stated.origin.number && list->settings->format != VP_LIST_NOTHING;
    for (const vp_expectation *earlier = list->items; earlier < added; earlier++)
        if (earlier->result != VP_NOT_REACHED && strcmp(earlier->name, added->name) == 0)
            return false;
    return list->settings->update && !is_line_of_listing;
}

static bool plan_update(vp_expectations *list, const char *path, vp_error *error)
{
    vp_file_role role = {VP_USE_OUTPUT, VP_EXPECTED_FILE.user};
    if (!vp_picture_may_replace(path, "--update", error))
        return false;
    if (!vp_files_allow(list->files, path, role, error))
        return VP_FAIL(error, "%s: --update would overwrite this input; choose another name", path);
    vp_pending_add(&list->updates, path, list->module);
    return true;
}

static void keep_for_showing(vp_expectations *list, const vp_expected *expected,
                             const vp_picture *actual)
{
    list->shown = list->count - 1;
    list->diff_shows_mismatch = list->items[list->shown].result != VP_MET;
    vp_image_free(&list->diff);
    if (list->settings->text[VP_TEXT_DIFF])
        list->diff = vp_draw_difference(expected, actual);
    if (list->keeps_expected && !list->expected)
        list->expected = vp_reserve(sizeof *expected);
    if (list->expected)
        *list->expected = *expected;
}

vp_expectation *vp_expect_picture(vp_expectations *list, const char *path, vp_statement stated,
                                  vp_error *error)
{
    vp_expected expected;
    vp_picture actual;
    vp_expectation *added = vp_expectation_add(list, stated, VP_NOT_MET, "expect %s", path);
    added->is_picture = true;
    vp_module_picture(list->module, &actual);
    added->time = vp_module_now(list->module);
    added->is_blank = vp_is_uniform(&actual);
    bool readable = vp_expectations_read(list, path, &expected, error);
    if (readable) {
        added->pixels = vp_count_differences(&expected, &actual);
        added->result = added->pixels <= expected.pixels ? VP_MET : VP_NOT_MET;
    }
    if (readable && !list->diff_shows_mismatch)
        keep_for_showing(list, &expected, &actual);
    bool usable = readable;
    if (added->result != VP_MET && wants_update(list, added)) {
        added->result = VP_NOT_UPDATED;
        usable = plan_update(list, path, error);
    } else if (added->result != VP_MET && readable) {
        diagnose(list, &expected, &actual, added);
    }
    list->count -= !usable;
    return usable ? added : NULL;
}

void vp_expect_answer(vp_expectations *list, const vp_event *read, vp_answer answer)
{
    const vp_module *module = list->module;
    bool is_ours =
        answer.target != VP_TO_NOBODY || !vp_event_is_i2c(read) ||
        vp_board_may_own(&module->board, read->address) ||
        (vp_panel_controller(&module->panel)->has_touch &&
         (vp_touch_port_of(read->address, false) || vp_touch_port_of(read->address, true)));
    bool agrees =
        answer.target != VP_TO_NOBODY && memcmp(read->bytes, answer.bytes, read->count) == 0;
    if (!is_ours || agrees || vp_expectations_count(list, VP_NOT_MET) >= MOST_WRONG_ANSWERS)
        return;
    vp_expectation *added =
        vp_expectation_add(list, (vp_statement){read->origin}, VP_NOT_MET, "read");
    vp_label given = answer.target == VP_TO_NOBODY ? vp_label_of("no acknowledge")
                                                   : vp_hex(answer.bytes, read->count);
    snprintf(added->explanation, sizeof added->explanation,
             "the script expects %s, and the chip gives %s", vp_hex(read->bytes, read->count).text,
             given.text);
}

void vp_expect_not_reached(vp_expectations *list, const vp_event *line, bool in_scenario)
{
    const char *verb = line->kind == VP_EVENT_WAIT_FRAME   ? "wait frame"
                       : line->kind == VP_EVENT_SCREENSHOT ? "screenshot "
                                                           : "expect ";
    vp_expectation *added =
        vp_expectation_add(list, (vp_statement){line->origin, in_scenario}, VP_NOT_REACHED, "%s%s",
                           verb, line->text ? line->text : "");
    added->is_picture = line->kind == VP_EVENT_EXPECT || line->kind == VP_EVENT_WAIT_MATCH;
    snprintf(added->explanation, sizeof added->explanation, "not reached: the run ended at %s",
             vp_time_label(vp_module_now(list->module)).text);
}

void vp_expectations_amend_findings(const vp_expectations *list)
{
    const vp_expectation *matched = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const vp_expectation *item = &list->items[i];
        /* Blank glass matches a blank picture whatever is wrong with the driver. */
        if (item->is_picture && item->result == VP_MET && !item->is_blank)
            matched = item;
        if (item->diagnosis && item->diagnosis->pixels.finding.id)
            vp_add_wrong_pixels(list->findings, &item->diagnosis->pixels);
    }
    if (matched && !vp_expectations_count(list, VP_NOT_MET))
        vp_accept_picture(list->findings, matched->time);
}

static void append_edit(vp_source_lines *sources, const vp_repair_step *edit, char *text,
                        size_t size)
{
    vp_error where = vp_place_text(vp_source_of(sources, edit->fault), edit->location.origin);
    if (edit->kind != VP_EDIT_COMMANDS)
        vp_append(where.message, sizeof where.message, ", %s at offset %zu",
                  edit->kind == VP_EDIT_PIXELS ? "data" : "control byte", edit->location.offset);
    if (!*edit->sent)
        vp_append(text, size, "add %s %s %s", edit->send, edit->after ? "after" : "before",
                  where.message);
    else if (!*edit->send)
        vp_append(text, size, "%s: leave out %s", where.message, edit->sent);
    else
        vp_append(text, size, "%s: send %s instead of %s", where.message, edit->send, edit->sent);
}

void vp_describe_expectation(const vp_expectations *list, const vp_expectation *expectation,
                             char *text, size_t size)
{
    int pixels = expectation->pixels;
    text[0] = '\0';
    if (expectation->result == VP_UPDATED)
        vp_append(text, size, "updated");
    else if (expectation->result == VP_NOT_UPDATED)
        vp_append(text, size, "not updated, because the run did not pass");
    else if (expectation->result == VP_MET)
        vp_append(text, size, "matches%s", pixels ? " within the tolerance" : "");
    else if (pixels)
        vp_append(text, size, "%d pixel%s differ%s: ", pixels, vp_plural((uint64_t)pixels),
                  pixels == 1 ? "s" : "");
    vp_append(text, size, "%s", expectation->explanation);
    int count = expectation->diagnosis ? expectation->diagnosis->repair.count : 0;
    for (int i = 0; i < count && i < EDITS_SHOWN; i++) {
        vp_append(text, size, "\n  repair: ");
        append_edit(list->sources, &expectation->diagnosis->repair.steps[i], text, size);
    }
    if (count > EDITS_SHOWN)
        vp_append(text, size, "\n  repair: and likewise in %d more places", count - EDITS_SHOWN);
}

void vp_expectations_free(vp_expectations *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].diagnosis);
    free(list->items);
    vp_pending_free(&list->updates);
    vp_image_free(&list->diff);
    free(list->expected);
}
