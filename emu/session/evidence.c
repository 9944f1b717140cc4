/* Power gives no points, so that a guess cannot excuse a dark panel. */
#include "session/evidence.h"

#include "base/memory.h"
#include "glass/setup.h"

#include <limits.h>
#include <string.h>

enum { UNDEFINED = -2, BAD_VALUE = -1, SURPLUS_SCROLL_ARGUMENT = -3, TOUCH = 4 };
enum { OPENING_COMMANDS = 64, SHORTEST_INIT = 20, LONGEST_ARGUMENTS = 16 };

typedef struct {
    vp_evidence *evidence;
    bool seen[2][256], has_framing_error[256];
    int commands, habits, since_scroll_set_up;
    bool repositioned, sent_pixels, wants_touch;
    vp_call last;
    size_t data_after_last, bare_bytes, undefined;
} observer;

static bool moves_pointer(const vp_command *command)
{
    return command && (command->topic == VP_TOPIC_POINTER || command->topic == VP_TOPIC_WINDOW);
}

static bool is_habit(const vp_controller *controller, const vp_call *call)
{
    return controller->habits && vp_word_index(vp_call_label(*call).text, controller->habits) >= 0;
}

/* Whether an argument sets a bit that has no meaning and is not set in the datasheet's example. */
static bool has_unknown_bits(const vp_chip *chip, const vp_call *call)
{
    uint8_t rest[VP_MAX_COMMAND];
    memcpy(rest, call->bytes, sizeof rest);
    for (int i = 0; i < vp_command_field_count(call->command); i++)
        for (int n = 0; n == 0 || n < call->command->fields[i].repeat; n++)
            vp_field_put(&call->command->fields[i], rest + n, 0);
    for (int at = 1; at < call->count; at++)
        if (rest[at] && rest[at] & ~vp_call_from_registers(chip, call->command).bytes[at])
            return true;
    return false;
}

static void weigh_new_opcode(observer *o, const vp_chip *chip, const vp_call *call)
{
    vp_evidence *e = o->evidence;
    const vp_command *command = call->command;
    bool habit = is_habit(chip->controller, call);
    bool bad = command ? vp_call_bad_field(call) != NULL : !habit;
    bool clean = command && !bad && !has_unknown_bits(chip, call);
    o->habits += habit && command;
    if (bad)
        e->points += command ? BAD_VALUE : UNDEFINED;
    else
        e->points += clean && command->arg_count && command->first == command->last;
    if (o->commands > OPENING_COMMANDS)
        return;
    e->command_bytes += call->count;
    e->non_pointer_opcodes += !moves_pointer(command);
    e->misfits += bad;
    e->page_opcodes += clean && !command->arg_count && command->run == vp_set_line;
    e->settings += clean && (command->arg_count ||
                             (command->first >= 0x80 && command->last - command->first <= 3));
}

static void check_framing(observer *o)
{
    const vp_command *command = o->last.command;
    bool takes_pixels = command && (command->topic == VP_TOPIC_POINTER || command->opens_ram);
    bool wrong = o->data_after_last ? !takes_pixels : o->last.cut_short && o->last.count > 1;
    o->sent_pixels |= o->data_after_last > LONGEST_ARGUMENTS;
    if (wrong && o->last.count && !o->sent_pixels && !o->has_framing_error[o->last.bytes[0]]) {
        o->has_framing_error[o->last.bytes[0]] = true;
        o->evidence->framing_errors++;
    }
    o->data_after_last = 0;
}

/* Relatives differ in the length of their scroll commands. If the chip expects too few arguments,
 * the last column of the area runs as a command, and usually sets the start line. */
static void check_scroll_length(observer *o, const vp_call *call)
{
    const vp_field *start_line = vp_command_field_of(call->command, VP_REG_START_LINE);
    if (o->since_scroll_set_up++ < 2 && start_line && vp_field_get(start_line, call->bytes))
        o->evidence->points += SURPLUS_SCROLL_ARGUMENT;
    if (call->command && call->count > 4 &&
        (call->command->topic == VP_TOPIC_SCROLL || call->command->topic == VP_TOPIC_SHIFT))
        o->since_scroll_set_up = 0;
}

static void note_area(vp_evidence *e, const vp_chip *chip, vp_area area, bool starts_there)
{
    if (!e->any_data)
        e->first_com_remap = chip->reg[VP_REG_COM_REMAP];
    if (!e->any_data || e->last_seg_remap != chip->reg[VP_REG_SEG_REMAP]) {
        e->first_column = INT_MAX;
        e->last_column = 0;
    }
    e->last_seg_remap = chip->reg[VP_REG_SEG_REMAP];
    e->first_column = starts_there ? VP_MIN(e->first_column, area.first_column) : e->first_column;
    e->last_column = VP_MAX(e->last_column, area.last_column);
    e->last_line = VP_MAX(e->last_line, area.last_line);
    e->any_data = true;
}

static void on_command(void *context, const vp_moment *moment, const vp_call *call)
{
    observer *o = context;
    vp_evidence *e = o->evidence;
    const vp_chip *chip = &moment->board->chip;
    const vp_command *command = call->command;
    bool *seen = &o->seen[chip->reg[VP_REG_COMMAND_SET]][call->bytes[0]];
    e->any_traffic = true;
    o->commands++;
    check_framing(o);
    check_scroll_length(o, call);
    if (!*seen)
        weigh_new_opcode(o, chip, call);
    *seen = true;
    o->last = *call;
    o->undefined += !command;
    if (!command)
        return;
    if (command->topic == VP_TOPIC_DRAW)
        note_area(e, chip, vp_call_area(call), true);
    e->uses_pointer |= command->topic == VP_TOPIC_POINTER;
    e->uses_window |= command->topic == VP_TOPIC_WINDOW;
    e->restarted |= vp_command_field_of(command, VP_REG_ON) != NULL;
    o->repositioned |= moves_pointer(command);
    e->set_up_before_data += !moves_pointer(command) && !e->any_data;
}

/* Arguments sent as data are a common bug. The rest of the init still tells the panel. */
static bool take_as_arguments(observer *o, const vp_moment *moment, const vp_span *span)
{
    vp_chip *chip = &o->evidence->board.chip;
    vp_call call;
    if (!chip->pending_count ||
        moment->event->count - moment->at > (size_t)(chip->pending_size - chip->pending_count))
        return false;
    for (size_t i = 0; i < span->count; i++)
        if (vp_chip_collect(chip, moment->event->bytes[moment->at + i], &call)) {
            on_command(o, moment, &call);
            vp_chip_execute(chip, &call);
            o->evidence->points += o->sent_pixels ? 0 : BAD_VALUE;
        }
    return true;
}

static void on_data(void *context, const vp_moment *moment, const vp_span *span)
{
    observer *o = context;
    vp_evidence *e = o->evidence;
    const vp_chip *chip = &moment->board->chip;
    const uint8_t *bytes = moment->event->bytes + moment->at;
    e->any_traffic = true;
    if (take_as_arguments(o, moment, span))
        return;
    o->data_after_last += span->count;
    if (span->closed)
        return;
    int width = vp_ram_bytes_per_column(chip->controller), more = (int)span->count - 1;
    int last_column = (span->column + (span->vertical ? 0 : more)) / width;
    int last_line = span->line + (span->vertical ? more : 0);
    note_area(e, chip,
              (vp_area){0, (uint8_t)VP_MIN(last_line, UINT8_MAX), (uint8_t)(span->column / width),
                        (uint8_t)VP_MIN(last_column, UINT8_MAX)},
              o->repositioned || (!e->any_data && e->set_up_before_data));
    for (size_t i = 0; i < span->count && !e->nibbles_differ; i++)
        e->nibbles_differ = bytes[i] % 0x11;
    e->bytes += span->count;
    e->lost_bytes += span->lost ? span->count : 0;
    o->repositioned = false;
}

static void on_event(void *context, const vp_moment *moment, const vp_answer *answer)
{
    observer *o = context;
    const vp_event *event = moment->event;
    o->evidence->restarted |=
        event->kind == VP_EVENT_RESET || (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES);
    o->wants_touch |= (answer->target == VP_TO_TOUCH && event->count) ||
                      event->kind == VP_EVENT_TOUCH || event->kind == VP_EVENT_WAIT_FR;
}

/* Without D/C, pixels would be scored as commands. So only the init counts, unless the chip
 * announces its data with a command. This may shorten the event. */
static bool is_worth_parsing(observer *o, vp_event *bare)
{
    bool needs_no_dc = o->evidence->board.chip.controller->three_wire_runs;
    if (o->bare_bytes >= SHORTEST_INIT)
        return needs_no_dc && !o->undefined;
    if (!needs_no_dc)
        bare->count = VP_MIN(bare->count, SHORTEST_INIT - o->bare_bytes);
    o->bare_bytes += bare->count;
    return true;
}

void vp_gather_evidence(vp_evidence *evidence, const vp_tape *tape)
{
    observer o = {evidence, .since_scroll_set_up = 2};
    vp_watchers watchers = {{{&o, .command = on_command, .data = on_data, .after = on_event}}, 1};
    for (size_t i = 0; i < tape->count; i++) {
        vp_event event = vp_tape_at(tape, i);
        if (event.kind == VP_EVENT_SPI && !is_worth_parsing(&o, &event))
            continue;
        vp_board_stamp(&evidence->board, &event);
        vp_board_take(&evidence->board, &event, &watchers, &(vp_answer){0});
    }
    check_framing(&o);
    evidence->points += o.habits > 1 ? o.habits : 0; /* one alone may be chance */
    evidence->points += o.wants_touch && evidence->board.chip.controller->has_touch ? TOUCH : 0;
}

bool vp_chip_is_credible(const vp_evidence *e)
{
    enum { FEW_BYTES = 5, MANY_FRAMING_ERRORS = 3 };
    if (!e->any_traffic || e->framing_errors >= MANY_FRAMING_ERRORS)
        return false;
    return e->command_bytes + e->board.chip.pending_count < FEW_BYTES ||
           e->non_pointer_opcodes <= 1 || e->settings + e->page_opcodes / 2 > e->misfits;
}
