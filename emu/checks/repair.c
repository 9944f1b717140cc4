/* The search for a repair: one change, then two, the likeliest first, within a bound on the work.
 */
#include "base/memory.h"
#include "checks/candidates.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WORK_LIMIT 450000000u

typedef struct {
    vp_trial trial;
    vp_candidates list;
    vp_change found[2];
    int count;
} search;

static bool may_go_on(const search *s)
{
    return !s->count && s->trial.work < WORK_LIMIT;
}

static bool clash(const search *s, const vp_change *a, const vp_change *b)
{
    if (a->how == VP_INSERT || b->how == VP_INSERT)
        return a->call.count && a->call.command == b->call.command;
    return vp_change_covers(&s->trial, a, b->step) || vp_change_covers(&s->trial, b, a->step);
}

/* `first` may be NULL. */
static void prove(search *s, const vp_candidate *first, const vp_candidate *second)
{
    int count = 0;
    if (first)
        s->found[count++] = first->change;
    s->found[count++] = second->change;
    vp_trial_replay(&s->trial, s->found, count);
    s->count = vp_trial_matches(&s->trial) ? count : 0;
}

/* Tries each change to the scan on the chip as `first` leaves it, and proves only the promising. */
static void try_scan_changes(search *s, const vp_candidate *first, int most_cost)
{
    vp_trial *trial = &s->trial;
    uint8_t registers[offsetof(vp_chip, ram)];
    bool is_fresh = false;
    for (const vp_candidate *c = s->list.items;
         c < s->list.items + s->list.count && c->cost <= most_cost && may_go_on(s); c++) {
        if (!c->acts_on_scan || !c->change.call.count ||
            (first && clash(s, &first->change, &c->change)))
            continue;
        if (!is_fresh) {
            vp_trial_replay(trial, first ? &first->change : NULL, first != NULL);
            if (!vp_trial_has_the_lines(trial))
                return;
            memcpy(registers, &trial->chip, sizeof registers);
        }
        vp_chip_execute(&trial->chip, &c->change.call);
        is_fresh = !vp_trial_matches(trial);
        memcpy(&trial->chip, registers, sizeof registers);
        if (!is_fresh)
            prove(s, first, c);
    }
}

static bool needs_replay(const search *s, const vp_candidate *c)
{
    return !c->acts_on_scan || !c->change.call.count || s->trial.is_timed;
}

static void try_replays(search *s, const vp_candidate *first, int least_cost, int most_cost)
{
    for (const vp_candidate *c = s->list.items;
         c < s->list.items + s->list.count && c->cost <= most_cost && may_go_on(s); c++)
        if (c->cost >= least_cost && needs_replay(s, c) &&
            !(first && clash(s, &first->change, &c->change)))
            prove(s, first, c);
}

static void try_singles(search *s)
{
    for (const vp_candidate *c = s->list.items;
         c < s->list.items + s->list.count && c->cost <= VP_LIKELY && may_go_on(s); c++)
        prove(s, NULL, c);
    try_scan_changes(s, NULL, INT16_MAX);
    try_replays(s, NULL, VP_LIKELY + 1, INT16_MAX);
}

static void try_pairs(search *s)
{
    const vp_candidate *begin = s->list.items, *end = begin + s->list.count, *c;
    for (c = begin; c < end && c->cost <= VP_LIKELY; c++)
        try_scan_changes(s, c, VP_LIKELY);
    for (c = begin; c < end && c->cost <= VP_LIKELY / 2; c++)
        if (needs_replay(s, c))
            try_replays(s, c, c->cost, VP_LIKELY / 2);
    for (c = begin; c < end && c->cost <= VP_LIKELY; c++)
        try_scan_changes(s, c, INT16_MAX);
    for (; c < end; c++)
        try_scan_changes(s, c, INT16_MAX);
    for (c = begin; c < end && c->cost <= VP_LIKELY; c++)
        if (needs_replay(s, c))
            try_replays(s, c, VP_LIKELY / 2 + 1, INT16_MAX);
}

static void write_hex(const vp_call *call, char text[3 * VP_MAX_COMMAND])
{
    snprintf(text, (size_t)3 * VP_MAX_COMMAND, "%s", vp_hex(call->bytes, call->count).text);
}

static void add_edits(const vp_trial *trial, const vp_change *change, vp_repair *repair)
{
    for (size_t step = 0; step <= trial->count && repair->count < VP_MAX_EDITS; step++) {
        if ((step == trial->count && change->how != VP_INSERT) ||
            !vp_change_covers(trial, change, step))
            continue;
        vp_edit *edit = &repair->edits[repair->count++];
        *edit = (vp_edit){trial->steps[VP_MIN(step, trial->count - 1)].origin,
                          .after = step == trial->count};
        write_hex(&change->call, edit->send);
        if (change->how != VP_INSERT)
            write_hex(&trial->steps[step].call, edit->sent);
    }
}

bool vp_find_repair(const vp_history *history, const vp_panel *panel, const vp_expected *expected,
                    vp_repair *repair)
{
    search *s = vp_alloc(sizeof *s);
    vp_trial_start(&s->trial, history, panel, expected);
    if (s->trial.count) {
        s->list = vp_list_candidates(&s->trial);
        try_singles(s);
        try_pairs(s);
    }
    bool swapped = s->count == 2 && s->found[1].step < s->found[0].step;
    repair->count = 0;
    for (int i = 0; i < s->count; i++)
        add_edits(&s->trial, &s->found[i ^ swapped], repair);
    free(s->list.items);
    vp_trial_end(&s->trial);
    free(s);
    return repair->count > 0;
}
