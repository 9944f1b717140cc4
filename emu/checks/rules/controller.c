/* Traffic for another controller, in another command set, or with its bits reversed. */
#include "checks/opcodes.h"
#include "checks/rule.h"

enum {
    MANY_UNDEFINED = 4,
    CLEAR_LEAD = 4,
    LONG_SEQUENCE = 8,
    FIRST_HIGH_COLUMN = 0x10,
    MAX_MODELS = 32
};
enum { PAGE = 1, LOW_COLUMN = 2, HIGH_COLUMN = 4 };

/* The commands before the first picture, as one controller reads them. Each opcode counts once. */
typedef struct {
    int awaited, undefined, settings;
    bool seen[256];
} parse_result;

typedef struct {
    vp_location location;
    uint8_t first, length;
} rising_bytes;

typedef struct {
    parse_result as[MAX_MODELS]; /* by each controller */
    parse_result backwards;      /* by this one, with the bits of each byte reversed */
    bool fits_backwards, window_is_fresh;
    vp_sent_call first_foreign, window;
    unsigned pointer_parts;    /* that were set since the last data */
    rising_bytes sequences[2]; /* of the even command bytes, and of the odd */
    size_t byte_count;
} state;

static void parse(parse_result *as, const vp_controller *controller, uint8_t byte)
{
    if (as->awaited) {
        as->awaited--;
        return;
    }
    const vp_command *command = vp_controller_command(controller, 0, byte);
    as->awaited = command ? command->arg_count : 0;
    as->undefined += !command && !as->seen[byte];
    as->settings += command && command->last - command->first <= 1 && !as->seen[byte];
    as->seen[byte] = true;
}

static void parse_as_each(state *s, const vp_context *context, const vp_call *call)
{
    for (const uint8_t *byte = call->bytes; byte < call->bytes + call->count; byte++) {
        for (int model = 0; model < VP_MIN(vp_controller_count(), MAX_MODELS); model++)
            parse(&s->as[model], vp_controller_at(model), *byte);
        parse(&s->backwards, context->controller, vp_reversed_byte(*byte));
        const parse_result *backwards = &s->backwards, *forwards = &s->as[context->panel->model];
        s->fits_backwards |= backwards->settings - 2 * backwards->undefined >=
                             CLEAR_LEAD + VP_MAX(forwards->settings - forwards->undefined, 0);
    }
}

static void report_wrong_controller(const vp_context *context, const vp_sent_call *sent,
                                    const char *effect)
{
    const vp_controller *owner = context->controller;
    const vp_command *foreign =
        vp_foreign_command(context->controller, sent->call.bytes[0], &owner);
    vp_finding *f = vp_suspect(context, VP_WRONG_CONTROLLER, 0, VP_ERROR, sent->location);
    if (!f)
        return;
    vp_set_message(
        f, "%02X (%s) is a command of the %s, and this panel has an %s, which lacks it: %s",
        sent->call.bytes[0], foreign->name, owner->name, context->controller->name, effect);
    vp_set_fix(f, "use a driver for the %s%s, or name the right --panel", context->controller->name,
               foreign->topic == VP_TOPIC_WINDOW && context->controller->page_mode_is_full_width
                   ? " (it sets page and column before each page)"
                   : "");
}

static bool is_plain_setting(const vp_controller *controller, uint8_t opcode)
{
    const vp_command *command = vp_controller_command(controller, 0, opcode);
    return command && !command->arg_count && command->topic == VP_TOPIC_LAYOUT &&
           command->last - command->first <= 1;
}

/* "A1 C8" is two commands elsewhere, and one with a senseless argument on some chips. */
static void check_pair(const vp_context *context, const vp_call *call)
{
    if (call->count != 2 || !vp_stray_bits(&context->board->chip, call, 1) ||
        vp_controller_command(context->controller, 0, call->bytes[1]))
        return;
    for (int model = 0; model < vp_controller_count(); model++) {
        const vp_controller *other = vp_controller_at(model);
        if (!is_plain_setting(other, call->bytes[0]) || !is_plain_setting(other, call->bytes[1]))
            continue;
        vp_finding *f =
            vp_suspect(context, VP_WRONG_CONTROLLER, 0, VP_ERROR, context->sent.location);
        vp_set_message(
            f,
            "%s is two commands on the %s, but one on this panel's %s (%s), which moves or "
            "scrambles the picture",
            vp_call_label(*call).text, other->name, context->controller->name, call->command->name);
        vp_set_fix(f, "use a driver for the %s, or name the right --panel",
                   context->controller->name);
        return;
    }
}

/* A palette is opcodes that count upwards, each with one argument. */
static void look_for_palette(state *s, const vp_context *context, const vp_call *call)
{
    for (const uint8_t *byte = call->bytes; byte < call->bytes + call->count; byte++) {
        rising_bytes *sequence = &s->sequences[s->byte_count++ % 2];
        const vp_command *there = vp_controller_command(context->controller, 1, *byte);
        if (!there || *byte != sequence->first + sequence->length) {
            sequence->location = context->sent.location;
            sequence->first = *byte;
            sequence->length = 0;
        }
        if (++sequence->length != LONG_SEQUENCE || sequence->first != there->first)
            continue;
        vp_finding *f =
            vp_suspect(context, VP_EXTENDED_SET_NOT_SELECTED, 0, VP_ERROR, sequence->location);
        vp_set_message(f,
                       "a palette (%02X onwards) is sent in the ordinary command set, so it is not "
                       "loaded, and its bytes run as commands that undo the init",
                       sequence->first);
        vp_set_fix(
            f, "send %s before the palette",
            vp_call_label(vp_call_setting(&context->board->chip, VP_REG_COMMAND_SET, 1)).text);
    }
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    if (context->board->chip.reg[VP_REG_COMMAND_SET] || call->locked_out)
        return;
    if (!context->has_lit_pixels)
        parse_as_each(s, context, call);
    check_pair(context, call);
    if (context->controller->tables[1][0])
        look_for_palette(s, context, call);
    if (call->command && call->command->topic == VP_TOPIC_POINTER)
        s->pointer_parts |= call->command->first == VP_FIRST_PAGE       ? PAGE
                            : call->command->first == FIRST_HIGH_COLUMN ? HIGH_COLUMN
                                                                        : LOW_COLUMN;
    if (call->command && call->command->first == VP_FIRST_PAGE)
        s->window_is_fresh = false;
    const vp_controller *owner = context->controller;
    const vp_command *foreign =
        call->command || context->foreign_arguments
            ? NULL
            : vp_foreign_command(context->controller, call->bytes[0], &owner);
    if (!foreign)
        return;
    vp_sent_call sent = context->sent;
    if (!s->first_foreign.call.count)
        s->first_foreign = sent;
    if (foreign->topic == VP_TOPIC_WINDOW && !s->window_is_fresh) {
        s->window = sent;
        s->window_is_fresh = true;
    }
    if (foreign->topic == VP_TOPIC_SHIFT ||
        (foreign->topic == VP_TOPIC_SCROLL && foreign->arg_count > 2))
        report_wrong_controller(context, &sent,
                                "nothing scrolls, and the arguments run as commands");
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    if (s->window_is_fresh && s->pointer_parts != (PAGE | LOW_COLUMN | HIGH_COLUMN))
        report_wrong_controller(context, &s->window,
                                "no window is set, the arguments run as commands, and the pixels "
                                "land wherever the pointer happens to be");
    s->window_is_fresh = false;
    s->pointer_parts = 0;
}

static void check_bit_order(state *s, const vp_context *context)
{
    if (!s->fits_backwards || context->over_i2c || context->has_shown_pixels)
        return;
    vp_finding *f = vp_suspect(context, VP_SPI_BIT_ORDER, 0, VP_ERROR, context->first_traffic);
    vp_set_message(
        f, "the commands are an init only with the bits of each byte reversed, as 75 is AE, so "
           "the chip is never set up");
    vp_set_fix(f, "send the most significant bit first");
}

static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    state *s = self;
    check_bit_order(s, context);
    if (!vp_has_error_in(context->findings,
                         VP_GROUP_ARGUMENTS | VP_GROUP_TRUNCATION | VP_PICTURE_GROUPS) ||
        vp_findings_get(context->findings, VP_WRONG_CONTROLLER))
        return;
    int own = s->as[context->panel->model].undefined, best = 0;
    for (int model = 1; model < VP_MIN(vp_controller_count(), MAX_MODELS); model++)
        best = s->as[model].undefined < s->as[best].undefined ? model : best;
    /* Related chips work with each other's inits, so they need more evidence. */
    bool is_relative = vp_controller_at(best)->format == context->controller->format;
    if (s->window.call.count) {
        report_wrong_controller(context, &s->window,
                                "no window is set, and the arguments run as commands");
    } else if (own >= (is_relative ? MANY_UNDEFINED : MANY_UNDEFINED / 2) &&
               3 * s->as[best].undefined <= own) {
        const vp_sent_call *first = &s->first_foreign;
        vp_finding *f = vp_suspect(context, VP_WRONG_CONTROLLER, 0, VP_ERROR,
                                   first->call.count ? first->location : context->first_traffic);
        vp_set_message(
            f,
            "the init reads as one for the %s: this panel's %s lacks %d of its opcodes and "
            "takes others to mean something else",
            vp_controller_at(best)->name, context->controller->name, own);
        vp_set_fix(f, "use a driver for the %s, or name the right --panel",
                   context->controller->name);
    }
}

const vp_rule vp_controller_rule = {
    .size = sizeof(state), .command = on_command, .data = on_data, .finish = on_finish};
