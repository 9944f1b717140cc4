/* Opcodes that the chip does not define, and arguments that its datasheet forbids. */
#include "checks/opcodes.h"
#include "checks/rule.h"

enum { HARMLESS = -1 };

typedef struct {
    vp_sent_call foreign; /* another controller's command, with the arguments that followed */
} state;

static void report_undefined(const vp_context *context, const vp_sent_call *sent)
{
    uint8_t opcode = sent->call.bytes[0];
    bool harmless = context->board->chip.reg[VP_REG_COMMAND_SET];
    vp_finding *f = vp_suspect(context, VP_UNDEFINED_COMMAND, harmless ? HARMLESS : opcode,
                               harmless ? VP_NOTE : VP_WARNING, sent->location);
    vp_set_message(f,
                   "%02X is no command of the %s here; the model skips it, and a real chip may not",
                   opcode, context->controller->name);
    vp_set_fix(f, "leave %02X out, or look up the opcode that was meant", opcode);
    vp_propose(context, vp_command_edit(sent->location, 1, (vp_call){0}));
}

/* Widely used drivers share one init between related chips. */
static void check_undefined(state *s, const vp_context *context, const vp_call *call)
{
    const vp_controller *owner;
    const vp_command *foreign = vp_foreign_command(context->controller, call->bytes[0], &owner);
    if (!foreign) {
        report_undefined(context, &context->sent);
        return;
    }
    s->foreign = context->sent;
    s->foreign.call.command = foreign;
    vp_finding *f =
        vp_suspect(context, VP_UNDEFINED_COMMAND, HARMLESS, VP_NOTE, context->sent.location);
    vp_set_message(f, "%02X is a command of the %s (%s); the %s skips it%s", call->bytes[0],
                   owner->name, foreign->name, context->controller->name,
                   foreign->arg_count ? ", and its argument runs as a command" : "");
    vp_set_fix(f, "leave %02X out%s", call->bytes[0],
               foreign->arg_count ? ", with its arguments" : "");
    vp_propose(context,
               vp_command_edit(context->sent.location, 1u + foreign->arg_count, (vp_call){0}));
}

/* With a first argument that fits neither chip, it was no command of the other chip either. */
static void check_foreign_argument(state *s, const vp_context *context, const vp_call *call)
{
    const vp_command *foreign = s->foreign.call.command;
    if (!foreign || call->command || context->foreign_arguments != foreign->arg_count)
        return;
    uint8_t used = 0;
    for (int i = 0; i < vp_command_field_count(foreign); i++)
        used |= foreign->fields[i].byte == 1 ? foreign->fields[i].mask : 0;
    if (foreign->topic == VP_TOPIC_WINDOW && call->bytes[0] & ~used) {
        vp_finding_entry *note =
            vp_findings_find(context->findings, (vp_finding_key){VP_UNDEFINED_COMMAND, HARMLESS});
        if (note && note->location.position == s->foreign.location.position)
            vp_findings_remove(context->findings, note);
        report_undefined(context, &s->foreign);
        report_undefined(context, &context->sent);
    }
}

static void check_values(const vp_context *context, const vp_call *call)
{
    const vp_chip *chip = &context->board->chip;
    const vp_field *field = vp_call_bad_field(call), *first = &call->command->fields[0];
    int most = field && field->max ? field->max : field ? vp_field_largest(field) : 0;
    if (!field && first->by_handler &&
        vp_field_get(first, call->bytes) > chip->coms - (first->reg != VP_REG_MUX)) {
        field = first;
        most = chip->coms - (first->reg != VP_REG_MUX);
    }
    if (!field)
        return;
    vp_finding *f = vp_suspect(context, VP_INVALID_ARGUMENT, call->bytes[0], VP_WARNING,
                               context->sent.location);
    vp_set_message(
        f, "%s (%s) gives '%s' the value %02X, which the datasheet forbids; the model %s",
        vp_call_label(*call).text, call->command->name, field->name,
        vp_field_get(field, call->bytes),
        field->ignores_bad || field->by_handler ? "keeps the old value" : "uses it as given");
    vp_set_fix(f, "keep it from %02X to %02X", field->min, most);
    if (!field->reg || field->repeat)
        return;
    vp_call valid = *call;
    vp_field_put(field, valid.bytes, VP_MAX(VP_MIN(chip->reg[field->reg], most), field->min));
    vp_propose_call(context, &context->sent, valid);
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    const vp_command *command = call->command;
    if (call->locked_out || call->cut_short)
        return;
    if (context->foreign_arguments)
        check_foreign_argument(self, context, call);
    else if (!command && !vp_is_page_command(context->controller, call))
        check_undefined(self, context, call);
    else if (command && command->topic != VP_TOPIC_POINTER && command->topic != VP_TOPIC_WINDOW)
        check_values(context, call);
}

/* Chips have been seen to stay in page mode after such a value, which matters if data relies on
 * the other mode. */
static bool on_burst(void *self, const vp_burst_case *t)
{
    const vp_sent_call *sent = &t->context->setters[VP_REG_MODE].sent;
    if (sent->call.count != 2 || t->burst->mode == VP_PAGE_MODE ||
        t->burst->bytes <= (size_t)t->burst->window.width + VP_SPILL ||
        vp_command_field_count(sent->call.command) != 1 || sent->call.bytes[1] == t->burst->mode)
        return false;
    vp_call valid = vp_call_for(t->chip, VP_REG_MODE);
    if (valid.bytes[1] == sent->call.bytes[1])
        return false;
    vp_finding *f = vp_suspect(t->context, VP_INVALID_ARGUMENT, sent->call.bytes[0], VP_WARNING,
                               sent->location);
    vp_set_message(f,
                   "%s (%s) sets bits that the command does not use; the model takes it as %s, and "
                   "a real chip may ignore it",
                   vp_call_label(sent->call).text, sent->call.command->name,
                   vp_call_label(valid).text);
    vp_set_fix(f, "send %s", vp_call_label(valid).text);
    vp_propose_call(t->context, sent, valid);
    return false;
}

const vp_rule vp_values_rule = {.size = sizeof(state), .command = on_command, .burst = on_burst};
