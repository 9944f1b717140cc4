#include "checks/findings.h"

#include "base/embedded.h"
#include "base/memory.h"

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

const char *vp_finding_id(vp_finding_kind kind)
{
    return row_of(kind)->id;
}

bool vp_kind_has(vp_finding_kind kind, unsigned properties)
{
    return row_of(kind)->properties & properties;
}

bool vp_kind_precedes(vp_finding_kind first, vp_finding_kind second)
{
    return row_of(first) < row_of(second);
}

vp_findings *vp_findings_new(const bool *disabled)
{
    vp_findings *findings = vp_reserve(sizeof *findings);
    findings->disabled = disabled;
    findings->count = 0;
    findings->latest = NULL;
    return findings;
}

void vp_findings_copy(vp_findings *to, const vp_findings *from)
{
    to->disabled = from->disabled;
    to->count = from->count;
    to->latest = NULL;
    memcpy(to->items, from->items, (size_t)from->count * sizeof(vp_finding_entry));
}

vp_finding *vp_add_finding(vp_findings *findings, vp_finding_key key, vp_severity severity,
                           vp_location location)
{
    vp_finding_entry *entry = findings->latest = NULL;
    if (findings->disabled[key.kind])
        return NULL;
    for (int i = 0, of_kind = 0; i < findings->count && !entry; i++)
        if (findings->items[i].key.kind == key.kind &&
            (findings->items[i].key.number == key.number || ++of_kind == VP_FINDINGS_A_KIND))
            entry = &findings->items[i];
    uint64_t count = entry ? ++entry->finding.count : 1;
    findings->latest = entry ? entry : &findings->items[findings->count++];
    if (entry && entry->finding.severity >= severity)
        return NULL;
    entry = findings->latest;
    *entry = (vp_finding_entry){
        {vp_finding_id(key.kind), severity, location.time, count}, key, location, location};
    snprintf(entry->finding.where, sizeof entry->finding.where, "%s",
             vp_origin_label(location.origin).text);
    return &entry->finding;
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

void vp_replace_effect(vp_finding *finding, const char *text)
{
    char *effect = strstr(finding->message, ", so ");
    if (effect)
        *effect = '\0';
    vp_append(finding->message, sizeof finding->message, "; %s", text);
}

vp_finding_entry *vp_findings_find(vp_findings *findings, vp_finding_key key)
{
    for (vp_finding_entry *entry = findings->items; entry < findings->items + findings->count;
         entry++)
        if (entry->key.kind == key.kind && entry->key.number == key.number)
            return entry;
    return NULL;
}

vp_finding_entry *vp_findings_get(vp_findings *findings, vp_finding_kind kind)
{
    for (vp_finding_entry *entry = findings->items; entry < findings->items + findings->count;
         entry++)
        if (entry->key.kind == kind)
            return entry;
    return NULL;
}

bool vp_is_unknown_controller(const vp_findings *findings)
{
    return findings->count && findings->items[0].key.kind == VP_UNKNOWN_CONTROLLER;
}

bool vp_suspects_picture(const vp_finding_entry *entry)
{
    vp_severity severity = entry->finding.severity;
    bool is_serious_warning = severity == VP_WARNING && entry->has_edit && !entry->is_common;
    return (severity == VP_ERROR || is_serious_warning) && vp_kind_has(entry->key.kind, VP_PICTURE);
}

bool vp_picture_is_suspect(const vp_findings *findings)
{
    for (int i = 0; i < findings->count; i++)
        if (vp_suspects_picture(&findings->items[i]))
            return true;
    return false;
}

void vp_findings_remove(vp_findings *findings, vp_finding_entry *entry)
{
    memmove(entry, entry + 1,
            (size_t)(findings->items + --findings->count - entry) * sizeof *entry);
    findings->latest = NULL;
}

static int by_kind(const void *first, const void *second)
{
    const vp_finding_entry *a = first, *b = second;
    if (a->key.kind != b->key.kind)
        return vp_kind_precedes(a->key.kind, b->key.kind) ? -1 : 1;
    if (a->location.position != b->location.position && !a->is_hunch && !b->is_hunch)
        return a->location.position < b->location.position ? -1 : 1;
    return a->is_hunch != b->is_hunch ? a->is_hunch - b->is_hunch : a->key.number - b->key.number;
}

void vp_findings_sort_by_kind(vp_findings *findings)
{
    qsort(findings->items, (size_t)findings->count, sizeof(vp_finding_entry), by_kind);
}

void vp_findings_sort(vp_findings *findings)
{
    vp_findings_sort_by_kind(findings);
    vp_findings *old = vp_findings_new(NULL);
    vp_findings_copy(old, findings);
    const vp_finding_entry *end = old->items + old->count;
    findings->count = 0;
    for (int severity = VP_ERROR; severity >= VP_NOTE; severity--)
        for (const vp_finding_entry *entry = old->items; entry < end; entry++) {
            if ((int)entry->finding.severity != severity || entry->is_consequence)
                continue;
            findings->items[findings->count++] = *entry;
            for (const vp_finding_entry *other = old->items; other < end; other++)
                if (other->is_consequence && vp_findings_find(old, other->cause) == entry)
                    findings->items[findings->count++] = *other;
        }
    free(old);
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
