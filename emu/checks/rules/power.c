/* Why a picture that was written does not show. */
#include "checks/opcodes.h"
#include "checks/rule.h"

#include <stdlib.h>

enum { RAM_ASLEEP = 1, RAM_CLOSED, UNMET_DEMAND = -1, LOST_INIT = -2 };

typedef struct {
    int switch_ons, switch_offs;
    vp_sent_call last_awake; /* the last power command that came while RAM was awake */
    bool on_before_set_up, was_reset, reset_follows_picture;
    vp_location reset_after_on;
    size_t closed_bytes; /* data in a row that came while RAM was not open */
    vp_location first_closed;
    bool closed_is_lit;
} state;

static const vp_location end_of_traffic = {.position = VP_END_OF_TRAFFIC};

static void on_before(void *self, const vp_context *context)
{
    state *s = self;
    if (vp_is_reset(context->event) && context->board->chip.reg[VP_REG_ON]) {
        s->was_reset = true;
        s->reset_follows_picture = context->has_shown_pixels;
        s->reset_after_on = vp_here(context);
    }
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    const vp_chip *chip = &context->board->chip;
    s->closed_bytes = 0;
    if (!call->command || call->command->topic != VP_TOPIC_POWER)
        return;
    const vp_field *on = vp_command_field_of(call->command, VP_REG_ON),
                   *supply = vp_command_field_of(call->command, VP_REG_SUPPLY);
    if (!chip->reg[VP_REG_RAM_ASLEEP])
        s->last_awake = context->sent;
    s->switch_offs += on && !vp_field_get(on, call->bytes);
    if (on && vp_field_get(on, call->bytes) && !s->switch_ons++)
        s->on_before_set_up = !context->setters[VP_REG_MUX].sent.call.count &&
                              !context->setters[VP_REG_COM_REMAP].sent.call.count &&
                              !context->has_data;
    if (!supply || context->controller->is_lcd || !chip->reg[VP_REG_ON] ||
        chip->reg[VP_REG_SUPPLY] || !vp_field_get(supply, call->bytes) || context->after_init ||
        vp_chip_darkness(chip) != VP_DARK_NO_SUPPLY)
        return;
    vp_finding *f =
        vp_suspect(context, VP_POWER_SEQUENCE, VP_SHOWING, VP_WARNING, context->sent.location);
    vp_set_message(f,
                   "%s starts the converter after the display is on; the model lights the glass, "
                   "but the datasheet promises that only for the other order",
                   vp_call_label(*call).text);
    vp_set_fix(f, "send %s before AF", vp_call_label(*call).text);
}

/* Finds the shortest command that makes `is_cured` true on a copy of the chip. */
static vp_call find_cure(const vp_chip *chip,
                         bool (*is_cured)(const vp_chip *before, const vp_chip *after))
{
    vp_chip *copy = vp_reserve(sizeof *copy);
    const vp_command *command;
    vp_call cure = {0};
    for (int i = 0; !cure.count && (command = vp_controller_command_at(chip->controller, 0, i));
         i++)
        for (int value = 0; command->topic == VP_TOPIC_POWER && value < 2 && !cure.count; value++) {
            vp_call call = vp_call_from_registers(chip, command);
            if (command->fields[0].name)
                vp_field_put(command->fields, call.bytes,
                             value ? vp_field_largest(command->fields) : 0);
            vp_chip_copy(copy, chip);
            vp_chip_execute(copy, &call);
            cure = is_cured(chip, copy) ? call : cure;
        }
    free(copy);
    return cure;
}

static bool wakes_ram(const vp_chip *before, const vp_chip *after)
{
    return !after->reg[VP_REG_RAM_ASLEEP];
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    const vp_chip *chip = &context->board->chip;
    if (!span->refused || chip->reg[VP_REG_LOCKED] || (!span->closed && !context->span_is_lit))
        return;
    if (!s->closed_bytes)
        s->first_closed = vp_here(context);
    bool was_enough = s->closed_bytes >= (span->closed ? VP_MAX_COMMAND : 1u);
    s->closed_bytes += span->count;
    /* A few bytes after a command are surplus arguments. */
    if (was_enough || (span->closed && s->closed_bytes < VP_MAX_COMMAND))
        return;
    if (span->closed) {
        vp_finding *f = vp_suspect(context, VP_DATA_LOST, RAM_CLOSED, VP_ERROR, s->first_closed);
        vp_set_message(f,
                       "these pixels arrive while RAM is not open for writing, so they are lost");
        vp_set_fix(f, "send %s just before them",
                   vp_call_label(vp_call_opening_ram(context->controller)).text);
        vp_propose(context,
                   vp_command_edit(s->first_closed, 0, (vp_call){0})); /* any edit opens RAM */
        return;
    }
    vp_call cure = find_cure(chip, wakes_ram);
    vp_finding *f = vp_suspect(context, VP_DATA_LOST, RAM_ASLEEP, VP_ERROR, s->last_awake.location);
    vp_set_message(
        f,
        "%s switches the internal regulator off before the pixels at %s, so they never reach RAM",
        vp_call_label(s->last_awake.call).text, vp_origin_label(s->first_closed.origin).text);
    vp_set_fix(f, "send %s before the pixels", vp_call_label(cure).text);
    vp_propose(context, vp_command_edit(s->first_closed, 0, cure));
}

static void check_never_on(const state *s, const vp_context *context)
{
    const vp_sent_call *last = &context->setters[VP_REG_ON].sent;
    bool swapped = s->switch_ons == 1 && s->on_before_set_up && last->call.count;
    bool was_reset = s->was_reset && !last->call.count;
    if (!context->has_unseen_pixels &&
        !(swapped && context->has_lit_pixels && last->location.time >= context->last_data &&
          last->location.time - context->last_data < VP_MS))
        return;
    bool is_certain = !context->has_shown_pixels || swapped || was_reset;
    bool off_comes_last = last->call.count && (last->location.time > context->unseen_pixels.time ||
                                               s->switch_ons || s->switch_offs > 1);
    vp_call on = vp_call_setting(&context->board->chip, VP_REG_ON, 1);
    vp_finding *f = vp_suspect(context, VP_DISPLAY_NEVER_ON, 0, is_certain ? VP_ERROR : VP_WARNING,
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
    if (was_reset)
        vp_propose(context, (vp_edit){VP_EDIT_DROP_RESET, s->reset_after_on});
    else if (is_certain)
        vp_propose(context, vp_command_edit(end_of_traffic, 0, on));
}

static bool changes_darkness(const vp_chip *before, const vp_chip *after)
{
    return after->reg[VP_REG_ON] && vp_chip_darkness(after) != vp_chip_darkness(before) &&
           (vp_chip_darkness(after) == VP_SHOWING || vp_chip_darkness(after) == VP_DARK_NO_SUPPLY ||
            vp_chip_darkness(before) == VP_DARK_NO_OSCILLATOR) &&
           after->reg[VP_REG_SUPPLY] == before->reg[VP_REG_SUPPLY];
}

static void report_no_supply(const vp_context *context, const vp_shown_state *shown)
{
    const vp_field *field = vp_command_field_of(
        vp_controller_setter(context->controller, VP_REG_SUPPLY), VP_REG_SUPPLY);
    if (!field)
        return;
    vp_call on = vp_call_setting(&shown->chip, VP_REG_SUPPLY, vp_field_largest(field));
    bool was_set = shown->setters[VP_REG_SUPPLY].sent.call.count;
    vp_finding *f =
        vp_suspect(context, VP_CHARGE_PUMP_OFF, 0, VP_ERROR,
                   vp_setting_location(context, shown, was_set ? VP_REG_SUPPLY : VP_REG_ON));
    vp_set_message(f,
                   "%s leaves the panel without its voltage, and this module has no other supply, "
                   "so the glass stays blank",
                   vp_setting_label(shown, VP_REG_SUPPLY).text);
    vp_set_fix(f, "send %s before AF", vp_call_label(on).text);
    vp_propose_setting(context, shown, VP_REG_SUPPLY, on);
}

/* Switches on a copy of the chip, and removes one cause after another, so that all are named. */
static void check_darkness(const vp_context *context, const vp_shown_state *shown)
{
    vp_chip *chip = vp_reserve(sizeof *chip);
    vp_chip_copy(chip, &shown->chip);
    chip->reg[VP_REG_ON] = 1;
    for (int step = 0; step < 2; step++) {
        vp_darkness darkness = vp_chip_darkness(chip);
        if (darkness != VP_DARK_NO_OSCILLATOR && darkness != VP_DARK_POWER_SAVE)
            break;
        vp_call cure = find_cure(chip, changes_darkness);
        if (!cure.count)
            break;
        bool is_certain = darkness == VP_DARK_NO_OSCILLATOR || !context->has_shown_pixels;
        vp_finding *f = vp_suspect(context, VP_POWER_SEQUENCE, (int)darkness,
                                   is_certain ? VP_ERROR : VP_WARNING,
                                   vp_setting_location(context, shown, VP_REG_ON));
        vp_set_message(f, "%s, so the glass stays blank",
                       darkness == VP_DARK_NO_OSCILLATOR ? "the oscillator is never started"
                                                         : "the chip is left in power save");
        vp_set_fix(f, "send %s before showing the picture", vp_call_label(cure).text);
        if (is_certain)
            vp_propose(context, vp_command_edit(end_of_traffic, 0, cure));
        vp_chip_execute(chip, &cure);
    }
    if (vp_chip_darkness(chip) == VP_DARK_NO_SUPPLY)
        report_no_supply(context, shown);
    free(chip);
}

static void check_forced(const vp_context *context, const vp_shown_state *shown)
{
    enum { SHOW_RAM = 0xA4 };
    const vp_chip *chip = &shown->chip;
    const vp_sent_call *sent = &shown->setters[VP_REG_ALL_ON].sent;
    if (!chip->reg[VP_REG_ALL_ON] && !chip->reg[VP_REG_ALL_OFF])
        return;
    vp_call normal = vp_controller_setter(context->controller, VP_REG_ALL_ON)
                         ? vp_call_setting(chip, VP_REG_ALL_ON, 0)
                         : (vp_call){.bytes = {SHOW_RAM}, .count = 1};
    const vp_setup *right = vp_right_init(context, false);
    if (right && sent->call.count)
        normal = vp_call_from_registers(&right->chip, sent->call.command);
    vp_location location = vp_setting_location(context, shown, VP_REG_ALL_ON);
    const vp_command *usual = vp_controller_command(vp_controller_at(0), 0, sent->call.bytes[0]);
    const vp_field *elsewhere =
        vp_command_field_of(usual, sent->call.bytes[0] & 2 ? VP_REG_INVERSE : VP_REG_ALL_ON);
    if (sent->call.count && chip->reg[VP_REG_ALL_OFF] && !context->has_shown_pixels && elsewhere &&
        !vp_field_get(elsewhere, sent->call.bytes)) {
        vp_finding *f = vp_suspect(context, VP_WRONG_CONTROLLER, SHOW_RAM, VP_ERROR, location);
        vp_set_message(f,
                       "the init sends %s, which means \"normal display\" on the %s, but not on "
                       "this panel's %s, so the glass stays blank",
                       vp_call_label(sent->call).text, vp_controller_at(0)->name,
                       context->controller->name);
        vp_set_fix(f, "send %s in its place", vp_call_label(normal).text);
        vp_propose_setting(context, shown, VP_REG_ALL_ON, normal);
    }
    vp_finding *f = vp_suspect(context, VP_RAM_NOT_SHOWN, 0, VP_ERROR, location);
    vp_set_message(
        f, "%s %s, whatever RAM holds, so the picture never shows",
        sent->call.count ? vp_call_label(sent->call).text : "the display mode after a reset",
        chip->reg[VP_REG_ALL_ON] ? "drives every pixel" : "blanks the glass on this chip");
    vp_set_fix(f, "send %s, which shows RAM", vp_call_label(normal).text);
    vp_propose_setting(context, shown, VP_REG_ALL_ON, normal);
}

static void check_reference(const vp_context *context, const vp_shown_state *shown)
{
    const vp_chip *chip = &shown->chip;
    if (!chip->straps.no_iref_resistor || chip->reg[VP_REG_IREF] || !chip->reg[VP_REG_ON] ||
        !vp_controller_setter(context->controller, VP_REG_IREF))
        return;
    vp_call right = vp_call_setting(chip, VP_REG_IREF, 1);
    bool was_set = shown->setters[VP_REG_IREF].sent.call.count;
    vp_finding *f =
        vp_suspect(context, VP_IREF_NOT_SELECTED, 0, VP_ERROR,
                   vp_setting_location(context, shown, was_set ? VP_REG_IREF : VP_REG_ON));
    vp_set_message(
        f,
        "this module has no reference resistor, and %s relies on one, so the picture is very dim",
        vp_setting_label(shown, VP_REG_IREF).text);
    vp_set_fix(f, "send %s in the init", vp_call_label(right).text);
    vp_propose_setting(context, shown, VP_REG_IREF, right);
}

static void check_lost_init(const state *s, const vp_context *context)
{
    if (!s->reset_follows_picture || context->setters[VP_REG_COM_REMAP].sent.call.count ||
        context->setters[VP_REG_SUPPLY].sent.call.count)
        return;
    vp_finding *f = vp_hunch(context, VP_POWER_SEQUENCE, LOST_INIT, s->reset_after_on);
    vp_set_message(f, "this reset undoes the init, and the init is not sent again");
    vp_set_fix(f, "send the whole init after each reset or loss of power, or leave the reset out");
    vp_propose(context, (vp_edit){VP_EDIT_DROP_RESET, s->reset_after_on});
}

static void check_demands(const vp_context *context, const vp_shown_state *shown)
{
    if (!context->controller->unmet_demand || !shown->chip.reg[VP_REG_ON] || context->after_init)
        return;
    vp_unmet_demand demand = context->controller->unmet_demand(&shown->chip);
    if (!demand.reg)
        return;
    bool was_set = demand.reg < VP_REG_OWN && shown->setters[demand.reg].sent.call.count;
    vp_finding *f =
        vp_suspect(context, VP_POWER_SEQUENCE, UNMET_DEMAND, VP_WARNING,
                   vp_setting_location(context, shown, was_set ? demand.reg : VP_REG_ON));
    vp_set_message(f, "%s", demand.problem);
    vp_set_fix(f, "%s", demand.fix);
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    const state *s = self;
    bool is_on = context->board->chip.reg[VP_REG_ON], has_unseen = context->has_unseen_pixels;
    /* The commands that would have lit it may lie just past the end of a capture. */
    if (!context->has_commands && !context->has_data)
        return;
    if (vp_stopped_midway(context) && !is_on && !context->has_lit_pixels)
        return;
    if (!is_on && !context->board->in_reset)
        check_never_on(s, context);
    if ((has_unseen && !context->has_shown_pixels && context->has_commands && !s->was_reset) ||
        (is_on && (!context->was_lit || has_unseen)))
        check_darkness(context, shown);
    if (is_on)
        check_lost_init(s, context);
    if (has_unseen)
        check_forced(context, shown);
    check_reference(context, shown);
    check_demands(context, shown);
}

const vp_rule vp_power_rule = {.size = sizeof(state),
                               .before = on_before,
                               .command = on_command,
                               .data = on_data,
                               .finish = on_finish};
