#include "checks/edit.h"

#include "base/memory.h"
#include "base/units.h"
#include "controllers/timing.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

/* Edits events on their way to the board. Added bytes become events of their own, so the transfer
 * around them is cut into pieces. */
typedef struct editor {
    const vp_controller *controller;
    vp_board *board;
    const vp_watchers *watchers;
    struct editor *next_stage; /* NULL if the board is next */
    const vp_edit *next, *end; /* the edits that act at a location */
    const vp_edit *last;       /* from `end` to here, those that act everywhere */
    vp_call opening;           /* that RAM needs after any other command */
    uint64_t position;
    uint64_t counted_from; /* the position since which `data_passed` counts */
    size_t data_passed, to_remove;
    vp_edit_kind removal;

    vp_event piece;
    uint8_t *bytes;
    size_t capacity;
    vp_time now;
    bool is_data, wants_control, holds_control; /* a control byte waits for its first byte */
    uint8_t control, last_data;
} editor;

void vp_locate_bytes(vp_command_locator *command, vp_location first, const vp_event *event,
                     int count, size_t end)
{
    for (int i = command->count; i < VP_MIN(count, VP_LOCATED_BYTES); i++) {
        size_t at = end - VP_MIN(end, (size_t)(count - i));
        command->of[i] = (vp_location){vp_event_time_of(event, at), first.origin, first.offset + at,
                                       first.position + at};
    }
    command->count = count;
}

vp_edit vp_command_edit(vp_location location, size_t removed, vp_call call)
{
    vp_edit edit = {VP_EDIT_COMMANDS, location, .removed = removed, .count = call.count};
    memcpy(edit.bytes, call.bytes, call.count);
    return edit;
}

void vp_edits_add(vp_edits *edits, vp_edit edit)
{
    edits->items = vp_grow(edits->items, &edits->capacity, edits->count + 1, sizeof edit);
    edits->items[edits->count++] = edit;
}

static void take_event(editor *e, const vp_event *event);

static void pass_on(editor *e, const vp_event *event)
{
    if (e->next_stage)
        take_event(e->next_stage, event);
    else
        vp_board_take(e->board, event, e->watchers, &(vp_answer){0});
}

static void emit(editor *e, const vp_event *event)
{
    if (e->end == e->last) {
        pass_on(e, event);
        return;
    }
    vp_event changed = *event;
    uint8_t *reversed = NULL;
    for (const vp_edit *edit = e->end; edit < e->last; edit++) {
        if (edit->kind == VP_EDIT_ADDRESS && event->address == edit->bytes[0]) {
            changed.address = edit->bytes[1];
            changed.nacked = false;
        } else if (edit->kind == VP_EDIT_INVERT_DC &&
                   (event->kind == VP_EVENT_COMMAND || event->kind == VP_EVENT_DATA)) {
            changed.kind = event->kind == VP_EVENT_DATA ? VP_EVENT_COMMAND : VP_EVENT_DATA;
        } else if (edit->kind == VP_EDIT_BIT_ORDER && event->bytes && !reversed) {
            changed.bytes = reversed = vp_reserve(event->count + 1);
            for (size_t at = 0; at < event->count; at++)
                reversed[at] = vp_reversed_byte(event->bytes[at]);
        }
    }
    pass_on(e, &changed);
    free(reversed);
}

static void end_piece(editor *e)
{
    if (!e->piece.count)
        return;
    e->piece.bytes = e->bytes;
    e->piece.end = e->now;
    emit(e, &e->piece);
    e->piece.time = e->now;
    e->piece.count = 0;
    e->piece.continues = !e->holds_control && !e->wants_control;
}

static void append(editor *e, uint8_t byte)
{
    e->bytes[e->piece.count++] = byte;
}

static void add_transfer(editor *e, vp_dc dc, const uint8_t *bytes, size_t count)
{
    end_piece(e);
    e->piece.time = e->now;
    if (count)
        emit(e, &(vp_event){dc == VP_DATA ? VP_EVENT_DATA : VP_EVENT_COMMAND,
                            e->now,
                            e->now,
                            {0},
                            bytes,
                            count});
}

static void add_commands(editor *e, const uint8_t *bytes, size_t count)
{
    for (size_t at = 0, arguments; at < count; at += 1 + arguments) {
        const vp_command *command = vp_controller_command(e->controller, 0, bytes[at]);
        arguments = VP_MIN(command ? command->arg_count : 0u, count - at - 1);
        add_transfer(e, VP_COMMAND, bytes + at, 1);
        add_transfer(e, e->controller->argument_dc, bytes + at + 1, arguments);
    }
}

static void add_filler(editor *e, size_t count)
{
    uint8_t filler[UINT8_MAX];
    memset(filler, e->last_data, sizeof filler);
    for (size_t done = 0; done < count; done += sizeof filler)
        add_transfer(e, VP_DATA, filler, VP_MIN(count - done, sizeof filler));
}

static void take_byte(editor *e, uint8_t byte)
{
    if (e->wants_control) {
        e->control = byte;
        e->is_data = byte & VP_CONTROL_DC;
        e->wants_control = false;
        e->holds_control = true;
        return;
    }
    bool is_single = vp_event_is_i2c(&e->piece) && e->control & VP_CONTROL_CO;
    if (e->to_remove && (e->is_data || e->removal != VP_EDIT_PIXELS)) {
        e->to_remove--;
        if (e->removal == VP_EDIT_DC)
            add_transfer(e, e->is_data ? VP_COMMAND : VP_DATA, &byte, 1);
        e->holds_control &= !is_single;
    } else {
        if (e->holds_control)
            append(e, e->control);
        append(e, byte);
        e->holds_control = false;
    }
    e->wants_control = is_single;
    e->data_passed += e->is_data;
    e->last_data = e->is_data ? byte : e->last_data;
}

/* Returns true if the edit has replaced the byte or the event at its location. */
static bool start_edit(editor *e, const vp_edit *edit)
{
    switch (edit->kind) {
    case VP_EDIT_DROP_RESET: return true;
    case VP_EDIT_CONTROL:
        if (e->bytes) /* else its write lies beyond this part of the traffic */
            take_byte(e, edit->bytes[0]);
        return edit->removed;
    case VP_EDIT_END_RESET:
        emit(e, &(vp_event){VP_EVENT_PIN, e->now, e->now, .pin = VP_PIN_RES, .level = true});
        return false;
    case VP_EDIT_COMMANDS:
        add_commands(e, edit->bytes, edit->count);
        if (e->is_data && !edit->removed)
            add_commands(e, e->opening.bytes, e->opening.count);
        break;
    default: add_filler(e, edit->added);
    }
    e->to_remove = edit->removed;
    e->removal = edit->kind;
    return false;
}

static bool start_edits_at(editor *e, uint64_t position)
{
    bool is_replaced = false;
    for (; e->next < e->end && e->next->location.position <= position; e->next++) {
        if (e->counted_from != e->next->location.position)
            e->data_passed = 0;
        e->counted_from = e->next->location.position;
        if (e->data_passed < e->next->skip)
            break;
        is_replaced |= start_edit(e, e->next);
    }
    return is_replaced;
}

static bool is_near_edit(const editor *e, uint64_t position)
{
    return e->to_remove || (e->next < e->end && e->next->location.position <= position);
}

static void edit_transfer(editor *e, const vp_event *event, uint64_t position)
{
    bool is_i2c = vp_event_is_i2c(event);
    e->wants_control = is_i2c && (e->wants_control || !event->continues);
    e->is_data = is_i2c ? e->control & VP_CONTROL_DC : event->kind == VP_EVENT_DATA;
    bool is_plain = !is_i2c || (e->wants_control && !(event->bytes[0] & VP_CONTROL_CO));
    if (is_plain && !is_near_edit(e, position + event->count - 1)) {
        e->control = is_i2c ? event->bytes[0] : e->control;
        e->wants_control = false;
        emit(e, event);
        return;
    }
    e->bytes =
        vp_grow(e->bytes, &e->capacity, 2 * event->count + 1, 1); /* with added control bytes */
    e->piece = *event;
    e->piece.count = 0;
    for (size_t at = 0; at < event->count; at++) {
        bool may_start =
            e->next < e->end && e->next->location.position <= position + at &&
            (e->counted_from != e->next->location.position || e->data_passed >= e->next->skip);
        if (may_start)
            e->now = vp_event_time_of(event, at);
        if (!may_start || !start_edits_at(e, position + at))
            take_byte(e, event->bytes[at]);
    }
    e->now = event->end;
    start_edits_at(e, position + event->count - 1); /* those that skip all of its bytes */
    if (e->holds_control)
        append(e, e->control);
    e->holds_control = false;
    end_piece(e);
}

static bool acts_everywhere(const vp_edit *edit)
{
    return edit->kind == VP_EDIT_ADDRESS || edit->kind == VP_EDIT_BIT_ORDER ||
           edit->kind == VP_EDIT_INVERT_DC || edit->kind == VP_EDIT_CLEAR_RAM;
}

static void take_event(editor *e, const vp_event *event)
{
    uint64_t position = e->position;
    e->position += vp_positions_of(event);
    e->now = event->time;
    if (e->next == e->end && !e->to_remove && !e->holds_control) {
        emit(e, event);
        return;
    }
    bool is_for_display = vp_event_is_transfer(event) && !vp_event_is_read(event) && event->count &&
                          (!vp_event_is_i2c(event) || vp_board_may_own(e->board, event->address));
    if (is_for_display)
        edit_transfer(e, event, position);
    else if (!start_edits_at(e, position))
        emit(e, event);
    e->now = event->end;
}

static void clear_unwritten_ram(vp_chip *chip)
{
    for (size_t cell = 0; cell < vp_ram_size(chip->controller); cell++) {
        chip->ram.cells[cell] &= chip->ram.written[cell];
        chip->ram.written[cell] = UINT8_MAX;
    }
}

static int by_place(const void *first, const void *second)
{
    const vp_edit *a = first, *b = second;
    if (acts_everywhere(a) != acts_everywhere(b))
        return acts_everywhere(a) - acts_everywhere(b);
    if (a->location.position != b->location.position)
        return a->location.position < b->location.position ? -1 : 1;
    if (a->skip != b->skip)
        return a->skip < b->skip ? -1 : 1;
    if (a->removed != b->removed)
        return a->removed < b->removed ? -1 : 1;
    return a->count != b->count ? a->count - b->count : memcmp(a->bytes, b->bytes, a->count);
}

/* A rule may propose the same edit each time that it sees the fault. */
void vp_edits_sort(vp_edits *edits)
{
    size_t kept = 0;
    if (edits->count)
        qsort(edits->items, edits->count, sizeof(vp_edit), by_place);
    for (size_t i = 0; i < edits->count; i++)
        if (!kept || by_place(&edits->items[kept - 1], &edits->items[i]))
            edits->items[kept++] = edits->items[i];
    edits->count = kept;
}

/* Some drivers send each byte of a frame on its own, and a replay is much faster with them joined.
 * The first ones stay apart, because the rules look at the lengths of short transfers. */
static void play_tape(editor *first, const vp_tape *tape, bool may_join)
{
    enum { KEPT_APART = 2 * VP_MAX_COMMAND };
    for (size_t i = 0, data_in_a_row = 0; i < tape->count;) {
        vp_event event = vp_tape_at(tape, i++);
        data_in_a_row = event.kind == VP_EVENT_DATA ? data_in_a_row + event.count : 0;
        for (; may_join && event.count && data_in_a_row > KEPT_APART && i < tape->count; i++) {
            const vp_event *next = &tape->items[i].event;
            if (next->kind != VP_EVENT_DATA || !next->count || next->time - event.end > VP_MS)
                break;
            event.count += next->count;
            event.end = next->end;
        }
        pass_on(first, &event);
    }
}

void vp_play(const vp_history *history, const vp_edits *stages, int stage_count, vp_board *board,
             vp_watcher watcher)
{
    vp_watchers watchers = {{watcher}, 1};
    editor *editors = vp_alloc((size_t)(stage_count + 1) * sizeof *editors);
    for (int i = 0; i <= stage_count; i++) /* the first has no edits */
        editors[i] = (editor){board->chip.controller,
                              board,
                              &watchers,
                              i < stage_count ? &editors[i + 1] : NULL,
                              .position = history->first_position,
                              .counted_from = VP_END_OF_TRAFFIC};
    for (int i = 0; i < stage_count; i++) {
        editor *e = &editors[i + 1];
        e->opening = vp_call_opening_ram(e->controller);
        e->next = stages[i].items;
        for (e->end = e->last = e->next + stages[i].count;
             e->end > e->next && acts_everywhere(e->end - 1);)
            if ((--e->end)->kind == VP_EDIT_CLEAR_RAM)
                clear_unwritten_ram(&board->chip);
    }
    const vp_tape *tapes[] = {history->tape, history->more[0], history->more[1]};
    for (size_t part = 0; part < VP_COUNT(tapes) && tapes[part]; part++)
        play_tape(editors, tapes[part], history->may_join_data);
    for (editor *e = editors + 1; e <= editors + stage_count; e++) {
        e->is_data = false;
        e->now = board->chip.now;
        start_edits_at(e, VP_END_OF_TRAFFIC);
        free(e->bytes);
    }
    free(editors);
    vp_chip_advance(&board->chip, history->end);
}

void vp_board_copy(vp_board *to, const vp_board *from)
{
    size_t rest = offsetof(vp_board, chip) + sizeof(vp_chip);
    vp_chip_copy(&to->chip, &from->chip);
    memcpy((char *)to + rest, (const char *)from + rest, sizeof(vp_board) - rest);
}
