/* Commands that arrive as pixels, and pixels that arrive as commands. */
#include "checks/rule.h"

enum { DISPLAY_OFF = 0xAE, MANY_REPEATS = 12, MANY_UNDEFINED = 24 };

typedef struct {
    bool starts_like_commands;
    vp_location positioning_as_data; /* its origin is 0 if there was none */
    unsigned repeats, undefined;
    uint8_t last_opcode;
} state;

static void on_before(void *self, const vp_context *context)
{
    state *s = self;
    /* Only a run of blank or full pixels is counted across transfers. */
    if (vp_event_is_transfer(context->event) && !context->event->continues &&
        s->last_opcode != 0x00 && s->last_opcode != 0xFF)
        s->repeats = 0;
}

static void on_control(void *self, const vp_context *context)
{
    const vp_event *event = context->event;
    uint8_t byte = event->bytes[context->at];
    bool follows_co = context->at >= 2 && context->board->i2c.one_byte_only;
    bool dangles = follows_co && context->at + 1 == event->count &&
                   context->board->chip.pending_count && !(byte & VP_CONTROL_CO);
    if (!(byte & VP_CONTROL_UNUSED) && !dangles)
        return;
    vp_finding *f = vp_suspect(context, VP_I2C_CONTROL_BYTE, 0, VP_ERROR, vp_here(context));
    if (follows_co && !(event->bytes[context->at - 2] & VP_CONTROL_UNUSED)) {
        vp_set_message(
            f,
            "control byte %02X announces one byte only, so the %02X behind that is taken for "
            "another control byte and never acts",
            event->bytes[context->at - 2], byte);
        vp_set_fix(f, "use control byte %02X for a run of bytes",
                   event->bytes[context->at - 2] & VP_CONTROL_DC);
        return;
    }
    vp_set_message(
        f,
        "this write begins with %02X, which the chip takes for a control byte: it never acts, "
        "and %s is taken as %s",
        byte, byte & VP_CONTROL_CO ? "only the next byte" : "the rest",
        byte & VP_CONTROL_DC ? "pixels" : "a command");
    vp_set_fix(f, "begin every write with a control byte: 00 before commands, 40 before pixels");
}

static void report_mixed_up(const vp_context *context, vp_location location,
                            bool pixels_as_commands)
{
    bool i2c = context->over_i2c;
    vp_finding *f =
        vp_suspect(context, i2c ? VP_I2C_CONTROL_BYTE : VP_DC_LINE, 0, VP_ERROR, location);
    const char *marked = i2c ? (pixels_as_commands ? "behind a control byte for commands"
                                                   : "behind a control byte for pixels")
                             : (pixels_as_commands ? "with D/C low" : "with D/C high");
    vp_set_message(f,
                   pixels_as_commands
                       ? "what looks like pixels arrives %s, so it runs as commands and "
                         "never reaches the glass"
                       : "what looks like commands arrives %s, so it lands in RAM and never acts",
                   marked);
    vp_set_fix(f,
               i2c ? "send control byte 00 before commands and 40 before pixels"
                   : "hold D/C low for commands and high for pixels, until the last bit has been "
                     "clocked out");
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    bool is_filler = call->command && call->command->topic == VP_TOPIC_CONTROL;
    s->repeats =
        call->count == 1 && call->bytes[0] == s->last_opcode && !is_filler ? s->repeats + 1 : 0;
    s->last_opcode = call->bytes[0];
    s->undefined += !call->command && !call->locked_out && context->event->count > MANY_UNDEFINED;
    if (call->locked_out || context->board->chip.reg[VP_REG_COMMAND_SET] ||
        context->event->kind == VP_EVENT_SPI)
        s->repeats = s->undefined = 0;
    if (s->repeats == MANY_REPEATS || (s->undefined == MANY_UNDEFINED && !call->command))
        report_mixed_up(context, vp_here(context), true);
}

/* Whole commands of one kind that only move the pointer, none twice, and at least one that pixels
 * rarely imitate. */
static bool is_positioning(const vp_context *context, const uint8_t *bytes, size_t count)
{
    enum { LONGEST = 6, COLUMN_NIBBLES = 0x20 };
    const vp_command *found[LONGEST];
    bool is_distinctive = false;
    size_t at = 0, found_count = 0;
    while (at < count && count <= LONGEST) {
        const vp_command *command = vp_controller_command(context->controller, 0, bytes[at]);
        if (!command || (command->topic != VP_TOPIC_WINDOW && command->topic != VP_TOPIC_POINTER))
            return false;
        for (size_t i = 0; i < found_count; i++)
            if (found[i] == command || found[i]->topic != command->topic)
                return false;
        found[found_count++] = command;
        is_distinctive |= command->arg_count || bytes[at] >= COLUMN_NIBBLES;
        at += command->arg_count + 1u;
    }
    return is_distinctive && at == count && count >= 3;
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    enum { FIRST_BYTES = 40 };
    s->repeats = s->undefined = 0;
    const vp_event *event = context->event;
    if (context->at == vp_event_is_i2c(event) && !event->continues &&
        is_positioning(context, event->bytes + context->at, event->count - context->at))
        s->positioning_as_data = vp_here(context);
    bool is_early = !context->setters[VP_REG_ON].sent.call.count &&
                    context->burst.bytes < FIRST_BYTES && context->burst.number <= 1;
    for (size_t i = 0; is_early && i < span->count && i < FIRST_BYTES; i++)
        s->starts_like_commands |= (context->event->bytes[context->at + i] & ~1) == DISPLAY_OFF;
}

static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    state *s = self;
    if (s->starts_like_commands && !context->was_lit && !context->after_init)
        report_mixed_up(context, context->first_traffic, false);
    else if (s->positioning_as_data.origin.number &&
             vp_has_error_in(context->findings, VP_GROUP_CONTROLLER | VP_GROUP_ARGUMENTS |
                                                    VP_GROUP_TRUNCATION | VP_PICTURE_GROUPS))
        report_mixed_up(context, s->positioning_as_data, false);
}

const vp_rule vp_command_or_data_rule = {.size = sizeof(state),
                                         .before = on_before,
                                         .control = on_control,
                                         .command = on_command,
                                         .data = on_data,
                                         .finish = on_finish};
