#include "checks/findings.h"

#include "base/embedded.h"

#include <stdlib.h>
#include <string.h>

extern const vp_embedded vp_manual_files[];

static const struct row {
    vp_finding_kind kind;
    const char *id;
    unsigned properties;
} table[VP_FINDING_KINDS] = {
#define ROW(kind, id, properties) {kind, id, properties},
    VP_FINDING_TABLE(ROW)};

static const struct row *row_of(vp_finding_kind kind)
{
    const struct row *row = table;
    while (row->kind != kind)
        row++;
    return row;
}

int vp_finding_kind_of(const char *id)
{
    for (const struct row *row = table; row < table + VP_FINDING_KINDS; row++)
        if (vp_same_word(id, row->id))
            return row->kind;
    return -1;
}

vp_finding *vp_add_finding(vp_findings *findings, vp_finding_kind kind, int key,
                           vp_severity severity, vp_location location)
{
    if (findings->disabled[kind])
        return NULL;
    vp_noted *item = NULL;
    for (int i = 0, of_kind = 0; i < findings->count && !item; i++)
        if (findings->items[i].kind == kind &&
            (findings->items[i].key == key || ++of_kind == VP_FINDINGS_A_KIND))
            item = &findings->items[i];
    uint64_t count = item ? ++item->finding.count : 1;
    if (item && item->finding.severity >= severity)
        return NULL;
    if (!item)
        item = &findings->items[findings->count++];
    *item =
        (vp_noted){{row_of(kind)->id, severity, location.time, count}, kind, key, location.origin};
    snprintf(item->finding.where, sizeof item->finding.where, "%s",
             vp_origin_label(location.origin).text);
    return &item->finding;
}

void vp_set_message(vp_finding *finding, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (finding)
        vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
}

void vp_set_fix(vp_finding *finding, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (finding)
        vsnprintf(finding->fix, sizeof finding->fix, format, arguments);
    va_end(arguments);
}

vp_finding *vp_findings_get(vp_findings *findings, vp_finding_kind kind)
{
    for (int i = 0; i < findings->count; i++)
        if (findings->items[i].kind == kind)
            return &findings->items[i].finding;
    return NULL;
}

bool vp_has_error(vp_findings *findings, vp_finding_kind kind)
{
    for (const vp_noted *item = findings->items; item < findings->items + findings->count; item++)
        if (item->kind == kind && item->finding.severity == VP_ERROR)
            return true;
    return false;
}

bool vp_has_error_in(const vp_findings *findings, unsigned groups)
{
    for (const vp_noted *item = findings->items; item < findings->items + findings->count; item++)
        if (row_of(item->kind)->properties & groups && item->finding.severity == VP_ERROR)
            return true;
    return false;
}

void vp_escalate(vp_findings *findings, unsigned property, vp_severity from)
{
    for (vp_noted *item = findings->items; item < findings->items + findings->count; item++)
        if (row_of(item->kind)->properties & property && item->finding.severity >= from)
            item->finding.severity = VP_ERROR;
}

void vp_drop_groups(vp_findings *findings, unsigned groups)
{
    for (const struct row *row = table; row < table + VP_FINDING_KINDS; row++)
        if (row->properties & groups)
            vp_findings_drop(findings, row->kind);
}

void vp_findings_drop(vp_findings *findings, vp_finding_kind kind)
{
    int kept = 0;
    for (int i = 0; i < findings->count; i++)
        if (findings->items[i].kind != kind)
            findings->items[kept++] = findings->items[i];
    findings->count = kept;
}

static int compare(const void *first, const void *second)
{
    const vp_noted *a = first, *b = second;
    if (a->finding.severity != b->finding.severity)
        return (int)b->finding.severity - (int)a->finding.severity;
    if (a->kind != b->kind)
        return (int)(row_of(a->kind) - row_of(b->kind));
    return a->finding.time == b->finding.time  ? a->key - b->key
           : a->finding.time < b->finding.time ? -1
                                               : 1;
}

void vp_findings_sort(vp_findings *findings)
{
    qsort(findings->items, (size_t)findings->count, sizeof(vp_noted), compare);
}

/* The text under the manual's heading for an id. */
static const char *entry_of(const char *id, int *length)
{
    vp_label heading = vp_label_of("\n### %s\n\n", id);
    const char *start = strstr(vp_manual_files->text, heading.text);
    start = start ? start + strlen(heading.text) : "";
    const char *end = strstr(start, "\n#");
    *length = (int)(end ? (size_t)(end - start) : strlen(start));
    return start;
}

bool vp_explain(const char *id, FILE *file)
{
    int wanted = id ? vp_finding_kind_of(id) : -1, length;
    for (const struct row *row = table; row < table + VP_FINDING_KINDS; row++) {
        const char *entry = entry_of(row->id, &length);
        if (!id)
            fprintf(file, "%-26s %.*s\n", row->id, (int)strcspn(entry, "\n"), entry);
        else if ((int)row->kind == wanted)
            fprintf(file, "%s\n\n%.*s", row->id, length, entry);
    }
    return !id || wanted >= 0;
}
