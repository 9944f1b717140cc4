/* The search for a repair: one change, then two, the likeliest first, within a bound on the work.
 */
#include "checks/repair.h"

#include "base/memory.h"
#include "checks/candidates.h"
#include "controllers/timing.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WORK_LIMIT 450000000u

typedef struct {
    vp_quick_replay replay;
    vp_candidates list;
    vp_change found[2];
    int count;
} search;

static bool may_go_on(const search *s)
{
    return !s->count && s->replay.work < WORK_LIMIT;
}

static bool clash(const search *s, const vp_change *a, const vp_change *b)
{
    if (a->how == VP_INSERT || b->how == VP_INSERT)
        return a->call.count && a->call.command == b->call.command;
    return vp_change_covers(&s->replay, a, b->step) || vp_change_covers(&s->replay, b, a->step);
}

/* `first` may be NULL. */
static void prove(search *s, const vp_candidate *first, const vp_candidate *second)
{
    int count = 0;
    if (first)
        s->found[count++] = first->change;
    s->found[count++] = second->change;
    vp_quick_replay_run(&s->replay, s->found, count);
    s->count = vp_quick_replay_matches(&s->replay) ? count : 0;
}

/* Tries each change to the scan on the chip as `first` leaves it, and proves only the promising. */
static void try_scan_changes(search *s, const vp_candidate *first, int most_cost)
{
    vp_quick_replay *replay = &s->replay;
    uint8_t registers[offsetof(vp_chip, ram)];
    bool is_fresh = false;
    for (const vp_candidate *c = s->list.items;
         c < s->list.items + s->list.count && c->cost <= most_cost && may_go_on(s); c++) {
        if (!c->acts_on_scan || !c->change.call.count ||
            (first && clash(s, &first->change, &c->change)))
            continue;
        if (!is_fresh) {
            vp_quick_replay_run(replay, first ? &first->change : NULL, first != NULL);
            if (!vp_quick_replay_has_lines(replay))
                return;
            memcpy(registers, &replay->chip, sizeof registers);
        }
        vp_chip_execute(&replay->chip, &c->change.call);
        is_fresh = !vp_quick_replay_matches(replay);
        memcpy(&replay->chip, registers, sizeof registers);
        if (!is_fresh)
            prove(s, first, c);
    }
}

static bool needs_replay(const search *s, const vp_candidate *c)
{
    return !c->acts_on_scan || !c->change.call.count || s->replay.is_timed;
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

static void add_edits(const vp_quick_replay *replay, const vp_change *change, vp_repair *repair)
{
    for (size_t step = 0; step <= replay->count && repair->count < VP_MAX_EDITS; step++) {
        if ((step == replay->count && change->how != VP_INSERT) ||
            !vp_change_covers(replay, change, step))
            continue;
        vp_edit *edit = &repair->edits[repair->count++];
        *edit = (vp_edit){replay->steps[VP_MIN(step, replay->count - 1)].origin,
                          .after = step == replay->count};
        write_hex(&change->call, edit->send);
        if (change->how != VP_INSERT)
            write_hex(&replay->steps[step].call, edit->sent);
    }
}

bool vp_find_repair(const vp_history *history, const vp_panel *panel, const vp_expected *expected,
                    vp_repair *repair)
{
    search *s = vp_alloc(sizeof *s);
    vp_quick_replay_start(&s->replay, history, panel, expected);
    if (s->replay.count) {
        s->list = vp_list_candidates(&s->replay);
        try_singles(s);
        try_pairs(s);
    }
    bool swapped = s->count == 2 && s->found[1].step < s->found[0].step;
    repair->count = 0;
    for (int i = 0; i < s->count; i++)
        add_edits(&s->replay, &s->found[i ^ swapped], repair);
    free(s->list.items);
    vp_quick_replay_end(&s->replay);
    free(s);
    return repair->count > 0;
}

bool vp_find_fitting_panel(const vp_history *history, const vp_panel *panel,
                           const vp_expected *expected, vp_label *name)
{
    vp_board *board = vp_alloc(sizeof *board);
    vp_panel other;
    vp_picture picture;
    bool fits = false;
    for (int i = 0; !fits && vp_panel_built_in(i, &other); i++) {
        if (other.width != panel->width || other.height != panel->height ||
            vp_same_word(other.name.text, panel->name.text))
            continue;
        vp_board_power_on(board, &other, 0);
        for (size_t at = 0; at < history->tape->count; at++) {
            vp_event event = vp_tape_at(history->tape, at);
            vp_board_take(board, &event, &(vp_watchers){0}, &(vp_answer){0});
        }
        vp_chip_advance(&board->chip, history->end);
        vp_panel_picture(&other, &board->chip, &picture);
        fits = vp_chip_darkness(&board->chip) == VP_SHOWING && !board->chip.reg[VP_REG_ALL_OFF] &&
               vp_matches(expected, &picture);
        *name = other.name;
    }
    free(board);
    return fits;
}
