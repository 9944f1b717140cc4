#include "checks/weighing.h"

#include "base/memory.h"

#include <string.h>

static void make_consequence(vp_finding_entry *entry, const vp_finding_entry *cause, bool proved)
{
    entry->is_consequence = true;
    entry->cause = cause->key;
    entry->proved = proved;
    entry->finding.severity = VP_NOTE;
    vp_set_fix(&entry->finding, "fix %s at %s, which %s this", cause->finding.id,
               cause->finding.where, proved ? "causes" : "most likely causes");
}

static void apply_verdict(const vp_verdict *verdict, vp_finding_entry *entry, vp_findings *findings)
{
    const vp_finding_entry *cause =
        verdict->is_consequence ? vp_findings_find(findings, verdict->cause) : NULL;
    if (cause)
        make_consequence(entry, cause, true);
    if (!verdict->is_tried)
        return;
    entry->proved = verdict->proved;
    entry->is_hunch = false;
    if (verdict->changes_glass) {
        entry->finding.severity = VP_ERROR;
    } else if (verdict->is_harmless) {
        entry->finding.severity = VP_MIN(entry->finding.severity, VP_WARNING);
        if (strstr(entry->finding.message, ", so "))
            vp_replace_effect(&entry->finding, "the final picture is the same with the fix");
    }
}

static void settle_hunches(vp_findings *findings)
{
    bool has_error = false;
    for (vp_finding_entry *entry = findings->items; entry < vp_findings_end(findings); entry++)
        has_error |=
            entry->finding.severity == VP_ERROR &&
            (vp_kind_has(entry->key.kind, VP_PICTURE) || entry->key.kind == VP_MISSING_ARGUMENT);
    for (vp_finding_entry *entry = vp_findings_end(findings); entry-- > findings->items;)
        if (entry->is_hunch && has_error && !entry->has_edit && !entry->is_consequence)
            entry->finding.severity = VP_ERROR;
        else if (entry->is_hunch)
            vp_findings_remove(findings, entry);
}

/* Where no replay has shown the consequences of an error, the table says what they may be. */
static void assume_consequences(vp_findings *findings, const vp_finding_entry *cause)
{
    bool garbles = vp_kind_has(cause->key.kind, VP_GARBLES);
    for (vp_finding_entry *entry = vp_findings_end(findings); --entry > cause;) {
        vp_finding_kind kind = entry->key.kind;
        if (vp_kind_has(kind, VP_INDEPENDENT) || kind == cause->key.kind)
            continue;
        bool is_left_over =
            !cause->proved && !entry->is_consequence && entry->finding.severity == VP_ERROR;
        if (garbles && !vp_kind_has(kind, VP_SYMPTOM) &&
            (!cause->proved || !entry->proved || entry->is_consequence))
            vp_findings_remove(findings, entry);
        else if (is_left_over && (garbles || kind == VP_UNINITIALISED_RAM))
            make_consequence(entry, cause, false);
    }
}

/* vpanel has no advice for a chip that it does not know. Only faults of the capture stay. */
static void keep_unknown_controller(const vp_verdicts *verdicts, vp_findings *findings)
{
    vp_finding_entry *unknown = vp_findings_get(findings, VP_UNKNOWN_CONTROLLER);
    if (vp_findings_get(findings, VP_UNDERSAMPLED) || !findings->count)
        return;
    if (!unknown && verdicts->finds_unknown_controller) {
        vp_finding *added = vp_add_finding(findings, (vp_finding_key){VP_UNKNOWN_CONTROLLER},
                                           VP_WARNING, findings->items[0].location);
        vp_set_message(added, "%s", verdicts->unknown_controller.message);
        vp_set_fix(added, "%s", verdicts->unknown_controller.fix);
        unknown = findings->latest;
    }
    if (!unknown || unknown->is_consequence)
        return;
    findings->items[0] = *unknown;
    findings->count = 1;
}

/* A consequence of a consequence is listed under the first cause. */
static void link_to_first_causes(vp_findings *findings)
{
    for (vp_finding_entry *entry = vp_findings_end(findings); entry-- > findings->items;) {
        const vp_finding_entry *cause = entry;
        for (int steps = 0; cause && cause->is_consequence; steps++)
            cause = steps < findings->count ? vp_findings_find(findings, cause->cause) : NULL;
        if (!cause)
            vp_findings_remove(findings, entry);
        else if (cause != entry)
            make_consequence(entry, cause, entry->proved);
    }
}

void vp_apply_verdicts(const vp_verdicts *verdicts, vp_findings *findings)
{
    vp_findings_sort_by_kind(findings);
    for (vp_finding_entry *entry = findings->items; entry < vp_findings_end(findings); entry++)
        if (vp_verdict_index(verdicts, entry->key) < verdicts->count)
            apply_verdict(&verdicts->items[vp_verdict_index(verdicts, entry->key)], entry,
                          findings);
    settle_hunches(findings);
    keep_unknown_controller(verdicts, findings);
    for (vp_finding_entry *entry = findings->items; entry < vp_findings_end(findings); entry++)
        if (entry->finding.severity == VP_ERROR)
            assume_consequences(findings, entry);
    link_to_first_causes(findings);
    vp_findings_sort(findings);
}

static bool holds_in(vp_findings *suspicions, const vp_finding_entry *error)
{
    for (vp_finding_entry *entry = suspicions->items; entry < vp_findings_end(suspicions); entry++)
        if (entry->key.kind == error->key.kind &&
            (entry->finding.severity > VP_NOTE || vp_picture_is_suspect(suspicions)))
            return true;
    return false;
}

static void make_doubtful(vp_finding *finding, const char *guessed, const char *doubt)
{
    vp_finding certain = *finding;
    finding->severity = VP_WARNING;
    vp_set_message(finding, "if the panel is %s, as guessed: %s; %s", guessed, certain.message,
                   doubt);
    vp_set_fix(finding, "name your module with --panel; for %s, %s", guessed, certain.fix);
}

void vp_doubt_glass(vp_findings *findings, const char *guessed_name)
{
    bool may_be_other_glass = false;
    for (vp_finding_entry *entry = findings->items; entry < vp_findings_end(findings); entry++)
        may_be_other_glass |= entry->suggests_other_glass && !entry->is_consequence;
    for (vp_finding_entry *entry = findings->items;
         may_be_other_glass && entry < vp_findings_end(findings); entry++)
        if (entry->finding.severity == VP_ERROR &&
            (entry->suggests_other_glass || vp_kind_has(entry->key.kind, VP_GLASS)))
            make_doubtful(&entry->finding, guessed_name,
                          "the traffic may be right for a module that is not built in");
    vp_findings_sort(findings);
}

void vp_doubt_panel(vp_findings *findings, vp_findings *guessed, const char *guessed_name,
                    vp_findings *other, const char *other_name)
{
    for (vp_finding_entry *entry = findings->items; entry < vp_findings_end(findings); entry++)
        if (entry->finding.severity == VP_ERROR && holds_in(guessed, entry) &&
            !holds_in(other, entry))
            make_doubtful(&entry->finding, guessed_name,
                          vp_label_of("it does not hold for %s, which fits too", other_name).text);
    vp_findings_sort(findings);
}

void vp_add_wrong_pixels(vp_findings *findings, const vp_finding_entry *pixels)
{
    for (vp_finding_entry *entry = findings->items; entry < vp_findings_end(findings); entry++)
        if (entry->finding.severity == VP_ERROR && entry->key.kind != VP_WRONG_PIXELS)
            return;
    vp_finding *f =
        vp_add_finding(findings, (vp_finding_key){VP_WRONG_PIXELS, (int)pixels->location.position},
                       VP_ERROR, pixels->location);
    vp_set_message(f, "%s", pixels->finding.message);
    vp_set_fix(f, "%s", pixels->finding.fix);
    vp_findings_sort(findings);
}

void vp_accept_picture(vp_findings *findings, vp_time time)
{
    for (vp_finding_entry *entry = vp_findings_end(findings); entry-- > findings->items;) {
        vp_finding *finding = &entry->finding;
        vp_finding_kind kind = entry->key.kind;
        const vp_finding_entry *cause =
            entry->is_consequence ? vp_findings_find(findings, entry->cause) : entry;
        bool claims = finding->severity == VP_ERROR ||
                      (vp_kind_has(kind, VP_PICTURE) && !entry->proved &&
                       strstr(finding->message, ", so ")) ||
                      vp_kind_has(kind, VP_MAY_BE_MEANT) || entry->is_consequence;
        if (!claims || cause->finding.time > time || kind == VP_WRONG_PIXELS)
            continue;
        if (entry->is_consequence) {
            vp_findings_remove(findings, entry);
            continue;
        }
        bool is_meant = vp_kind_has(kind, VP_MAY_BE_MEANT);
        finding->severity = VP_MIN(finding->severity, is_meant ? VP_NOTE : VP_WARNING);
        if (vp_kind_has(kind, VP_TONES))
            vp_append(finding->message, sizeof finding->message,
                      "; the comparison does not see brightness");
        else
            vp_replace_effect(finding, "the picture is the expected one");
        if (is_meant)
            vp_set_fix(finding, "nothing, if the expected picture is what you want");
        entry->proved &= !is_meant;
    }
    vp_findings_sort(findings);
}
