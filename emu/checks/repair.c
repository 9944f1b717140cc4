/* The search for a repair: one change, then two, the likeliest first, within a bound on the work.
 */
#include "checks/repair.h"

#include "base/memory.h"
#include "checks/candidates.h"
#include "checks/rerun.h"
#include "checks/wrong_pixels.h"
#include "glass/setup.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WORK_LIMIT 450000000u

enum { FEW_BYTES = 4 };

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

static void try_likely_singles(search *s)
{
    for (const vp_candidate *c = s->list.items;
         c < s->list.items + s->list.count && c->cost <= VP_LIKELY && may_go_on(s); c++)
        prove(s, NULL, c);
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

static void try_change(search *s, const vp_change *changes, int count)
{
    if (!may_go_on(s))
        return;
    memcpy(s->found, changes, (size_t)count * sizeof *changes);
    vp_quick_replay_run(&s->replay, changes, count);
    s->count = vp_quick_replay_matches(&s->replay) ? count : 0;
}

/* Adds the bytes that the expected picture needs where the pointer then is. */
static void try_adding_bytes(search *s, const vp_wrong_cells *cells, size_t step, size_t offset,
                             int most)
{
    vp_quick_replay *replay = &s->replay;
    vp_change change = {VP_SPLICE, step, .offset = offset};
    vp_quick_replay_seek(replay, step);
    vp_ram_write(&replay->chip, replay->bytes + replay->steps[step].offset,
                 offset - replay->steps[step].offset);
    for (int i = 0; i < most; i++) {
        vp_span span = vp_ram_next_span(&replay->chip, 1);
        change.call.bytes[i] =
            span.lost ? 0
                      : vp_ram_remap_byte(&replay->chip,
                                          cells->wanted[vp_span_cell(&replay->chip, &span, 0)]);
        vp_ram_store(&replay->chip, &span, change.call.bytes + i);
    }
    for (change.call.count = 1; change.call.count <= most; change.call.count++)
        try_change(s, &change, 1);
}

/* How many bytes a step lacks to be as long as the data before or after it, or 0. */
static int shortfall(const vp_quick_replay *replay, size_t step)
{
    enum { NEIGHBOURS = 8 };
    for (size_t other = step - VP_MIN(step, NEIGHBOURS);
         other < replay->count && other <= step + NEIGHBOURS; other++)
        if (replay->steps[other].kind == VP_STEP_DATA &&
            replay->steps[other].count > replay->steps[step].count &&
            replay->steps[other].count <= replay->steps[step].count + FEW_BYTES)
            return (int)(replay->steps[other].count - replay->steps[step].count);
    return 0;
}

/* The offset plus 1 of the next byte after `writer` that has left a wrong cell, or 0. */
static uint32_t next_wrong_writer(const vp_wrong_cells *cells, uint32_t writer)
{
    uint32_t next = 0;
    for (size_t cell = 0; cell < vp_ram_size(cells->chip.controller); cell++)
        if (cells->is_wrong[cell] && cells->writers[cell] > writer &&
            (!next || cells->writers[cell] < next))
            next = cells->writers[cell];
    return next;
}

/* A short frame leaves a few cells to an older one, so its fault need not be the first wrong byte.
 */
static void try_splices(search *s, const vp_wrong_cells *cells)
{
    uint32_t writer = 0;
    for (int i = 0; i <= FEW_BYTES && (writer = next_wrong_writer(cells, writer)); i++) {
        size_t offset = writer - 1, step = vp_data_step(&s->replay, offset);
        size_t room = s->replay.steps[step].offset + s->replay.steps[step].count - offset;
        for (size_t removed = 1; !i && removed <= VP_MIN(room, FEW_BYTES); removed++)
            try_change(s, &(vp_change){VP_SPLICE, step, .offset = offset, .removed = removed}, 1);
        /* Adding as many bytes as are wrong would only be a way to say that they are wrong. */
        int most = VP_MAX(shortfall(&s->replay, step), VP_MIN(cells->wrong_count / 3, FEW_BYTES));
        if (may_go_on(s))
            try_adding_bytes(s, cells, step, offset, most);
    }
}

/* A frame has a few bytes too many or too few, or needs its window again. */
static void try_data_changes(search *s, const vp_wrong_cells *cells)
{
    enum { LAST_STEPS = 4 };
    vp_quick_replay *replay = &s->replay;
    try_splices(s, cells);

    for (size_t step = replay->count, tried = 0;
         step-- > 0 && tried < LAST_STEPS && may_go_on(s);) {
        const vp_step *data = &replay->steps[step];
        if (data->kind != VP_STEP_DATA)
            continue;
        tried++;
        vp_quick_replay_seek(replay, step);
        vp_rect window = vp_ram_window(&replay->chip);
        size_t size = (size_t)window.width * (size_t)window.height,
               missing = (size - data->count % size) % size;
        vp_change windows[2] = {{VP_INSERT, step, vp_call_for(&replay->chip, VP_REG_FIRST_COLUMN)},
                                {VP_INSERT, step, vp_call_for(&replay->chip, VP_REG_FIRST_LINE)}};
        for (int i = 0; i < 3 && windows[0].call.count; i++)
            try_change(s, windows + i % 2, 1 + i / 2);
        if (missing && missing <= VP_MAX_COMMAND)
            try_adding_bytes(s, cells, step, data->offset + data->count, (int)missing);
    }
}

static vp_repair_step *add_step(vp_repair *repair, vp_edit_kind kind, vp_location location,
                                const uint8_t *sent, size_t removed, const uint8_t *send,
                                size_t added)
{
    vp_repair_step *step = &repair->steps[repair->count++];
    *step = (vp_repair_step){kind, location, location};
    snprintf(step->sent, sizeof step->sent, "%s", vp_hex(sent, removed).text);
    snprintf(step->send, sizeof step->send, "%s", vp_hex(send, added).text);
    return step;
}

static void add_change(const vp_quick_replay *replay, const vp_change *change, vp_repair *repair)
{
    const vp_call *call = &change->call;
    for (size_t at = 0; at <= replay->count && repair->count < VP_MAX_EDITS; at++) {
        if ((at == replay->count && change->how != VP_INSERT) ||
            !vp_change_covers(replay, change, at))
            continue;
        const vp_step *step = &replay->steps[VP_MIN(at, replay->count - 1)];
        bool is_data = change->how == VP_SPLICE,
             after = is_data ? change->offset == step->offset + step->count : at == replay->count;
        size_t removed = change->how == VP_INSERT ? 0 : step->call.count, same = 0;
        vp_repair_step *added =
            is_data
                ? add_step(repair, VP_EDIT_PIXELS, vp_data_location(replay, change->offset - after),
                           replay->bytes + change->offset, change->removed, call->bytes,
                           call->count)
                : add_step(repair, VP_EDIT_COMMANDS, step->location, step->call.bytes, removed,
                           call->bytes, call->count);
        while (same + 1 < VP_MIN(removed, VP_LOCATED_BYTES) && same < call->count &&
               call->bytes[same] == step->call.bytes[same])
            same++;
        added->fault = same ? step->of[same] : added->location;
        added->after = after;
    }
}

/* ---- Changes on the bus, which need a replay on the whole board. ---- */

static bool edits_give_picture(search *s, vp_edits *edits)
{
    enum { WORK_PER_EVENT = 200 };
    vp_board *board = vp_reserve(sizeof *board);
    vp_picture picture;
    vp_board_copy(board, s->replay.history->start);
    vp_play(s->replay.history, edits, 1, board, (vp_watcher){0});
    vp_panel_picture(s->replay.panel, &board->chip, &picture);
    s->replay.work += WORK_PER_EVENT * vp_rerun_cost(s->replay.history);
    free(board);
    return vp_matches(s->replay.expected, &picture);
}

static bool is_write_of_pixels(const vp_tape *tape, size_t index, size_t count)
{
    vp_event event = index < tape->count ? vp_tape_at(tape, index) : (vp_event){0};
    return event.kind == VP_EVENT_I2C_WRITE && event.count && event.bytes[0] == VP_CONTROL_DC &&
           (!count || event.count == count);
}

/* Tries other control bytes on each write that stands out from its neighbours. */
static void try_control_bytes(search *s, vp_repair *repair)
{
    enum { SHORT_WRITE = 8, NEIGHBOURS = 4 };
    const vp_tape *tape = s->replay.history->tape;
    uint64_t position = 0;
    for (size_t i = 0; i < tape->count && !repair->count;
         position += vp_positions_of(&tape->items[i++].event)) {
        vp_event event = vp_tape_at(tape, i);
        if (event.kind != VP_EVENT_I2C_WRITE || event.continues || !event.count ||
            !vp_board_may_own(s->replay.history->start, event.address))
            continue;
        bool is_pixels = is_write_of_pixels(tape, i, 0),
             is_odd = event.bytes[0] & ~VP_CONTROL_DC && event.count > 2;
        bool is_usual_length = false;
        for (size_t other = i - VP_MIN(i, NEIGHBOURS); other <= i + NEIGHBOURS; other++)
            is_usual_length |= other != i && (is_write_of_pixels(tape, other, event.count) ||
                                              is_write_of_pixels(tape, other, event.count + 1));
        if (is_pixels ? event.count > SHORT_WRITE || is_usual_length
                      : !is_odd && !(event.bytes[0] & VP_CONTROL_UNUSED) &&
                            (event.count <= SHORT_WRITE && (!is_usual_length || event.count <= 2)))
            continue;
        for (int choice = 0; choice < 4 && !repair->count && s->replay.work < WORK_LIMIT / 2;
             choice++) {
            vp_edit edit = {VP_EDIT_CONTROL,
                            {event.time, event.origin, 0, position},
                            .removed = choice < 2,
                            .bytes = {choice % 2 ? 0 : VP_CONTROL_DC},
                            .count = 1};
            if (!(edit.removed && edit.bytes[0] == event.bytes[0]) &&
                edits_give_picture(s, &(vp_edits){&edit, 1}))
                add_step(repair, edit.kind, edit.location, event.bytes, edit.removed, edit.bytes,
                         1);
        }
    }
}

/* An edit that a rule has proposed, in the user's terms. */
static void add_edit(const vp_quick_replay *replay, const vp_edit *edit, vp_repair *repair)
{
    const vp_tape *tape = replay->history->tape;
    vp_location location = edit->location;
    size_t step = 0, index = 0;
    while (step + 1 < replay->count &&
           replay->steps[step + 1].location.position <= location.position)
        step++;
    const vp_step *there = &replay->steps[step];
    const uint8_t *sent = there->call.bytes;
    size_t offset = there->offset + edit->skip;
    bool after = location.position == VP_END_OF_TRAFFIC;
    if (edit->kind == VP_EDIT_CONTROL) {
        for (uint64_t position = 0;
             position + vp_positions_of(&tape->items[index].event) <= location.position;)
            position += vp_positions_of(&tape->items[index++].event);
        sent = vp_tape_at(tape, index).bytes + location.offset;
    } else if (there->kind == VP_STEP_DATA && !after) {
        after = offset >= replay->byte_count;
        location = vp_data_location(replay, VP_MIN(offset, replay->byte_count - 1));
        sent = replay->bytes + VP_MIN(offset, replay->byte_count - 1);
    } else {
        location = there->location;
    }
    add_step(repair, edit->kind, location, sent, edit->removed, edit->bytes, edit->count)->after =
        after;
}

static bool can_be_listed(const vp_edits *edits)
{
    for (const vp_edit *edit = edits->items; edit < edits->items + edits->count; edit++)
        if ((edit->kind != VP_EDIT_COMMANDS && edit->kind != VP_EDIT_PIXELS &&
             edit->kind != VP_EDIT_CONTROL) ||
            edit->added || edit->removed > VP_MAX_COMMAND)
            return false;
    return edits->count;
}

static void try_proposals(search *s, vp_repair *repair)
{
    static const bool none_disabled[VP_FINDING_KINDS];
    vp_runner *runner = vp_runner_new(s->replay.panel, false, NULL);
    vp_rerun *replay =
        vp_rerun_new(&(vp_recording){*s->replay.history, runner, none_disabled}, NULL, 0);
    for (int i = 0; i < replay->suspicions->count && !repair->count && may_go_on(s); i++) {
        vp_edits edits = {0};
        vp_rerun_edits(replay, replay->suspicions->items[i].key, 0, &edits);
        if (can_be_listed(&edits) && edits_give_picture(s, &edits))
            for (size_t at = 0; at < edits.count && edits.count <= VP_MAX_EDITS; at++)
                add_edit(&s->replay, &edits.items[at], repair);
        free(edits.items);
    }
    vp_rerun_free(replay);
    vp_runner_free(runner);
}

static void search_for(search *s, vp_diagnosis *diagnosis)
{
    vp_repair *repair = &diagnosis->repair;
    vp_wrong_cells *cells = vp_find_wrong_cells(&s->replay);
    bool is_recognised = vp_describe_wrong_cells(cells, &s->replay, &diagnosis->pixels);
    s->list = vp_list_candidates(&s->replay);
    try_likely_singles(s);
    try_data_changes(s, cells);
    free(cells);
    if (may_go_on(s))
        try_control_bytes(s, repair);
    try_proposals(s, repair);
    if (repair->count)
        return;
    try_scan_changes(s, NULL, INT16_MAX);
    if (!is_recognised) {
        try_replays(s, NULL, VP_LIKELY + 1, INT16_MAX);
        try_pairs(s);
    }
    bool swapped = s->count == 2 && s->found[1].step < s->found[0].step;
    for (int i = 0; i < s->count; i++)
        add_change(&s->replay, &s->found[i ^ swapped], repair);
}

void vp_diagnose(const vp_history *history, const vp_panel *panel, const vp_expected *expected,
                 vp_diagnosis *diagnosis)
{
    search *s = vp_alloc(sizeof *s);
    diagnosis->repair.count = 0;
    diagnosis->pixels.finding.id = NULL;
    vp_quick_replay_start(&s->replay, history, panel, expected);
    if (s->replay.count)
        search_for(s, diagnosis);
    if (diagnosis->repair.count)
        diagnosis->pixels.finding.id = NULL;
    free(s->list.items);
    vp_quick_replay_end(&s->replay);
    free(s);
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
        vp_play(history, NULL, 0, board, (vp_watcher){0});
        vp_panel_picture(&other, &board->chip, &picture);
        fits = vp_chip_darkness(&board->chip) == VP_SHOWING && !board->chip.reg[VP_REG_ALL_OFF] &&
               vp_matches(expected, &picture);
        *name = other.name;
    }
    free(board);
    return fits;
}
