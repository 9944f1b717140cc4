/* Commands that the chip does not obey as meant, because it is locked or in another command set. */
#include "checks/rule.h"

enum { LONG_SEQUENCE = 8 };

typedef struct {
    struct sequence {
        vp_location location;
        uint8_t first, length;
    } sequences[2]; /* rising values among the even command bytes, and among the odd */
    size_t byte_count;
    uint8_t last_opcode;
    bool palette_has_ended;
    vp_location end_of_palette;
} state;

static void report_locked(const vp_context *context, vp_location location, const char *what,
                          vp_severity severity)
{
    const vp_sent_call *lock = &context->setters[VP_REG_LOCKED].sent;
    vp_call unlock = vp_call_setting(&context->board->chip, VP_REG_LOCKED, 0);
    vp_finding *f = vp_suspect(context, VP_CHIP_LOCKED, 0, severity,
                               lock->call.count ? lock->location : location);
    if (!f)
        return;
    vp_set_message(f, "%s locks the chip, and it then ignores %s at %s",
                   vp_call_label(lock->call).text, what, vp_origin_label(location.origin).text);
    vp_set_fix(f, "send %s, which unlocks it", vp_call_label(unlock).text);
    vp_propose_call(context, lock, unlock);
}

/* A palette is opcodes that count upwards, each with one argument. */
static void look_for_palette(state *s, const vp_context *context, const vp_call *call)
{
    for (const uint8_t *byte = call->bytes; byte < call->bytes + call->count; byte++) {
        struct sequence *sequence = &s->sequences[s->byte_count++ % 2];
        const vp_command *there = vp_controller_command(context->controller, 1, *byte);
        if (!there || *byte != sequence->first + sequence->length)
            *sequence = (struct sequence){context->sent.location, *byte};
        if (++sequence->length != LONG_SEQUENCE || !there || sequence->first != there->first)
            continue;
        vp_call select = vp_call_setting(&context->board->chip, VP_REG_COMMAND_SET, 1);
        const vp_sent_call *setter = &context->setters[VP_REG_COMMAND_SET].sent;
        bool is_setter =
            setter->call.count && setter->location.position == sequence->location.position;
        vp_finding *f =
            vp_suspect(context, VP_EXTENDED_SET_NOT_SELECTED, 0, VP_ERROR, sequence->location);
        vp_set_message(f,
                       "a palette (%02X onwards) is sent in the ordinary command set, so it is not "
                       "loaded, and its bytes run as commands that undo the init",
                       sequence->first);
        vp_set_fix(f, "send %s before the palette", vp_call_label(select).text);
        vp_propose(context, vp_command_edit(sequence->location, is_setter, select));
    }
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    if (call->locked_out) {
        report_locked(context, context->sent.location, "the command", VP_WARNING);
    } else if (!context->board->chip.reg[VP_REG_COMMAND_SET]) {
        s->palette_has_ended = false;
        s->last_opcode = 0;
        if (context->controller->tables[1][0])
            look_for_palette(s, context, call);
    } else if (!s->palette_has_ended) {
        s->palette_has_ended = !call->command || call->bytes[0] <= s->last_opcode;
        s->end_of_palette = context->sent.location;
        s->last_opcode = call->bytes[0];
    }
}

static void report_left_on(const state *s, const vp_context *context, vp_severity severity,
                           vp_location otherwise)
{
    vp_finding *f = vp_suspect(context, VP_EXTENDED_SET_LEFT_ON, 0, severity,
                               context->setters[VP_REG_COMMAND_SET].sent.location);
    if (!f)
        return;
    vp_call leave = vp_call_setting(&context->board->chip, VP_REG_COMMAND_SET, 0);
    vp_set_message(f,
                   "the extended command set is %s, so page, column and display-on commands are "
                   "taken for palette entries",
                   severity == VP_ERROR ? "still selected when pixels come" : "never left");
    vp_set_fix(f, "send %s after the palette", vp_call_label(leave).text);
    vp_propose(context,
               vp_command_edit(s->palette_has_ended ? s->end_of_palette : otherwise, 0, leave));
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    if (context->board->chip.reg[VP_REG_LOCKED] &&
        context->event->count > VP_MAX_COMMAND * span->closed)
        report_locked(context, vp_here(context), "the pixels", VP_ERROR);
    if (context->board->chip.reg[VP_REG_COMMAND_SET])
        report_left_on(self, context, VP_ERROR, vp_here(context));
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    if (context->board->chip.reg[VP_REG_COMMAND_SET] && !vp_stopped_midway(context) &&
        !vp_findings_get(context->findings, VP_EXTENDED_SET_LEFT_ON))
        report_left_on(self, context, VP_WARNING, (vp_location){.position = VP_END_OF_TRAFFIC});
}

const vp_rule vp_command_set_rule = {
    .size = sizeof(state), .command = on_command, .data = on_data, .finish = on_finish};
