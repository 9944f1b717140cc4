/* Commands whose arguments are missing, sent as data or out of range. */
#include "checks/opcodes.h"
#include "checks/rule.h"

#include <string.h>

enum { USUAL_PRACTICE = 3, FIRST_START_LINE = 0x40 };

typedef struct {
    vp_sent_call previous, split, swallowed[VP_REG_OWN];
    struct {
        vp_sent_call sent;
        int at;
    } lost_switches[VP_REG_OWN]; /* not yet known to matter */
    unsigned whole_count, split_count;
    vp_sent_call short_window; /* a window that ends at the other window's opcode */
    vp_call swallowed_window;  /* that opcode, and the commands since as its arguments */
    size_t split_transfer;
    bool reported_pending;
} state;

/* Pointer commands and start lines fill the low opcodes, so any small number looks like one. */
static const vp_command *recognisable_command(const vp_context *context, uint8_t byte)
{
    const vp_command *command = vp_controller_command(context->controller, 0, byte);
    bool telling = command && command->last - command->first <= 3 &&
                   (command->arg_count ||
                    (command->topic != VP_TOPIC_CONTROL && command->topic != VP_TOPIC_ANALOG));
    return context->controller->argument_dc == VP_COMMAND &&
                   (telling || (command && byte >= 0xC0 && !(byte & 7)))
               ? command
               : NULL;
}

static void report_swallowed(const vp_context *context, const vp_sent_call *sent, int at,
                             vp_severity severity)
{
    const vp_call *call = &sent->call;
    const vp_command *swallowed_command =
        vp_controller_command(context->controller, 0, call->bytes[at]);
    if (call->command->fields[0].repeat) /* no real glass confirms what a spoilt table shows */
        severity = VP_WARNING;
    vp_finding *f =
        vp_suspect(context, VP_MISSING_ARGUMENT, call->bytes[0], severity, sent->location);
    vp_set_message(
        f,
        "%02X (%s) takes %d argument%s, and reads %s: the %02X in there looks like the next "
        "command (%s), which then never acts",
        call->bytes[0], call->command->name, call->count - 1, vp_plural(call->count - 1u),
        vp_call_label(*call).text, call->bytes[at], swallowed_command->name);
    vp_set_fix(f, "send %s of %02X straight after it, and %02X only then",
               call->count > 2 ? "all the arguments" : "the argument", call->bytes[0],
               call->bytes[at]);
}

/* The register of a command that is one byte and sets nothing else, or VP_REG_NONE. */
static int switch_of(const vp_command *command)
{
    bool is_switch = !command->arg_count && vp_command_field_count(command) == 1 &&
                     command->fields[0].reg < VP_REG_OWN;
    return is_switch ? command->fields[0].reg : VP_REG_NONE;
}

static bool swallows_a_command(state *s, const vp_context *context, const vp_sent_call *sent,
                               bool is_split)
{
    const vp_call *call = &sent->call;
    for (int at = 1; at < call->count; at++) {
        const vp_command *swallowed_command = recognisable_command(context, call->bytes[at]);
        if (!swallowed_command)
            continue;
        for (const vp_field *field = swallowed_command->fields;
             field < swallowed_command->fields + vp_command_field_count(swallowed_command); field++)
            if (field->reg && field->reg < VP_REG_OWN && call->command->topic != VP_TOPIC_WINDOW &&
                (field->byte ||
                 vp_field_get(field, call->bytes + at) != context->board->chip.reg[field->reg]))
                s->swallowed[field->reg] = *sent;
        /* An address just past the RAM is more likely than a lost argument. */
        bool may_be_address = call->command->topic == VP_TOPIC_WINDOW &&
                              !(is_split && s->whole_count >= USUAL_PRACTICE);
        if (!may_be_address && vp_stray_bits(&context->board->chip, call, at)) {
            int reg = switch_of(swallowed_command);
            s->lost_switches[reg].sent = *sent;
            s->lost_switches[reg].at = at;
            report_swallowed(context, sent, at, reg ? VP_WARNING : VP_ERROR);
            return true;
        }
    }
    return false;
}

/* An opcode that means nothing is often the argument of a command that was swallowed. */
static void check_undefined(state *s, const vp_context *context, const vp_call *call)
{
    const vp_sent_call *previous = &s->previous;
    const vp_controller *owner = context->controller;
    const vp_command *foreign = vp_foreign_command(context->controller, call->bytes[0], &owner);
    int last = previous->call.count - 1;
    const vp_command *swallowed_command =
        last > 0 && previous->call.command->topic != VP_TOPIC_WINDOW
            ? recognisable_command(context, previous->call.bytes[last])
            : NULL;
    if (swallowed_command &&
        (!foreign || call->bytes[0] < 0x20 || (call->bytes[0] > 0x2F && call->bytes[0] < 0x80))) {
        report_swallowed(context, previous, last, VP_ERROR);
        return;
    }
    bool harmless = foreign || context->board->chip.reg[VP_REG_COMMAND_SET];
    vp_finding *f = vp_suspect(context, VP_UNDEFINED_COMMAND, harmless ? -1 : call->bytes[0],
                               harmless ? VP_NOTE : VP_WARNING, context->sent.location);
    if (foreign)
        vp_set_message(f, "%02X is a command of the %s (%s); the %s skips it%s", call->bytes[0],
                       owner->name, foreign->name, context->controller->name,
                       foreign->arg_count ? ", and its argument runs as a command" : "");
    else
        vp_set_message(
            f, "%02X is no command of the %s here; the model skips it, and a real chip may not",
            call->bytes[0], context->controller->name);
    vp_set_fix(f, "leave %02X out", call->bytes[0]);
}

static void check_values(const vp_context *context, const vp_chip *chip, const vp_sent_call *sent)
{
    const vp_call *call = &sent->call;
    const vp_field *field = vp_call_bad_field(call), *first = &call->command->fields[0];
    int most = field && field->max ? field->max : field ? vp_field_largest(field) : 0;
    if (!field && first->by_handler &&
        vp_field_get(first, call->bytes) > chip->coms - (first->reg != VP_REG_MUX)) {
        field = first;
        most = chip->coms - (first->reg != VP_REG_MUX);
    }
    if (!field || call->command->topic == VP_TOPIC_POINTER ||
        call->command->topic == VP_TOPIC_WINDOW)
        return;
    vp_finding *f =
        vp_suspect(context, VP_INVALID_ARGUMENT, call->bytes[0], VP_WARNING, sent->location);
    vp_set_message(
        f, "%s (%s) gives '%s' the value %02X, which the datasheet forbids; the model %s",
        vp_call_label(*call).text, call->command->name, field->name,
        vp_field_get(field, call->bytes),
        field->ignores_bad || field->by_handler ? "keeps the old value" : "uses it as given");
    vp_set_fix(f, "keep it from %02X to %02X", field->min, most);
}

static void report_locked(const vp_context *context, vp_location location, const char *what,
                          vp_severity severity)
{
    const vp_sent_call *lock = &context->setters[VP_REG_LOCKED].sent;
    vp_finding *f = vp_suspect(context, VP_CHIP_LOCKED, 0, severity, location);
    if (!f)
        return;
    vp_set_message(f, "%s at %s has locked the chip, so it ignores %s",
                   vp_call_label(lock->call).text, vp_origin_label(lock->location.origin).text,
                   what);
    vp_set_fix(f, "unlock it with %s first",
               vp_call_label(vp_call_setting(&context->board->chip, VP_REG_LOCKED, 0)).text);
}

static void follow_swallowed_window(state *s, const vp_context *context, const vp_sent_call *sent)
{
    const vp_call *call = &sent->call;
    vp_call *swallowed_command = &s->swallowed_window;
    if (swallowed_command->command &&
        swallowed_command->count + call->count <= 1 + swallowed_command->command->arg_count) {
        memcpy(swallowed_command->bytes + swallowed_command->count, call->bytes, call->count);
        swallowed_command->count += call->count;
        return;
    }
    uint8_t last = call->bytes[call->count - 1];
    const vp_command *other = vp_controller_command(context->controller, 0, last);
    bool swallows = call->command && call->command->topic == VP_TOPIC_WINDOW && other &&
                    other != call->command && other->topic == VP_TOPIC_WINDOW;
    *swallowed_command = (vp_call){swallows ? other : NULL, {last}, 1};
    s->short_window = *sent;
}

/* 21 00 22 is a fine window, unless just what 22 would have needed lies between it and the data. */
static void check_swallowed_window(state *s, const vp_context *context, const vp_chip *chip)
{
    vp_call *swallowed_command = &s->swallowed_window;
    const vp_sent_call *swallower = &s->short_window;
    if (swallowed_command->command && swallowed_command->count == 3 &&
        swallowed_command->bytes[1] <= swallowed_command->bytes[2] &&
        !vp_stray_bits(chip, swallowed_command, 1) &&
        (!vp_stray_bits(chip, swallowed_command, 2) || swallowed_command->bytes[2] == UINT8_MAX))
        report_swallowed(context, swallower, swallower->call.count - 1, VP_ERROR);
    swallowed_command->command = NULL;
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    vp_sent_call sent = context->sent;
    bool is_foreign_argument = context->foreign_arguments > 0;
    if (call->cut_short) {
        vp_finding *f =
            vp_suspect(context, VP_MISSING_ARGUMENT, call->bytes[0], VP_WARNING, sent.location);
        vp_set_message(f, "the next command comes before all arguments of %02X", call->bytes[0]);
        vp_set_fix(f, "send all the arguments, with D/C high");
    } else if (call->locked_out)
        report_locked(context, sent.location, "this command", VP_WARNING);
    else if (!call->command && !is_foreign_argument)
        check_undefined(s, context, call);
    if (call->command && !is_foreign_argument) {
        bool is_split = call->count > 1 && context->board->command_time < context->event->time &&
                        !context->event->continues;
        if (is_split && !s->split_count++ && !context->has_data) {
            s->split = sent;
            s->split_transfer = context->event->count - vp_event_is_i2c(context->event);
        }
        s->whole_count += call->count > 1 && !is_split;
        if (!swallows_a_command(s, context, &sent, is_split) && !s->reported_pending)
            check_values(context, &context->board->chip, &sent);
    }
    follow_swallowed_window(s, context, &sent);
    s->reported_pending = false;
    s->previous = call->command ? sent : (vp_sent_call){0};
}

static void report_unfinished(const vp_context *context, const vp_board *board, const char *instead,
                              vp_severity severity)
{
    const vp_chip *chip = &board->chip;
    const vp_command *command =
        vp_controller_command(context->controller, chip->reg[VP_REG_COMMAND_SET], chip->pending[0]);
    vp_finding *f = vp_suspect(context, VP_MISSING_ARGUMENT, chip->pending[0], severity,
                               (vp_location){board->command_time, board->command_origin});
    vp_set_message(
        f,
        "%s (%s) has %d of its %d argument%s when %s; it has not acted, and will take the next "
        "command for the rest",
        vp_hex(chip->pending, chip->pending_count).text, command->name, chip->pending_count - 1,
        command->arg_count, vp_plural(command->arg_count), instead);
    vp_set_fix(f, "send all the arguments of %02X", chip->pending[0]);
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    const vp_board *board = context->board;
    const vp_chip *chip = &board->chip;
    s->previous.call.count = 0;
    check_swallowed_window(s, context, chip);
    if (chip->reg[VP_REG_LOCKED])
        report_locked(context, vp_here(context), "these pixels", VP_ERROR);
    if (chip->reg[VP_REG_COMMAND_SET]) {
        vp_finding *f = vp_suspect(context, VP_EXTENDED_SET_LEFT_ON, 0, VP_ERROR,
                                   context->setters[VP_REG_COMMAND_SET].sent.location);
        vp_set_message(
            f, "the extended command set is still selected when pixels come, so page, column "
               "and display-on commands are taken for palette entries");
        vp_set_fix(f, "send %s after the palette",
                   f ? vp_call_label(vp_call_setting(chip, VP_REG_COMMAND_SET, 0)).text : "");
    }
    if (!chip->pending_count || s->reported_pending)
        return;
    s->reported_pending = true;
    size_t count = context->event->count - context->at;
    if (count > (size_t)(chip->pending_size - chip->pending_count)) {
        report_unfinished(context, board, "pixels arrive", VP_ERROR);
        return;
    }
    vp_finding *f = vp_suspect(context, VP_ARGUMENT_AS_DATA, 0, VP_ERROR, vp_here(context));
    vp_set_message(
        f,
        "%s looks like the argument of %02X, but is sent as data: it lands in RAM, and %02X "
        "takes the next command instead",
        vp_hex(context->event->bytes + context->at, count).text, chip->pending[0],
        chip->pending[0]);
    vp_set_fix(f, "send arguments as commands too: %s",
               vp_event_is_i2c(context->event) ? "behind control byte 00" : "with D/C low");
}

static int position_of(const vp_context *context, const vp_call *call, int reg)
{
    int at = call->count - 1;
    while (at > 1 && !vp_command_field_of(recognisable_command(context, call->bytes[at]), reg))
        at--;
    return at;
}

/* A contrast of AF is only suspect when the display is then never switched on. */
static void link_symptoms(state *s, const vp_context *context, const vp_snapshot *shown)
{
    static const struct {
        vp_finding_kind symptom;
        int reg;
    } links[] = {{VP_DISPLAY_NEVER_ON, VP_REG_ON},    {VP_CHARGE_PUMP_OFF, VP_REG_SUPPLY},
                 {VP_MULTIPLEX_MISMATCH, VP_REG_MUX}, {VP_COM_PINS_MISMATCH, VP_REG_PIN_SPLIT},
                 {VP_ROW_OFFSET, VP_REG_OFFSET},      {VP_ADDRESSING_MODE, VP_REG_MODE},
                 {VP_MIRRORED, VP_REG_SEG_REMAP},     {VP_MIRRORED, VP_REG_COM_REMAP}};
    for (size_t i = 0; i < VP_COUNT(links); i++) {
        const vp_sent_call *swallower = &s->swallowed[links[i].reg],
                           *setter = &shown->setters[links[i].reg].sent;
        bool never_set = !setter->call.count || (links[i].reg == VP_REG_ON &&
                                                 setter->location.time < swallower->location.time);
        if (swallower->call.count && never_set &&
            vp_has_error(context->findings, links[i].symptom) &&
            !vp_findings_get(context->findings, VP_MISSING_ARGUMENT))
            report_swallowed(context, swallower,
                             position_of(context, &swallower->call, links[i].reg), VP_ERROR);
    }
}

/* Working drivers send arguments such as the A0 of 20 A0. That is an error only if the picture is
 * wrong, or if the register that A0 would have set ends up with another value. */
static void weigh_lost_switches(state *s, const vp_context *context, const vp_snapshot *shown)
{
    bool harmed = vp_has_error_in(context->findings, VP_PICTURE_GROUPS);
    for (int reg = VP_REG_NONE + 1; reg < VP_REG_OWN; reg++) {
        const vp_sent_call *swallower = &s->lost_switches[reg].sent,
                           *setter = &shown->setters[reg].sent;
        int at = s->lost_switches[reg].at;
        if (!swallower->call.count)
            continue;
        const uint8_t *swallowed_command = swallower->call.bytes + at;
        bool missed = vp_field_get(recognisable_command(context, *swallowed_command)->fields,
                                   swallowed_command) != shown->chip.reg[reg] &&
                      (!setter->call.count || setter->location.time < swallower->location.time);
        if (harmed || missed)
            report_swallowed(context, swallower, at, VP_ERROR);
    }
}

static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    state *s = self;
    const vp_board *board = context->board;
    if (board->chip.pending_count && !s->reported_pending && !vp_stopped_midway(context))
        report_unfinished(context, board, "the traffic ends", VP_WARNING);
    weigh_lost_switches(s, context, shown);
    link_symptoms(s, context, shown);
    /* A driver that keeps every other command in one piece did not mean to split this one. */
    const vp_sent_call *split = &s->split;
    int last = split->call.count - 1;
    if (s->split_count == 1 && s->whole_count >= USUAL_PRACTICE && last > 0 &&
        (recognisable_command(context, split->call.bytes[last]) ||
         (split->call.bytes[last] == FIRST_START_LINE &&
          vp_controller_command(context->controller, 0, FIRST_START_LINE) &&
          vp_stray_bits(&board->chip, &split->call, last))) &&
        !vp_findings_get(context->findings, VP_MISSING_ARGUMENT))
        report_swallowed(context, split, last, s->split_transfer > 1 ? VP_ERROR : VP_WARNING);
    if (vp_findings_get(context->findings, VP_ARGUMENT_AS_DATA))
        vp_findings_drop(context->findings, VP_MISSING_ARGUMENT);
    if (board->chip.reg[VP_REG_COMMAND_SET] && !vp_stopped_midway(context) &&
        !vp_findings_get(context->findings, VP_EXTENDED_SET_LEFT_ON)) {
        vp_finding *f = vp_suspect(context, VP_EXTENDED_SET_LEFT_ON, 0, VP_WARNING,
                                   context->setters[VP_REG_COMMAND_SET].sent.location);
        vp_set_message(
            f, "the extended command set is never left, so every later command is taken for a "
               "palette entry");
        vp_set_fix(f, "send %s after the palette",
                   vp_call_label(vp_call_setting(&board->chip, VP_REG_COMMAND_SET, 0)).text);
    }
}

const vp_rule vp_arguments_rule = {
    .size = sizeof(state), .command = on_command, .data = on_data, .finish = on_finish};
