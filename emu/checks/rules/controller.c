/* Traffic for another controller, for one that is not modelled, or with its bits reversed. */
#include "checks/opcodes.h"
#include "checks/rule.h"

enum {
    MANY_BAD = 4,
    CLEAR_LEAD = 4,
    SURE_LEAD = 6,
    LEAST_COMMANDS = 3,
    LEAST_BYTES = 5,
    FIRST_HIGH_COLUMN = 0x10,
    QUOTED_BYTES = 8
};
enum { PAGE = 1, LOW_COLUMN = 2, HIGH_COLUMN = 4 };
enum { FOREIGN_COMMAND, FOREIGN_INIT };

typedef struct {
    vp_sent_call first_foreign, window, scroll;
    bool window_is_fresh;
    unsigned pointer_parts; /* that were set since the last data */
} state;

static void report_foreign(const vp_context *context, const vp_sent_call *sent, vp_finding *f,
                           const char *effect)
{
    const vp_controller *owner = context->controller;
    const vp_command *foreign = f ? vp_foreign_command(owner, sent->call.bytes[0], &owner) : NULL;
    if (!foreign)
        return;
    vp_set_message(f, "%02X (%s) is a command of the %s, which this panel's %s lacks, so %s",
                   sent->call.bytes[0], foreign->name, owner->name, context->controller->name,
                   effect);
    vp_set_fix(f, "use a driver for the %s%s, or name the right --panel", context->controller->name,
               foreign->topic == VP_TOPIC_WINDOW && context->controller->page_mode_is_full_width
                   ? " (it sets page and column before each page)"
                   : "");
}

static void suspect_foreign(const vp_context *context, const vp_sent_call *sent, const char *effect)
{
    report_foreign(
        context, sent,
        vp_suspect(context, VP_WRONG_CONTROLLER, FOREIGN_COMMAND, VP_ERROR, sent->location),
        effect);
}

static bool is_plain_setting(const vp_controller *controller, uint8_t opcode)
{
    const vp_command *command = vp_controller_command(controller, 0, opcode);
    return command && !command->arg_count && command->topic == VP_TOPIC_LAYOUT &&
           command->last - command->first <= 1;
}

/* "A1 C8" is two commands on most chips, and one with a senseless argument on others. */
static void check_pair(const vp_context *context, const vp_call *call)
{
    if (call->count != 2 || !call->command || call->command->topic != VP_TOPIC_LAYOUT ||
        vp_controller_command(context->controller, 0, call->bytes[1]) ||
        !vp_stray_bits(context->controller, call, 1))
        return;
    for (int model = 0; model < vp_controller_count(); model++) {
        const vp_controller *other = vp_controller_at(model);
        if (!is_plain_setting(other, call->bytes[0]) || !is_plain_setting(other, call->bytes[1]))
            continue;
        vp_finding *f = vp_suspect(context, VP_WRONG_CONTROLLER, FOREIGN_COMMAND, VP_ERROR,
                                   context->sent.location);
        vp_set_message(f,
                       "%s is two commands on the %s, but one on this panel's %s (%s), so the "
                       "picture is moved or scrambled",
                       vp_call_label(*call).text, other->name, context->controller->name,
                       call->command->name);
        vp_set_fix(f, "use a driver for the %s, or name the right --panel",
                   context->controller->name);
        vp_propose_call(context, &context->sent, (vp_call){0});
        return;
    }
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    const vp_command *command = call->command;
    if (context->board->chip.reg[VP_REG_COMMAND_SET] || call->locked_out || call->cut_short)
        return;
    check_pair(context, call);
    if (command && command->topic == VP_TOPIC_POINTER)
        s->pointer_parts |= command->first == VP_FIRST_PAGE       ? PAGE
                            : command->first == FIRST_HIGH_COLUMN ? HIGH_COLUMN
                                                                  : LOW_COLUMN;
    s->window_is_fresh &=
        !vp_is_page_command(context->controller, call) && vp_window_axis(command) < 0;
    const vp_controller *owner;
    const vp_command *foreign =
        command || context->foreign_arguments
            ? NULL
            : vp_foreign_command(context->controller, call->bytes[0], &owner);
    if (!foreign)
        return;
    if (!s->first_foreign.call.count)
        s->first_foreign = context->sent;
    if (foreign->topic == VP_TOPIC_WINDOW && !s->window_is_fresh) {
        s->window = context->sent;
        s->window_is_fresh = true;
    }
    if (foreign->topic == VP_TOPIC_SCROLL && foreign->arg_count > 2)
        s->scroll = context->sent;
    bool starts_scroll = foreign->topic == VP_TOPIC_SCROLL && !foreign->arg_count &&
                         call->bytes[0] & 1 && s->scroll.call.count;
    if (starts_scroll || (foreign->topic == VP_TOPIC_SHIFT && context->has_shown_pixels))
        suspect_foreign(context, starts_scroll ? &s->scroll : &context->sent,
                        "nothing scrolls, and the arguments run as commands");
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    if (s->window_is_fresh && s->pointer_parts != (PAGE | LOW_COLUMN | HIGH_COLUMN))
        suspect_foreign(context, &s->window,
                        "no window is set, the arguments run as commands, and the pixels land "
                        "wherever the pointer happens to be");
    s->window_is_fresh = false;
    s->pointer_parts = 0;
}

/* Whether the commands can be meant for this chip, with a mistake or two. */
static bool is_plausible(const vp_controller *controller, const vp_init_bytes *init,
                         vp_dc arguments)
{
    vp_fit fit = vp_fit_of(controller, init, arguments);
    bool is_init = fit.settings >= (fit.switches_display ? 3 : 5);
    bool ends_in_garbage =
        arguments == VP_COMMAND && fit.lead >= SURE_LEAD && init->count > VP_INIT_BYTES / 2;
    return (!fit.bad && fit.doubtful <= 1) || ends_in_garbage ||
           (fit.bad <= 1 && (fit.switches_display || fit.addresses_data)) ||
           (is_init && fit.bad_opcodes <= (arguments == VP_DATA ? 2 : 3) &&
            fit.settings >= 2 * fit.bad_opcodes + fit.bad / 2);
}

static bool fits_some_chip(const vp_context *context)
{
    if (is_plausible(context->controller, &context->init, context->controller->argument_dc))
        return true;
    for (int model = 0; model < vp_controller_count(); model++)
        if (is_plausible(vp_controller_at(model), &context->init, VP_COMMAND) ||
            is_plausible(vp_controller_at(model), &context->init, VP_DATA))
            return true;
    return false;
}

static void check_bit_order(const vp_context *context, vp_fit forwards)
{
    vp_init_bytes reversed = context->init;
    for (int i = 0; i < reversed.count; i++)
        reversed.bytes[i] = vp_reversed_byte(reversed.bytes[i]);
    if (context->over_i2c || context->has_shown_pixels ||
        vp_fit_of(context->controller, &reversed, context->controller->argument_dc).lead <
            CLEAR_LEAD + forwards.lead)
        return;
    vp_finding *f = vp_suspect(context, VP_SPI_BIT_ORDER, 0, VP_ERROR, context->first_traffic);
    vp_set_message(f, "the commands are an init only with the bits of each byte reversed, as 75 is "
                      "AE, so the chip is never set up");
    vp_set_fix(f, "send the most significant bit first");
    vp_propose(context, (vp_edit){VP_EDIT_BIT_ORDER});
}

static void check_other_init(const state *s, const vp_context *context, vp_fit own)
{
    const vp_controller *best = context->controller;
    vp_fit best_fit = own;
    for (int model = 0; model < vp_controller_count(); model++) {
        const vp_controller *other = vp_controller_at(model);
        vp_fit fit = vp_fit_of(other, &context->init, other->argument_dc);
        if (fit.settings - 2 * fit.bad > best_fit.settings - 2 * best_fit.bad) {
            best = other;
            best_fit = fit;
        }
    }
    /* Related chips work with each other's inits, so they need more evidence. */
    bool is_relative =
        best->format == context->controller->format && best->is_lcd == context->controller->is_lcd;
    if (own.bad < (is_relative ? MANY_BAD : MANY_BAD / 2) || 3 * best_fit.bad > own.bad ||
        best_fit.settings <= own.settings)
        return;
    vp_finding *f =
        vp_hunch(context, VP_WRONG_CONTROLLER, FOREIGN_INIT,
                 s->first_foreign.call.count ? s->first_foreign.location : context->first_traffic);
    vp_set_message(f,
                   "the init reads as one for the %s: this panel's %s lacks %d of its opcodes and "
                   "takes others to mean something else",
                   best->name, context->controller->name, own.bad);
    vp_suggest_other_glass(context, true);
    vp_set_fix(f, "use a driver for the %s, or name the right --panel", context->controller->name);
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    const state *s = self;
    vp_fit own = vp_fit_of(context->controller, &context->init, context->controller->argument_dc);
    if (!own.bad && own.doubtful <= 1)
        return;
    check_bit_order(context, own);
    if (own.commands >= LEAST_COMMANDS && context->init.count >= LEAST_BYTES &&
        !fits_some_chip(context)) {
        vp_finding *f =
            vp_suspect(context, VP_UNKNOWN_CONTROLLER, 0, VP_WARNING, context->first_traffic);
        vp_set_message(
            f,
            "the commands (%s) fit no controller that vpanel models; the picture means nothing, "
            "and the driver is not judged",
            vp_hex(context->init.bytes, (size_t)VP_MIN(context->init.count, QUOTED_BYTES)).text);
        vp_set_fix(f, "nothing in the driver; 'vpanel panels' lists what is modelled");
    }
    if (vp_findings_get(context->findings, VP_WRONG_CONTROLLER))
        return;
    if (s->window.call.count && !vp_controller_setter(context->controller, VP_REG_FIRST_COLUMN) &&
        s->window.location.position > shown->end_of_init.position)
        report_foreign(context, &s->window,
                       vp_hunch(context, VP_WRONG_CONTROLLER, FOREIGN_INIT, s->window.location),
                       "no window is set, and the arguments run as commands");
    else
        check_other_init(s, context, own);
}

const vp_rule vp_controller_rule = {
    .size = sizeof(state), .command = on_command, .data = on_data, .finish = on_finish};
