#include "checks/judge.h"

#include "checks/mismatch.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FIXES = 12 };

/* Notes and hunches are tried only as the possible cause of something worse. */
static bool is_worth_trying(const vp_finding_entry *entry, const vp_findings *suspicions)
{
    return entry->has_edit &&
           (entry->finding.severity > VP_NOTE || vp_picture_is_suspect(suspicions));
}

bool vp_needs_judge(const vp_findings *suspicions)
{
    for (int i = 0; i < suspicions->count; i++)
        if (is_worth_trying(&suspicions->items[i], suspicions))
            return true;
    return false;
}

int vp_verdict_index(const vp_verdicts *verdicts, vp_finding_key key)
{
    int at = 0;
    while (at < verdicts->count && (verdicts->items[at].key.kind != key.kind ||
                                    verdicts->items[at].key.number != key.number))
        at++;
    return at;
}

/* A consequence stays one: its cause may lie in a part of the traffic that this replay lacks. */
static void record(vp_verdicts *verdicts, vp_verdict verdict)
{
    int at = vp_verdict_index(verdicts, verdict.key);
    if (at == verdicts->count && at < (int)VP_COUNT(verdicts->items))
        verdicts->items[verdicts->count++] = verdict;
    else if (at < verdicts->count && !verdicts->items[at].is_consequence)
        verdicts->items[at] = verdict;
}

static bool is_gone(const vp_finding_entry *entry, const vp_rerun *replay)
{
    const vp_finding_entry *there = vp_findings_find(replay->suspicions, entry->key);
    return !there || (there->finding.severity == VP_NOTE && entry->finding.severity > VP_NOTE);
}

/* The suspicions, other than notes, that one replay has and the other lacks. */
typedef struct {
    int about_picture, errors_about_picture, others;
} difference;

static difference gone_between(const vp_rerun *from, const vp_rerun *to)
{
    difference gone = {0};
    for (vp_finding_entry *entry = from->suspicions->items;
         entry < vp_findings_end(from->suspicions); entry++) {
        if (entry->finding.severity == VP_NOTE || !is_gone(entry, to))
            continue;
        bool is_about_picture = vp_suspects_picture(entry);
        gone.about_picture += is_about_picture;
        gone.errors_about_picture += is_about_picture && entry->finding.severity == VP_ERROR;
        gone.others +=
            !is_about_picture && (entry->has_edit || !vp_kind_has(entry->key.kind, VP_PICTURE));
    }
    return gone;
}

static bool glass_differs(const vp_glass *a, const vp_glass *b, vp_finding_kind kind)
{
    bool differs = memcmp(a->picture.level, b->picture.level, vp_picture_size(&a->picture)) != 0 ||
                   (kind == VP_DISPLAY_NEVER_ON && a->ends_switched_on != b->ends_switched_on);
    for (int level = 0; vp_kind_has(kind, VP_TONES) && level < VP_LEVELS; level++)
        differs |= a->tones[level] != b->tones[level];
    return differs;
}

static vp_verdict compare(const vp_finding_entry *entry, const vp_rerun *before,
                          const vp_rerun *after, bool is_whole_traffic)
{
    /* Blank glass hides what an edit does. */
    bool is_hidden = vp_is_uniform(&before->glass.picture) &&
                     (before->glass.should_show_pixels || !is_whole_traffic);
    vp_verdict verdict = {entry->key, true, is_gone(entry, after),
                          glass_differs(&before->glass, &after->glass, entry->key.kind)};
    difference removed = gone_between(before, after), added = gone_between(after, before);
    verdict.is_harmless = verdict.proved && !verdict.changes_glass && !is_hidden;
    bool explains = verdict.proved && removed.about_picture && !added.others &&
                    (is_hidden || (verdict.changes_glass && !added.about_picture));
    /* An edit that only makes things worse was a wrong guess at what the driver means. */
    bool is_worse = entry->finding.severity < VP_ERROR && !is_hidden &&
                    added.errors_about_picture + added.others >=
                        removed.about_picture + removed.others + !verdict.proved &&
                    added.errors_about_picture + added.others;
    if (entry->finding.severity == VP_NOTE)
        verdict.changes_glass = explains;
    if (is_worse || (entry->finding.severity == VP_NOTE && !explains))
        return (vp_verdict){entry->key};
    return verdict;
}

/* Garbled bytes cannot follow from something that comes later in the list. */
static void record_consequences(vp_verdicts *verdicts, vp_finding_key cause, const vp_rerun *before,
                                const vp_rerun *after)
{
    for (vp_finding_entry *entry = before->suspicions->items;
         entry < vp_findings_end(before->suspicions); entry++)
        if (entry != vp_findings_find(before->suspicions, cause) && is_gone(entry, after) &&
            !vp_kind_has(entry->key.kind, VP_INDEPENDENT) &&
            !(vp_kind_has(entry->key.kind, VP_GARBLES) &&
              entry < vp_findings_find(before->suspicions, cause)))
            record(verdicts, (vp_verdict){entry->key, .proved = true, .is_consequence = true,
                                          .cause = cause});
}

void vp_judge(const vp_recording *recording, const vp_rerun *unchanged, bool is_whole_traffic,
              uint64_t budget, vp_verdicts *verdicts)
{
    vp_rerun *latest = NULL; /* with the fixes that stay in */
    vp_edits stages[MOST_FIXES] = {0};
    int count = 0;
    uint64_t cost = vp_rerun_cost(&recording->history), spent = 0;
    for (int i = 0; i < unchanged->suspicions->count && count < MOST_FIXES &&
                    (!spent || spent + cost <= budget);
         i++) {
        const vp_rerun *current = latest ? latest : unchanged;
        vp_finding_key key = unchanged->suspicions->items[i].key;
        const vp_finding_entry *entry = vp_findings_find(current->suspicions, key);
        if (!vp_kind_precedes(key.kind, VP_UNKNOWN_CONTROLLER) &&
            vp_findings_get(current->suspicions, VP_UNKNOWN_CONTROLLER))
            break;
        int known = vp_verdict_index(verdicts, key);
        if (!entry || (known < verdicts->count && verdicts->items[known].is_consequence) ||
            !is_worth_trying(entry, current->suspicions))
            continue;
        stages[count].count = 0;
        vp_rerun_edits(current, key, recording->history.first_position, &stages[count]);
        if (!stages[count].count)
            continue;
        vp_rerun *next = vp_rerun_new(recording, stages, count + 1), *unused = next;
        vp_verdict verdict = compare(entry, current, next, is_whole_traffic);
        spent += cost;
        if (verdict.is_tried)
            record(verdicts, verdict);
        if (verdict.proved)
            record_consequences(verdicts, key, current, next);
        /* A fix that matters stays in while the later ones are tried. */
        if (verdict.proved && (verdict.changes_glass ||
                               (!verdict.is_harmless && entry->finding.severity == VP_ERROR))) {
            unused = latest;
            latest = next;
            count++;
        }
        if (unused)
            vp_rerun_free(unused);
    }
    const vp_finding_entry *unknown =
        latest ? vp_findings_get(latest->suspicions, VP_UNKNOWN_CONTROLLER) : NULL;
    if (unknown && !recording->history.first_position) {
        verdicts->finds_unknown_controller = true;
        verdicts->unknown_controller = unknown->finding;
    }
    if (latest)
        vp_rerun_free(latest);
    for (int i = 0; i < MOST_FIXES; i++)
        free(stages[i].items);
}
