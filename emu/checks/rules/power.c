/* Why a picture that was written does not show. */
#include "checks/rule.h"

#include <stdlib.h>

typedef struct {
    int switch_ons;
    bool on_before_set_up;
    vp_location reset_after_on;
} state;

static void on_before(void *self, const vp_context *context)
{
    state *s = self;
    if (vp_is_reset(context->event) && context->board->chip.reg[VP_REG_ON])
        s->reset_after_on = vp_here(context);
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    const vp_chip *chip = &context->board->chip;
    if (!call->command || call->command->topic != VP_TOPIC_POWER)
        return;

    const vp_field *on = vp_command_field_of(call->command, VP_REG_ON),
                   *supply = vp_command_field_of(call->command, VP_REG_SUPPLY);
    if (on && vp_field_get(on, call->bytes) && !s->switch_ons++)
        s->on_before_set_up = !context->setters[VP_REG_MUX].sent.call.count && !context->has_data;
    if (!supply || context->controller->is_lcd || !chip->reg[VP_REG_ON] ||
        chip->reg[VP_REG_SUPPLY] || !vp_field_get(supply, call->bytes) || context->after_init)
        return;
    vp_finding *f = vp_suspect(context, VP_POWER_SEQUENCE, 0, VP_WARNING, context->sent.location);
    vp_set_message(
        f,
        "%s starts the converter after the display is on; the model lights the glass, but the "
        "datasheet promises that only for the other order",
        vp_call_label(*call).text);
    vp_set_fix(f, "send %s before AF", vp_call_label(*call).text);
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    const vp_chip *chip = &context->board->chip;
    if (!span->refused || span->closed || !context->span_is_lit || chip->reg[VP_REG_LOCKED])
        return;
    vp_finding *f = vp_suspect(context, VP_DATA_LOST, 1, VP_ERROR, vp_here(context));
    vp_set_message(
        f,
        "these pixels arrive while AB 00 has the internal regulator off, so RAM cannot take them");
    vp_set_fix(f, "send AB 01 first");
}

static void report_never_on(state *s, const vp_context *context, const vp_board *board)
{
    const vp_sent_call *last = &context->setters[VP_REG_ON].sent;
    bool swapped = s->switch_ons == 1 && s->on_before_set_up && last->call.count;
    bool was_reset = s->reset_after_on.time > 0 && !last->call.count;
    if (!context->has_unseen_pixels &&
        !(swapped && context->has_lit_pixels && last->location.time >= context->last_data &&
          last->location.time - context->last_data < VP_MS))
        return;
    vp_severity severity =
        !context->has_shown_pixels || swapped || was_reset ? VP_ERROR : VP_WARNING;
    bool off_comes_last =
        last->call.count && (last->location.time > context->unseen_pixels.time || s->switch_ons);
    vp_finding *f = vp_suspect(context, VP_DISPLAY_NEVER_ON, 0, severity,
                               was_reset        ? s->reset_after_on
                               : off_comes_last ? last->location
                                                : context->unseen_pixels);
    vp_set_message(
        f, "%s, so the glass stays blank",
        was_reset
            ? "this reset undoes the init, and the picture that follows it is never switched on"
        : off_comes_last ? "AE switches the display off, and nothing switches it on for the picture"
                         : "a picture is written, and the display is never switched on");
    vp_set_fix(
        f,
        was_reset
            ? "pulse RES before the init, not after it"
            : "send AF (display on; AE is off) at the end of the init, or after the first frame");
}

static void report_no_supply(const vp_context *context, const vp_snapshot *shown)
{
    const vp_chip *chip = &shown->chip;
    const vp_field *field =
        vp_command_field_of(vp_call_for(chip, VP_REG_SUPPLY).command, VP_REG_SUPPLY);
    bool was_set = shown->setters[VP_REG_SUPPLY].sent.call.count;
    vp_finding *f =
        vp_suspect(context, VP_CHARGE_PUMP_OFF, 0, VP_ERROR,
                   vp_setting_location(context, shown, was_set ? VP_REG_SUPPLY : VP_REG_ON));
    vp_set_message(
        f,
        "%s leaves the panel without its voltage, and this module has no other supply, so the "
        "glass stays blank",
        vp_setting_label(shown, VP_REG_SUPPLY).text);
    vp_set_fix(f, "send %s before AF",
               vp_call_label(vp_call_setting(chip, VP_REG_SUPPLY, vp_field_largest(field))).text);
}

/* Switches on a copy of the chip, and removes one cause after another, so that all are named. */
static void check_darkness(const vp_context *context, const vp_snapshot *shown)
{
    vp_chip *chip = vp_alloc(sizeof *chip);
    *chip = shown->chip;
    chip->reg[VP_REG_ON] = 1;
    vp_location location = vp_setting_location(context, shown, VP_REG_ON);
    if (vp_chip_darkness(chip) == VP_DARK_NO_OSCILLATOR) {
        vp_finding *f = vp_suspect(context, VP_POWER_SEQUENCE, 1, VP_ERROR, location);
        vp_set_message(
            f, "the oscillator is never started, so nothing is scanned and the glass stays blank");
        vp_set_fix(f, "send AB before the power commands");
        vp_chip_write_hex(chip, "AB");
    }
    if (vp_chip_darkness(chip) == VP_DARK_POWER_SAVE) {
        vp_finding *f = vp_suspect(context, VP_POWER_SEQUENCE, 2,
                                   context->has_shown_pixels ? VP_WARNING : VP_ERROR, location);
        vp_set_message(f, "the chip is left in power save (A9), so the glass stays blank");
        vp_set_fix(f, "send E1 or A8 before showing the picture");
        vp_chip_write_hex(chip, "E1");
    }
    if (vp_chip_darkness(chip) == VP_DARK_NO_SUPPLY)
        report_no_supply(context, shown);
    free(chip);
}

static void check_forced(const vp_context *context, const vp_snapshot *shown)
{
    const vp_chip *chip = &shown->chip;
    const vp_sent_call *sent = &shown->setters[VP_REG_ALL_ON].sent;
    if (!chip->reg[VP_REG_ALL_ON] && !chip->reg[VP_REG_ALL_OFF])
        return;
    vp_finding *f = vp_suspect(context, VP_RAM_NOT_SHOWN, 0, VP_ERROR, sent->location);
    vp_set_message(
        f, "%s %s, whatever RAM holds, so the picture never shows", vp_call_label(sent->call).text,
        chip->reg[VP_REG_ALL_ON] ? "drives every pixel" : "blanks the glass on this chip");
    vp_set_fix(f, "send A4, which shows RAM");
    if (!chip->reg[VP_REG_ALL_OFF] || context->has_shown_pixels)
        return;
    f = vp_suspect(context, VP_WRONG_CONTROLLER, 0, VP_ERROR, sent->location);
    vp_set_message(f,
                   "the init sends %s, which means \"normal display\" on most controllers, but not "
                   "on this panel's %s",
                   vp_call_label(sent->call).text, context->controller->name);
    vp_set_fix(f, "send A4 in its place");
}

static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    state *s = self;
    const vp_board *board = context->board;
    const vp_chip *chip = &shown->chip;
    bool is_on = board->chip.reg[VP_REG_ON];
    /* The commands that would have lit it may lie just past the end of a capture. */
    if (vp_stopped_midway(context) && !is_on && !context->has_lit_pixels)
        return;
    if (!is_on && !board->in_reset)
        report_never_on(s, context, board);
    if ((context->has_unseen_pixels && (is_on || !context->has_shown_pixels) &&
         context->has_commands && !s->reset_after_on.time) ||
        (is_on && (!context->was_lit || context->has_unseen_pixels)))
        check_darkness(context, shown);
    if (context->has_unseen_pixels)
        check_forced(context, shown);
    if (chip->straps.no_iref_resistor && !chip->reg[VP_REG_IREF] && chip->reg[VP_REG_ON]) {
        vp_call right = vp_call_setting(chip, VP_REG_IREF, 1);
        bool was_set = shown->setters[VP_REG_IREF].sent.call.count;
        vp_finding *f =
            right.count
                ? vp_suspect(context, VP_IREF_NOT_SELECTED, 0, VP_ERROR,
                             vp_setting_location(context, shown, was_set ? VP_REG_IREF : VP_REG_ON))
                : NULL;
        vp_set_message(
            f,
            "this module has no reference resistor, and %s relies on one, so the picture is "
            "very dim",
            vp_setting_label(shown, VP_REG_IREF).text);
        vp_set_fix(f, "send %s in the init, or AD 30 for more light", vp_call_label(right).text);
    }
}

const vp_rule vp_power_rule = {.size = sizeof(state),
                               .before = on_before,
                               .command = on_command,
                               .data = on_data,
                               .finish = on_finish};
