#include "checks/edit.h"

#include "base/memory.h"
#include "controllers/timing.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

/* Copies transfers byte by byte. Added bytes become events of their own, so the transfer around
 * them is cut into pieces. */
typedef struct {
    const vp_controller *controller;
    vp_tape *tape;
    const vp_edit *next, *end;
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

static void end_piece(editor *e)
{
    if (!e->piece.count)
        return;
    e->piece.bytes = e->bytes;
    e->piece.end = e->now;
    vp_tape_add(e->tape, &e->piece);
    e->piece.time = e->now;
    e->piece.count = 0;
    e->piece.continues = !e->holds_control && !e->wants_control;
}

static void append(editor *e, uint8_t byte)
{
    e->bytes = vp_grow(e->bytes, &e->capacity, e->piece.count + 1, 1);
    e->bytes[e->piece.count++] = byte;
}

static void add_transfer(editor *e, vp_dc dc, const uint8_t *bytes, size_t count)
{
    end_piece(e);
    e->piece.time = e->now;
    if (count)
        vp_tape_add(e->tape, &(vp_event){dc == VP_DATA ? VP_EVENT_DATA : VP_EVENT_COMMAND, e->now,
                                         e->now, e->piece.origin, bytes, count});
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
    vp_call opening = vp_call_opening_ram(e->controller);
    switch (edit->kind) {
    case VP_EDIT_DROP_RESET: return true;
    case VP_EDIT_CONTROL: take_byte(e, edit->bytes[0]); return edit->removed;
    case VP_EDIT_END_RESET:
        vp_tape_add(e->tape,
                    &(vp_event){VP_EVENT_PIN, e->now, e->now, .pin = VP_PIN_RES, .level = true});
        return false;
    case VP_EDIT_COMMANDS:
        add_commands(e, edit->bytes, edit->count);
        if (e->is_data && !edit->removed)
            add_commands(e, opening.bytes, opening.count);
        break;
    default:
        for (size_t i = 0; i < edit->added; i++)
            add_transfer(e, VP_DATA, &e->last_data, 1);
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

static void edit_transfer(editor *e, const vp_event *event, uint64_t position)
{
    bool is_i2c = vp_event_is_i2c(event);
    e->wants_control = is_i2c && (e->wants_control || !event->continues);
    e->is_data = is_i2c ? e->control & VP_CONTROL_DC : event->kind == VP_EVENT_DATA;
    bool is_plain = !is_i2c || (e->wants_control && !(event->bytes[0] & VP_CONTROL_CO));
    if (is_plain && !e->to_remove &&
        (e->next == e->end || e->next->location.position > position + event->count)) {
        e->control = is_i2c ? event->bytes[0] : e->control;
        e->wants_control = false;
        vp_tape_add(e->tape, event);
        return;
    }
    for (size_t at = 0; at <= event->count; at++) {
        e->now = vp_event_time_of(event, at);
        if (!start_edits_at(e, position + at) && at < event->count)
            take_byte(e, event->bytes[at]);
    }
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

static void edit_everywhere(const vp_edit *edit, vp_board *start, vp_tape *tape)
{
    vp_ram *ram = &start->chip.ram;
    for (size_t i = 0; edit->kind == VP_EDIT_CLEAR_RAM && i < vp_ram_size(start->chip.controller);
         i++) {
        ram->cells[i] &= ram->written[i];
        ram->written[i] = UINT8_MAX;
    }
    for (size_t i = 0; edit->kind == VP_EDIT_BIT_ORDER && i < tape->byte_count; i++)
        tape->bytes[i] = vp_reversed_byte(tape->bytes[i]);
    for (size_t i = 0; i < tape->count; i++) {
        vp_event *event = &tape->items[i].event;
        if (edit->kind == VP_EDIT_ADDRESS && event->address == edit->bytes[0]) {
            event->address = edit->bytes[1];
            event->nacked = false;
        }
        if (edit->kind == VP_EDIT_INVERT_DC &&
            (event->kind == VP_EVENT_COMMAND || event->kind == VP_EVENT_DATA))
            event->kind = event->kind == VP_EVENT_DATA ? VP_EVENT_COMMAND : VP_EVENT_DATA;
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
static void sort_without_repeats(vp_edits *edits)
{
    size_t kept = 0;
    if (edits->count)
        qsort(edits->items, edits->count, sizeof(vp_edit), by_place);
    for (size_t i = 0; i < edits->count; i++)
        if (!kept || by_place(&edits->items[kept - 1], &edits->items[i]))
            edits->items[kept++] = edits->items[i];
    edits->count = kept;
}

void vp_apply_edits(const vp_history *history, vp_edits *edits, vp_board *start, vp_tape *tape)
{
    sort_without_repeats(edits);
    const vp_edit *last = edits->items + edits->count;
    editor e = {history->start->chip.controller, tape, edits->items, last, VP_END_OF_TRAFFIC};
    while (e.end > e.next && acts_everywhere(e.end - 1))
        e.end--;
    uint64_t position = history->first_position;
    for (size_t i = 0; i < history->tape->count; i++) {
        vp_event event = vp_tape_at(history->tape, i);
        bool is_for_display =
            vp_event_is_transfer(&event) && !vp_event_is_read(&event) && event.count &&
            (!vp_event_is_i2c(&event) || vp_board_may_own(history->start, event.address));
        e.piece = event;
        e.piece.count = 0;
        e.now = event.time;
        if (is_for_display)
            edit_transfer(&e, &event, position);
        else if (!start_edits_at(&e, position))
            vp_tape_add(tape, &event);
        e.now = event.end;
        position += vp_positions_of(&event);
    }
    e.is_data = false;
    start_edits_at(&e, VP_END_OF_TRAFFIC);
    free(e.bytes);
    vp_board_copy(start, history->start);
    for (const vp_edit *edit = e.end; edit < last; edit++)
        edit_everywhere(edit, start, tape);
}

void vp_play(const vp_history *history, vp_board *board, vp_watcher watcher)
{
    vp_watchers watchers = {{watcher}, 1};
    for (size_t i = 0; i < history->tape->count; i++) {
        vp_event event = vp_tape_at(history->tape, i);
        vp_board_take(board, &event, &watchers, &(vp_answer){0});
    }
    vp_chip_advance(&board->chip, history->end);
}

void vp_board_copy(vp_board *to, const vp_board *from)
{
    size_t rest = offsetof(vp_board, chip) + sizeof(vp_chip);
    vp_chip_copy(&to->chip, &from->chip);
    memcpy((char *)to + rest, (const char *)from + rest, sizeof(vp_board) - rest);
}
