/* Commands whose arguments are missing, or arrive with the wrong level of D/C. */
#include "checks/opcodes.h"
#include "checks/rule.h"

#include <string.h>

enum { USUAL_PRACTICE = 3, FIRST_START_LINE = 0x40 };

/* A command whose argument at this index may be the next command. */
typedef struct {
    vp_sent_call sent;
    int at;
} swallower;

typedef struct {
    vp_sent_call previous, split, short_window;
    vp_sent_call scroll;              /* a set-up that ends in the command that would start it */
    swallower of_setting[VP_REG_OWN]; /* by the register that the swallowed command would set */
    unsigned whole_count, split_count;
    vp_call
        swallowed_window; /* the other window's opcode, and the commands since as its arguments */
    bool reported_pending;
} state;

/* Pointer commands and start lines fill the low opcodes, so any small number looks like one. */
static const vp_command *recognisable_command(const vp_context *context, uint8_t byte)
{
    const vp_command *command = vp_controller_command(context->controller, 0, byte);
    bool is_distinct = command && command->last - command->first <= 3 &&
                       (command->arg_count ||
                        (command->topic != VP_TOPIC_CONTROL && command->topic != VP_TOPIC_ANALOG));
    return is_distinct || (command && byte >= 0xC0 && !(byte & 7)) ? command : NULL;
}

/* Completes a command of which only `count` bytes were meant. An addressing mode keeps the value
 * that it got, because the driver may depend on it. */
static void propose_arguments(const vp_context *context, const vp_sent_call *sent, int count)
{
    const vp_command *command = sent->call.command;
    const vp_setup *right = context->proposals ? vp_right_init(context, false) : NULL;
    vp_call call = vp_call_from_registers(right ? &right->chip : &context->board->chip, command);
    const vp_field *mode = vp_command_field_of(command, VP_REG_MODE);
    if (mode && mode->byte < sent->call.count &&
        vp_field_allows(mode, vp_field_get(mode, sent->call.bytes)))
        vp_field_put(mode, call.bytes, vp_field_get(mode, sent->call.bytes));
    memcpy(call.bytes, sent->call.bytes, (size_t)count);
    vp_propose(context, vp_command_edit(sent->location, (size_t)count, call));
}

static void describe_swallowed(const vp_context *context, vp_finding *f, const vp_sent_call *sent,
                               int at)
{
    const vp_call *call = &sent->call;
    vp_set_message(f,
                   "%02X (%s) takes %d argument%s, and reads %s: the %02X in there looks like the "
                   "next command (%s), which then never acts",
                   call->bytes[0], call->command->name, call->count - 1,
                   vp_plural(call->count - 1u), vp_call_label(*call).text, call->bytes[at],
                   vp_controller_command(context->controller, 0, call->bytes[at])->name);
    vp_set_fix(f, "send %s of %02X straight after it, and %02X only then",
               call->count > 2 ? "all the arguments" : "the argument", call->bytes[0],
               call->bytes[at]);
    propose_arguments(context, sent, at);
}

static void suspect_swallowed(const vp_context *context, const vp_sent_call *sent, int at,
                              vp_severity severity)
{
    describe_swallowed(
        context,
        vp_suspect(context, VP_MISSING_ARGUMENT, sent->call.bytes[0], severity, sent->location),
        sent, at);
}

/* Returns true if an argument is plainly a command. */
static bool check_arguments(state *s, const vp_context *context, const vp_call *call, bool is_split)
{
    bool is_window = call->command->topic == VP_TOPIC_WINDOW;
    /* An address just past the RAM is more likely than a lost argument. */
    if (is_window && context->init_has_ended && !(is_split && s->whole_count >= USUAL_PRACTICE))
        return false;
    for (int at = 1; at < call->count; at++) {
        const vp_command *swallowed = recognisable_command(context, call->bytes[at]);
        for (int i = 0; swallowed && i < vp_command_field_count(swallowed); i++) {
            const vp_field *field = &swallowed->fields[i];
            if (field->reg && field->reg < VP_REG_OWN &&
                (field->byte ||
                 vp_field_get(field, call->bytes + at) != context->board->chip.reg[field->reg]))
                s->of_setting[field->reg] = (swallower){context->sent, at};
        }
        bool may_be_address =
            is_window &&
            (call->bytes[at] <= VP_MAX_COMS + VP_SPILL || call->bytes[at] == UINT8_MAX) &&
            !is_split;
        if (swallowed && !may_be_address && vp_stray_bits(context->controller, call, at)) {
            suspect_swallowed(context, &context->sent, at, VP_WARNING);
            return true;
        }
    }
    return false;
}

/* An opcode that means nothing is often the argument of a command that was swallowed. */
static void check_after_undefined(const state *s, const vp_context *context, uint8_t opcode)
{
    const vp_controller *owner;
    const vp_call *previous = &s->previous.call;
    int last = previous->count - 1;
    const vp_command *swallowed = last > 0 && previous->command->topic != VP_TOPIC_WINDOW
                                      ? recognisable_command(context, previous->bytes[last])
                                      : NULL;
    bool is_likely_argument = opcode < 0x20 || (opcode > 0x2F && opcode < 0x80);
    if (!swallowed)
        return;
    vp_call meant = {swallowed, {previous->bytes[last], opcode}, 1 + swallowed->arg_count};
    bool may_be_argument = !swallowed->arg_count || !vp_stray_bits(context->controller, &meant, 1);
    if (is_likely_argument ||
        (may_be_argument && !vp_foreign_command(context->controller, opcode, &owner)))

        suspect_swallowed(context, &s->previous, last, VP_WARNING);
}

static void follow_swallowed_window(state *s, const vp_context *context, const vp_call *call)
{
    vp_call *swallowed = &s->swallowed_window;
    if (swallowed->command && swallowed->count + call->count <= 1 + swallowed->command->arg_count) {
        memcpy(swallowed->bytes + swallowed->count, call->bytes, call->count);
        swallowed->count += call->count;
        return;
    }
    swallowed->command = NULL;
    if (vp_window_axis(call->command) < 0)
        return;
    uint8_t last = call->bytes[call->count - 1];
    const vp_command *other = vp_controller_command(context->controller, 0, last);
    if (other != call->command && vp_window_axis(other) >= 0) {
        *swallowed = (vp_call){other, {last}, 1};
        s->short_window = context->sent;
    }
}

/* 21 00 22 is a fine window, unless just what 22 would have needed lies between it and the data. */
static void check_swallowed_window(state *s, const vp_context *context)
{
    vp_call *swallowed = &s->swallowed_window;
    if (swallowed->command && swallowed->count == 3 && swallowed->bytes[1] <= swallowed->bytes[2] &&
        !vp_stray_bits(context->controller, swallowed, 1) &&
        (!vp_stray_bits(context->controller, swallowed, 2) || swallowed->bytes[2] == UINT8_MAX))
        suspect_swallowed(context, &s->short_window, s->short_window.call.count - 1, VP_ERROR);
    swallowed->command = NULL;
}

/* On this chip, arguments are data, and every byte with D/C low starts a command. */
static void report_cut_short(const state *s, const vp_context *context, const vp_call *call)
{
    vp_sent_call sent = context->sent;
    sent.call.command = vp_controller_command(context->controller, 0, call->bytes[0]);
    int count = sent.call.command->arg_count;
    if (call->count == 1 &&
        (!s->whole_count ||
         !vp_controller_command(context->controller, 0, context->event->bytes[context->at]))) {
        vp_finding *f = vp_suspect(context, VP_ARGUMENT_AS_COMMAND, 0, VP_ERROR, sent.location);
        vp_set_message(f,
                       "%02X (%s) is followed by a byte with D/C low, which the %s takes for the "
                       "next command, so %02X never acts",
                       call->bytes[0], sent.call.command->name, context->controller->name,
                       call->bytes[0]);
        vp_set_fix(f, "send arguments as data, with D/C high");
        vp_propose(context, (vp_edit){VP_EDIT_DC, vp_here(context), .removed = (size_t)count});
        return;
    }
    vp_finding *f =
        vp_suspect(context, VP_MISSING_ARGUMENT, call->bytes[0], VP_WARNING, sent.location);
    vp_set_message(
        f, "%s (%s) has %d of its %d argument%s when the next command comes; the model ignores it",
        vp_call_label(*call).text, sent.call.command->name, call->count - 1, count,
        vp_plural((uint64_t)count));
    vp_set_fix(f, "send all the arguments of %02X", call->bytes[0]);
    propose_arguments(context, &sent, call->count);
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    bool is_split = call->count > 1 && context->board->command_time < context->event->time &&
                    !context->event->continues;
    bool is_plain = false;
    if (context->controller->argument_dc == VP_DATA) {
        if (call->cut_short)
            report_cut_short(s, context, call);
        s->whole_count += call->command && call->count > 1;
        return;
    }
    if (!call->command && !call->locked_out && !context->foreign_arguments)
        check_after_undefined(s, context, call->bytes[0]);
    if (call->command && call->count > 1 && !context->foreign_arguments &&
        !context->board->chip.reg[VP_REG_COMMAND_SET]) {
        if (is_split && !s->split_count++ && !context->has_data)
            s->split = context->sent;
        s->whole_count += !is_split;
        is_plain = check_arguments(s, context, call, is_split);
        s->previous = context->sent;
    }
    if (is_plain || call->count == 1 || context->board->chip.reg[VP_REG_COMMAND_SET])
        s->previous.call.count = 0;
    if (call->command && call->command->topic == VP_TOPIC_SCROLL) {
        uint8_t last = call->bytes[call->count - 1];
        const vp_command *start =
            call->count > 3 && last & 1 ? recognisable_command(context, last) : NULL;
        s->scroll = start && start->topic == VP_TOPIC_SCROLL && !start->arg_count
                        ? context->sent
                        : (vp_sent_call){0};
    }
    follow_swallowed_window(s, context, call);
    s->reported_pending = false;
}

static void report_unfinished(const vp_context *context, const char *instead, vp_severity severity)
{
    const vp_chip *chip = &context->board->chip;
    vp_sent_call sent = {.location = context->locator.of[0]};
    sent.call = (vp_call){
        vp_controller_command(context->controller, chip->reg[VP_REG_COMMAND_SET], chip->pending[0]),
        .count = chip->pending_count};
    memcpy(sent.call.bytes, chip->pending, chip->pending_count);
    const vp_command *command = sent.call.command;
    vp_finding *f =
        vp_suspect(context, VP_MISSING_ARGUMENT, chip->pending[0], severity, sent.location);
    vp_set_message(f,
                   "%s (%s) has %d of its %d argument%s when %s; it has not acted, and will take "
                   "the next command for the rest",
                   vp_call_label(sent.call).text, command->name, chip->pending_count - 1,
                   command->arg_count, vp_plural(command->arg_count), instead);
    vp_set_fix(f, "send all the arguments of %02X", chip->pending[0]);
    int meant = 1;
    while (meant < sent.call.count && !(recognisable_command(context, sent.call.bytes[meant]) &&
                                        vp_stray_bits(context->controller, &sent.call, meant)))
        meant++;
    if (severity == VP_ERROR)
        propose_arguments(context, &sent, meant);
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    const vp_chip *chip = &context->board->chip;
    s->previous.call.count = 0;
    check_swallowed_window(s, context);
    size_t count = context->event->count - context->at,
           awaited = (size_t)(chip->pending_size - chip->pending_count);
    if (!chip->pending_count || s->reported_pending)
        return;
    s->reported_pending = true;
    if (count > awaited) {
        report_unfinished(context, "pixels arrive", VP_ERROR);
        return;
    }
    vp_finding *f = vp_suspect(context, VP_ARGUMENT_AS_DATA, 0, VP_ERROR, vp_here(context));
    vp_set_message(f,
                   "%s looks like the argument of %02X, but is sent as data: it lands in RAM, and "
                   "%02X takes the next command instead",
                   vp_hex(context->event->bytes + context->at, count).text, chip->pending[0],
                   chip->pending[0]);
    vp_set_fix(f, "send arguments as commands too: %s",
               vp_event_is_i2c(context->event) ? "behind control byte 00" : "with D/C low");
    vp_propose(context, (vp_edit){VP_EDIT_DC, vp_here(context), .removed = awaited});
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    const state *s = self;
    if (context->board->chip.pending_count && !s->reported_pending && !vp_stopped_midway(context))
        report_unfinished(context, "the traffic ends", VP_WARNING);
    /* A driver that keeps every other command in one piece did not mean to split this one. */
    const vp_call *split = &s->split.call;
    int last = split->count - 1;
    if (s->split_count == 1 && s->whole_count >= USUAL_PRACTICE && last > 0 &&
        !vp_findings_get(context->findings, VP_MISSING_ARGUMENT) &&
        (recognisable_command(context, split->bytes[last]) ||
         (split->bytes[last] == FIRST_START_LINE &&
          vp_controller_command(context->controller, 0, FIRST_START_LINE) &&
          vp_stray_bits(context->controller, split, last))))
        suspect_swallowed(context, &s->split, last, VP_WARNING);
    if (s->scroll.call.count && !vp_stopped_midway(context))
        suspect_swallowed(context, &s->scroll, s->scroll.call.count - 1, VP_WARNING);
    /* A contrast of AF is only suspect when the display is then never switched on. */
    for (int reg = VP_REG_NONE + 1; reg < VP_REG_OWN; reg++) {
        const vp_sent_call *sent = &s->of_setting[reg].sent, *setter = &shown->setters[reg].sent;
        vp_finding *f =
            sent->call.count &&
                    (!setter->call.count || setter->location.position < sent->location.position)
                ? vp_hunch(context, VP_MISSING_ARGUMENT, sent->call.bytes[0], sent->location)
                : NULL;
        if (f)
            describe_swallowed(context, f, sent, s->of_setting[reg].at);
    }
}

const vp_rule vp_arguments_rule = {
    .size = sizeof(state), .command = on_command, .data = on_data, .finish = on_finish};
