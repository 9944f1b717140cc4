/* Why a picture that was written does not show. */
#include "checks/rules.h"

#include <stdlib.h>

static bool shows_ram(const vp_chip *chip)
{
    return vp_chip_darkness(chip) == VP_SHOWING && !chip->reg[VP_REG_ALL_ON] &&
           !chip->reg[VP_REG_ALL_OFF];
}

void vp_power_before(vp_checks *checks, const vp_moment *moment)
{
    if (moment->board->chip.reg[VP_REG_ON])
        checks->power.reset_after_on = vp_spot_of(moment);
}

void vp_power_command(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    const vp_chip *chip = &moment->board->chip;
    if (!call->command || call->command->topic != VP_TOPIC_POWER)
        return;
    vp_power_after(checks, moment->board);
    const vp_field *on = vp_command_field_of(call->command, VP_REG_ON),
                   *supply = vp_command_field_of(call->command, VP_REG_SUPPLY);
    if (on && vp_field_get(on, call->bytes) && !checks->power.switch_ons++)
        checks->power.on_before_set_up =
            !checks->setters[VP_REG_MUX].sent.call.count && !checks->any_data;
    if (!supply || checks->controller->is_lcd || !chip->reg[VP_REG_ON] ||
        chip->reg[VP_REG_SUPPLY] || !vp_field_get(supply, call->bytes) || checks->after_init)
        return;
    vp_finding *f =
        vp_note(checks->findings, VP_POWER_SEQUENCE, 0, VP_WARNING, vp_sent_of(moment, call).spot);
    vp_word(f,
            "%s starts the converter after the display is on; the model lights the glass, but the "
            "datasheet promises that only for the other order",
            vp_call_label(*call).text);
    vp_advise(f, "send %s before AF", vp_call_label(*call).text);
}

void vp_power_after(vp_checks *checks, const vp_board *board)
{
    if (!checks->power.ink_unseen && checks->power.ever_lit)
        return;
    checks->power.ever_lit |= vp_chip_darkness(&board->chip) == VP_SHOWING;
    if (checks->power.ink_unseen && shows_ram(&board->chip)) {
        checks->power.ink_unseen = false;
        checks->power.ink_ever_seen = true;
    }
}

static void note_never_on(vp_checks *checks, const vp_board *board)
{
    const vp_sent *last = &checks->setters[VP_REG_ON].sent;
    bool swapped =
        checks->power.switch_ons == 1 && checks->power.on_before_set_up && last->call.count;
    bool was_reset = checks->power.reset_after_on.time > 0 && !last->call.count;
    if (!checks->power.ink_unseen &&
        !(swapped && checks->any_ink && last->spot.time >= checks->last_data &&
          last->spot.time - checks->last_data < VP_MS))
        return;
    vp_severity severity =
        !checks->power.ink_ever_seen || swapped || was_reset ? VP_ERROR : VP_WARNING;
    bool off_comes_last = last->call.count && (last->spot.time > checks->power.unseen_ink.time ||
                                               checks->power.switch_ons);
    vp_finding *f = vp_note(checks->findings, VP_DISPLAY_NEVER_ON, 0, severity,
                            was_reset        ? checks->power.reset_after_on
                            : off_comes_last ? last->spot
                                             : checks->power.unseen_ink);
    vp_word(f, "%s, so the glass stays blank",
            was_reset
                ? "this reset undoes the init, and the picture that follows it is never switched on"
            : off_comes_last
                ? "AE switches the display off, and nothing switches it on for the picture"
                : "a picture is written, and the display is never switched on");
    vp_advise(
        f,
        was_reset
            ? "pulse RES before the init, not after it"
            : "send AF (display on; AE is off) at the end of the init, or after the first frame");
}

static void note_no_supply(vp_checks *checks, const vp_state *state)
{
    const vp_chip *chip = &state->chip;
    const vp_field *field =
        vp_command_field_of(vp_call_for(chip, VP_REG_SUPPLY).command, VP_REG_SUPPLY);
    bool was_set = state->setters[VP_REG_SUPPLY].sent.call.count;
    vp_finding *f = vp_note(checks->findings, VP_CHARGE_PUMP_OFF, 0, VP_ERROR,
                            vp_setting_spot(checks, state, was_set ? VP_REG_SUPPLY : VP_REG_ON));
    vp_word(f,
            "%s leaves the panel without its voltage, and this module has no other supply, so the "
            "glass stays blank",
            vp_setting_label(state, VP_REG_SUPPLY).text);
    vp_advise(f, "send %s before AF",
              vp_call_label(vp_call_setting(chip, VP_REG_SUPPLY, vp_field_largest(field))).text);
}

/* Switches on a copy, and mends one cause after another, so that all are named at once. */
static void check_darkness(vp_checks *checks, const vp_state *state)
{
    vp_chip *chip = vp_alloc(sizeof *chip);
    *chip = state->chip;
    chip->reg[VP_REG_ON] = 1;
    vp_spot spot = vp_setting_spot(checks, state, VP_REG_ON);
    if (vp_chip_darkness(chip) == VP_DARK_NO_OSCILLATOR) {
        vp_finding *f = vp_note(checks->findings, VP_POWER_SEQUENCE, 1, VP_ERROR, spot);
        vp_word(f,
                "the oscillator is never started, so nothing is scanned and the glass stays blank");
        vp_advise(f, "send AB before the power commands");
        vp_chip_write_hex(chip, "AB");
    }
    if (vp_chip_darkness(chip) == VP_DARK_POWER_SAVE) {
        vp_finding *f = vp_note(checks->findings, VP_POWER_SEQUENCE, 2,
                                checks->power.ink_ever_seen ? VP_WARNING : VP_ERROR, spot);
        vp_word(f, "the chip is left in power save (A9), so the glass stays blank");
        vp_advise(f, "send E1 or A8 before showing the picture");
        vp_chip_write_hex(chip, "E1");
    }
    if (vp_chip_darkness(chip) == VP_DARK_NO_SUPPLY)
        note_no_supply(checks, state);
    free(chip);
}

static void check_forced(vp_checks *checks, const vp_state *state)
{
    const vp_chip *chip = &state->chip;
    const vp_sent *sent = &state->setters[VP_REG_ALL_ON].sent;
    if (!chip->reg[VP_REG_ALL_ON] && !chip->reg[VP_REG_ALL_OFF])
        return;
    vp_finding *f = vp_note(checks->findings, VP_RAM_NOT_SHOWN, 0, VP_ERROR, sent->spot);
    vp_word(f, "%s %s, whatever RAM holds, so the picture never shows",
            vp_call_label(sent->call).text,
            chip->reg[VP_REG_ALL_ON] ? "drives every pixel" : "blanks the glass on this chip");
    vp_advise(f, "send A4, which shows RAM");
    if (!chip->reg[VP_REG_ALL_OFF] || checks->power.ink_ever_seen)
        return;
    f = vp_note(checks->findings, VP_WRONG_CONTROLLER, 0, VP_ERROR, sent->spot);
    vp_word(f,
            "the init sends %s, which means \"normal display\" on the SSD1306 and its kin, but not "
            "on this panel's %s",
            vp_call_label(sent->call).text, checks->controller->name);
    vp_advise(f, "send A4 in its place");
}

void vp_power_finish(vp_checks *checks, const vp_board *board, const vp_state *state)
{
    const vp_chip *chip = &state->chip;
    bool is_on = board->chip.reg[VP_REG_ON];
    /* The commands that would have lit it may lie just past the end of a capture. */
    if (vp_stopped_midway(checks, board) && !is_on && !checks->any_ink)
        return;
    if (!is_on && !board->in_reset)
        note_never_on(checks, board);
    if ((checks->power.ink_unseen && (is_on || !checks->power.ink_ever_seen) &&
         checks->any_command && !checks->power.reset_after_on.time) ||
        (is_on && (!checks->power.ever_lit || checks->power.ink_unseen)))
        check_darkness(checks, state);
    if (checks->power.ink_unseen)
        check_forced(checks, state);
    if (chip->straps.no_iref_resistor && !chip->reg[VP_REG_IREF] && chip->reg[VP_REG_ON]) {
        vp_call right = vp_call_setting(chip, VP_REG_IREF, 1);
        bool was_set = state->setters[VP_REG_IREF].sent.call.count;
        vp_finding *f =
            right.count ? vp_note(checks->findings, VP_IREF_NOT_SELECTED, 0, VP_ERROR,
                                  vp_setting_spot(checks, state, was_set ? VP_REG_IREF : VP_REG_ON))
                        : NULL;
        vp_word(f,
                "this module has no reference resistor, and %s relies on one, so the picture is "
                "very dim",
                vp_setting_label(state, VP_REG_IREF).text);
        vp_advise(f, "send %s in the init, or AD 30 for more light", vp_call_label(right).text);
    }
}
