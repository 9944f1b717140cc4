/* Commands that arrive as pixels, and pixels that arrive as commands: D/C and I2C control bytes. */
#include "checks/opcodes.h"
#include "checks/rule.h"

enum {
    DISPLAY_OFF = 0xAE,
    MANY_REPEATS = 12,
    MANY_UNDEFINED = 24,
    FIRST_BYTES = 40,
    LONG_WRITE = 8
};
enum {
    BAD_CONTROL_BYTE,
    PIXELS_AS_COMMANDS,
    COMMANDS_AS_PIXELS,
    POSITIONING_AS_PIXELS,
    LATE_PIXELS
};

typedef struct {
    bool starts_like_commands, write_is_reported;
    bool commands_lack_control; /* an earlier write of commands had no control byte */
    size_t bare_pixel_write;    /* the length of an earlier write of pixels that had none */
    bool follows_data;
    unsigned repeats, undefined, late_pixels;
    uint8_t last_opcode;
} state;

static bool are_commands(const vp_context *context, const uint8_t *bytes, size_t count)
{
    for (size_t at = 0; at < count;) {
        vp_call call = vp_parse_call(context->controller, 0, bytes + at, count - at);
        if (!call.command || (at && call.bytes[0] == bytes[at - 1] && at + 1 < count &&
                              call.bytes[0] == bytes[at + 1]))
            return false;
        at += call.count;
    }
    return true;
}

static void propose_control(const vp_context *context, size_t at, size_t removed, uint8_t byte)
{
    vp_propose(context, (vp_edit){VP_EDIT_CONTROL, vp_location_at(context, at), .removed = removed,
                                  .bytes = {byte}, .count = 1});
}

/* A driver that does not wait for the end of a transfer changes D/C before its last bytes. */
static void check_late_pixels(state *s, const vp_context *context)
{
    enum { FIFO_BYTES = 2 };
    size_t count = context->event->count, width = (size_t)context->burst.window.width;
    if (context->burst.bytes < width / 2 || count > FIFO_BYTES || !width ||
        (context->burst.bytes + count) % width)
        return;
    vp_finding *f = vp_hunch(context, VP_DC_LINE, LATE_PIXELS, vp_here(context));
    vp_set_message(f,
                   "the data stops %zu byte%s short of a line, and just that much follows with D/C "
                   "low, so it runs as a command",
                   count, vp_plural(count));
    vp_set_fix(f, "wait until the last bit is out before changing D/C");
    vp_propose(context, (vp_edit){VP_EDIT_DC, vp_here(context), .removed = count});
    s->late_pixels++;
}

static void on_before(void *self, const vp_context *context)
{
    state *s = self;
    if (!vp_event_is_transfer(context->event) || context->event->continues)
        return;
    if (s->follows_data && context->event->kind == VP_EVENT_COMMAND)
        check_late_pixels(s, context);
    s->follows_data = context->event->kind == VP_EVENT_DATA;
    s->write_is_reported = false;
    /* Only a run of blank or full pixels is counted across transfers. */
    if (s->last_opcode != 0x00 && s->last_opcode != 0xFF)
        s->repeats = 0;
}

static void report_first_byte(state *s, const vp_context *context)
{
    const uint8_t *bytes = context->event->bytes + context->at, byte = bytes[0];
    size_t count = context->event->count - context->at;
    bool is_command = count < LONG_WRITE ? !s->bare_pixel_write || count <= 3
                                         : are_commands(context, bytes, count) ||
                                               (byte == DISPLAY_OFF && !context->has_data);

    /* The chip ignores the low bits, so a wrong control byte with the right top bits works. */
    bool is_control = count > 1 && !(byte & VP_CONTROL_CO) &&
                      (byte & VP_CONTROL_DC ? count % LONG_WRITE == 1
                                            : are_commands(context, bytes + 1, count - 1) &&
                                                  !are_commands(context, bytes, count));
    vp_finding *f = vp_suspect(context, VP_I2C_CONTROL_BYTE, BAD_CONTROL_BYTE,
                               is_control ? VP_WARNING : VP_ERROR, vp_here(context));
    if (is_control) {
        vp_set_message(
            f, "the control byte %02X has bits set that should be 0; the chip takes it as %02X",
            byte, byte & VP_CONTROL_DC);
        vp_set_fix(f, "send %02X", byte & VP_CONTROL_DC);
        propose_control(context, context->at, 1, byte & VP_CONTROL_DC);
        return;
    }
    vp_set_message(f,
                   "this write begins with %02X, which the chip takes for a control byte: it never "
                   "acts, and %s is taken as %s",
                   byte, byte & VP_CONTROL_CO ? "only the next byte" : "the rest",
                   byte & VP_CONTROL_DC ? "pixels" : "a command");
    vp_set_fix(f, "begin every write with a control byte: 00 before commands, 40 before pixels");
    propose_control(context, context->at, 0, is_command ? 0 : VP_CONTROL_DC);
    s->commands_lack_control |= is_command && !context->has_data;
    s->bare_pixel_write = is_command ? s->bare_pixel_write : count;
}

static void on_control(void *self, const vp_context *context)
{
    state *s = self;
    const vp_event *event = context->event;
    size_t at = context->at;
    uint8_t byte = event->bytes[at];
    bool follows_single = at >= 2 && context->board->i2c.one_byte_only;
    bool dangles = follows_single && at + 1 == event->count && context->board->chip.pending_count &&
                   !(byte & VP_CONTROL_CO);
    /* A driver that leaves out the control byte does so too where the first byte looks like one. */
    bool is_habit = !at && (event->count == s->bare_pixel_write ||
                            (s->commands_lack_control && event->count == 1));
    if (s->write_is_reported || (!(byte & VP_CONTROL_UNUSED) && !dangles && !is_habit))
        return;
    s->write_is_reported = true;
    if (!follows_single) {
        report_first_byte(s, context);
        return;
    }
    uint8_t single = event->bytes[at - 2];
    vp_finding *f =
        vp_suspect(context, VP_I2C_CONTROL_BYTE, BAD_CONTROL_BYTE, VP_ERROR, vp_here(context));
    vp_set_message(f,
                   "control byte %02X announces one byte only, and the %02X behind that is taken "
                   "for another control byte and never acts",
                   single, byte);
    vp_set_fix(f, "use control byte %02X for a run of bytes", single & VP_CONTROL_DC);
    propose_control(context, at - 2, 1, single & VP_CONTROL_DC);
}

static vp_finding_kind kind_of(const vp_context *context)
{
    return context->over_i2c ? VP_I2C_CONTROL_BYTE : VP_DC_LINE;
}

static void describe(const vp_context *context, vp_finding *f, bool pixels_as_commands)
{
    const char *marked = context->over_i2c
                             ? (pixels_as_commands ? "behind a control byte for commands"
                                                   : "behind a control byte for pixels")
                             : (pixels_as_commands ? "with D/C low" : "with D/C high");
    vp_set_message(f,
                   pixels_as_commands
                       ? "what looks like pixels arrives %s, so it runs as commands and never "
                         "reaches the glass"
                       : "what looks like commands arrives %s, so it lands in RAM and never acts",
                   marked);
    vp_set_fix(f, context->over_i2c ? "send control byte 00 before commands and 40 before pixels"
                                    : "hold D/C low for commands and high for pixels, until the "
                                      "last bit has been clocked out");
}

static void propose_other_dc(const vp_context *context)
{
    const vp_event *event = context->event;
    if (vp_event_is_i2c(event) && !event->continues)
        propose_control(context, 0, 1, event->bytes[0] ^ VP_CONTROL_DC);
    else
        vp_propose(context,
                   (vp_edit){VP_EDIT_DC, vp_location_at(context, 0), .removed = event->count});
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
    if (s->write_is_reported ||
        (s->repeats < MANY_REPEATS && (s->undefined < MANY_UNDEFINED || call->command)))
        return;
    s->write_is_reported = true;
    describe(context,
             vp_suspect(context, kind_of(context), PIXELS_AS_COMMANDS, VP_ERROR, vp_here(context)),
             true);
    if (s->starts_like_commands && !context->over_i2c)
        vp_propose(context, (vp_edit){VP_EDIT_INVERT_DC});
    else
        propose_other_dc(context);
}

/* Whole commands of one kind that only move the pointer, none twice, and at least one that pixels
 * rarely imitate. */
static bool is_positioning(const vp_context *context, const uint8_t *bytes, size_t count)
{
    enum { LONGEST = 6, COLUMN_NIBBLES = 0x20 };
    const vp_command *found[LONGEST];
    bool is_distinctive = false;
    size_t at = 0, found_count = 0;
    while (at < count && count >= 3 && count <= LONGEST) {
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
    return is_distinctive && at == count;
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    const vp_event *event = context->event;
    const uint8_t *bytes = event->bytes + context->at;
    s->repeats = s->undefined = 0;
    if (context->at == vp_event_is_i2c(event) && !event->continues &&
        is_positioning(context, bytes, event->count - context->at)) {
        describe(context,
                 vp_hunch(context, kind_of(context), POSITIONING_AS_PIXELS, vp_here(context)),
                 false);
        propose_other_dc(context);
    }
    bool is_early = !context->setters[VP_REG_ON].sent.call.count &&
                    context->burst.bytes < FIRST_BYTES && !context->burst.number &&
                    context->init.count < FIRST_BYTES / 4;
    for (size_t i = 0; is_early && i < span->count && i < FIRST_BYTES; i++)
        s->starts_like_commands |= (bytes[i] & ~1) == DISPLAY_OFF;
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    const state *s = self;
    vp_finding_entry *late =
        vp_findings_find(context->findings, (vp_finding_key){VP_DC_LINE, LATE_PIXELS});
    if (late && s->late_pixels < 3) /* once or twice may be chance */
        vp_findings_remove(context->findings, late);
    if (!s->starts_like_commands || context->was_lit || context->after_init ||
        vp_findings_find(context->findings, (vp_finding_key){kind_of(context), PIXELS_AS_COMMANDS}))
        return;
    describe(
        context,
        vp_suspect(context, kind_of(context), COMMANDS_AS_PIXELS, VP_ERROR, context->first_traffic),
        false);
    if (context->has_commands && !context->over_i2c)
        vp_propose(context, (vp_edit){VP_EDIT_INVERT_DC});
}

const vp_rule vp_command_or_data_rule = {.size = sizeof(state),
                                         .before = on_before,
                                         .control = on_control,
                                         .command = on_command,
                                         .data = on_data,
                                         .finish = on_finish};
