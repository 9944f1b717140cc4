/* What goes with a finding: its source line, a trial of its fix, and the expected picture. */
#include "base/input.h"
#include "base/memory.h"
#include "inspect/inspector.h"
#include "session/inspection.h"

#include <string.h>

static const vp_finding_entry *entry_at(const vp_inspector *inspector, int index)
{
    const vp_findings *findings = inspector->shown_findings;
    return findings && index >= 0 && index < findings->count ? &findings->items[index] : NULL;
}

static int index_of_fix(const vp_inspector *inspector, vp_finding_key key)
{
    int at = 0;
    while (at < inspector->fix_count &&
           (inspector->fixes[at].kind != key.kind || inspector->fixes[at].number != key.number))
        at++;
    return at;
}

static void read_line(const vp_source_line *place, char *text, size_t size)
{
    vp_input input;
    char *line = "";
    *text = '\0';
    if (!place->line || !vp_input_open(&input, place->file, &(vp_error){0}))
        return;
    vp_input_as_text(&input);
    while (input.seekable && line && (int)input.line < place->line)
        if (!vp_input_line(&input, &line, &(vp_error){0}))
            line = NULL;
    snprintf(text, size, "%s", line && input.seekable ? vp_trim(line) : "");
    for (char *tab; (tab = strchr(text, '\t'));)
        *tab = ' ';
    vp_make_printable(text);
    vp_input_close(&input);
}

bool vp_inspect_finding_details(vp_inspector *inspector, int index, vp_finding_details *details)
{
    const vp_finding_entry *entry = entry_at(inspector, index);
    vp_finding_details *last = &inspector->last_details;
    if (!entry)
        return false;
    vp_source_line source = vp_session_source_line(inspector->session, entry);
    if (source.line != last->source.line || strcmp(source.file, last->source.file) != 0)
        read_line(&source, last->code, sizeof last->code);
    last->source = source;
    last->can_try = entry->proved && !entry->is_consequence;
    last->is_tried = index_of_fix(inspector, entry->key) < inspector->fix_count;
    *details = *last;
    return true;
}

void vp_inspect_toggle_fix(vp_inspector *inspector, int index)
{
    const vp_finding_entry *entry = entry_at(inspector, index);
    if (!entry)
        return;
    int at = index_of_fix(inspector, entry->key);
    if (at < inspector->fix_count)
        inspector->fixes[at] = inspector->fixes[--inspector->fix_count];
    else if (at < (int)VP_COUNT(inspector->fixes))
        inspector->fixes[inspector->fix_count++] = entry->key;
    if (inspector->fix_count)
        vp_session_try_fixes(inspector->session, inspector->fixes, inspector->fix_count,
                             &inspector->fixed_glass);
}

int vp_inspect_tried_fixes(const vp_inspector *inspector)
{
    return inspector->fix_count;
}

void vp_inspect_end_fixes(vp_inspector *inspector)
{
    inspector->fix_count = 0;
}

bool vp_inspect_expected(vp_inspector *inspector, vp_comparison *comparison)
{
    const vp_expected *expected =
        vp_session_expected(inspector->session, comparison->result, sizeof comparison->result);
    vp_picture *actual = &inspector->compared;
    if (!expected)
        return false;
    if (inspector->fix_count)
        *actual = inspector->fixed_glass.picture;
    else
        vp_panel_picture(&inspector->module->panel, vp_inspector_chip(inspector), actual);
    comparison->width = actual->width;
    comparison->height = actual->height;
    comparison->pixels = vp_count_differences(expected, actual);
    inspector->expected = expected;
    return true;
}

vp_image vp_inspect_comparison(vp_inspector *inspector, bool difference, int scale)
{
    return vp_draw_comparison_part(inspector->expected, &inspector->compared, difference,
                                   VP_MAX(1, VP_MIN(scale, VP_MAX_SCALE)));
}
