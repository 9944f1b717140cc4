/* Whether the driver speaks to another controller, in another command set, or backwards. */
#include "checks/rules.h"

enum {
    MANY_MISFITS = 4,
    CLEAR_LEAD = 4,
    LONG_COUNTING = 8,
    FIRST_PAGE = 0xB0,
    FIRST_HIGH_COLUMN = 0x10
};
enum { PAGE = 1, LOW_COLUMN = 2, HIGH_COLUMN = 4 };

const vp_command *vp_foreign_command(const vp_checks *checks, uint8_t opcode,
                                     const vp_controller **owner)
{
    for (int model = 0; model < vp_controller_count(); model++) {
        *owner = vp_controller_at(model);
        const vp_command *command = vp_controller_command(*owner, 0, opcode);
        /* A range of opcodes would make almost any byte somebody's command. */
        if (command && command->last - command->first <= 1 &&
            ((*owner)->is_lcd == checks->controller->is_lcd || checks->controller->is_lcd))
            return command;
    }
    return NULL;
}

static void parse(vp_parsing *as, const vp_controller *controller, uint8_t byte)
{
    if (as->awaited) {
        as->awaited--;
        return;
    }
    const vp_command *command = vp_controller_command(controller, 0, byte);
    as->awaited = command ? command->arg_count : 0;
    as->misfits += !command && !as->seen[byte];
    as->settings += command && command->last - command->first <= 1 && !as->seen[byte];
    as->seen[byte] = true;
}

static void parse_as_each(vp_checks *checks, const vp_call *call)
{
    for (const uint8_t *byte = call->bytes; byte < call->bytes + call->count; byte++) {
        for (int model = 0; model < VP_MIN(vp_controller_count(), VP_MAX_MODELS); model++)
            parse(&checks->dialect.as[model], vp_controller_at(model), *byte);
        parse(&checks->dialect.backwards, checks->controller, vp_reversed_byte(*byte));
        const vp_parsing *backwards = &checks->dialect.backwards,
                         *forwards = &checks->dialect.as[checks->panel->model];
        checks->dialect.fits_backwards |=
            backwards->settings - 2 * backwards->misfits >=
            CLEAR_LEAD + VP_MAX(forwards->settings - forwards->misfits, 0);
    }
}

static void note_wrong_controller(vp_checks *checks, const vp_sent *sent, const char *effect)
{
    const vp_controller *owner = checks->controller;
    const vp_command *foreign = vp_foreign_command(checks, sent->call.bytes[0], &owner);
    vp_finding *f = vp_note(checks->findings, VP_WRONG_CONTROLLER, 0, VP_ERROR, sent->spot);
    if (!f)
        return;
    vp_word(f, "%02X (%s) is a command of the %s, and this panel has an %s, which lacks it: %s",
            sent->call.bytes[0], foreign->name, owner->name, checks->controller->name, effect);
    vp_advise(f, "use a driver for the %s%s, or name the right --panel", checks->controller->name,
              foreign->topic == VP_TOPIC_WINDOW && checks->controller->page_mode_is_full_width
                  ? " (it sets page and column before each page)"
                  : "");
}

static bool is_plain_setting(const vp_controller *controller, uint8_t opcode)
{
    const vp_command *command = vp_controller_command(controller, 0, opcode);
    return command && !command->arg_count && command->topic == VP_TOPIC_LAYOUT &&
           command->last - command->first <= 1;
}

/* "A1 C8" is two commands elsewhere, and one with a senseless argument on the SSD1327. */
static void check_pair(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    if (call->count != 2 || !vp_stray_bits(&moment->board->chip, call, 1) ||
        vp_controller_command(checks->controller, 0, call->bytes[1]))
        return;
    for (int model = 0; model < vp_controller_count(); model++) {
        const vp_controller *other = vp_controller_at(model);
        if (!is_plain_setting(other, call->bytes[0]) || !is_plain_setting(other, call->bytes[1]))
            continue;
        vp_finding *f = vp_note(checks->findings, VP_WRONG_CONTROLLER, 0, VP_ERROR,
                                vp_sent_of(moment, call).spot);
        vp_word(f,
                "%s is two commands on the %s, but one on this panel's %s (%s), which moves or "
                "scrambles the picture",
                vp_call_label(*call).text, other->name, checks->controller->name,
                call->command->name);
        vp_advise(f, "use a driver for the %s, or name the right --panel",
                  checks->controller->name);
        return;
    }
}

/* A palette is opcodes that count upwards, each with one argument. */
static void look_for_palette(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    for (const uint8_t *byte = call->bytes; byte < call->bytes + call->count; byte++) {
        __typeof__(checks->dialect.countings[0]) *counting =
            &checks->dialect.countings[checks->dialect.byte_count++ % 2];
        const vp_command *there = vp_controller_command(checks->controller, 1, *byte);
        if (!there || *byte != counting->first + counting->length) {
            counting->spot = vp_sent_of(moment, call).spot;
            counting->first = *byte;
            counting->length = 0;
        }
        if (++counting->length != LONG_COUNTING || counting->first != there->first)
            continue;
        vp_finding *f =
            vp_note(checks->findings, VP_EXTENDED_SET_NOT_SELECTED, 0, VP_ERROR, counting->spot);
        vp_word(f,
                "a palette (%02X onwards) is sent in the ordinary command set, so it is not "
                "loaded, and its bytes run as commands that undo the init",
                counting->first);
        vp_advise(f, "send %s before the palette",
                  vp_call_label(vp_call_setting(&moment->board->chip, VP_REG_COMMAND_SET, 1)).text);
    }
}

void vp_dialect_command(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    if (moment->board->chip.reg[VP_REG_COMMAND_SET] || call->locked_out)
        return;
    if (!checks->any_ink)
        parse_as_each(checks, call);
    check_pair(checks, moment, call);
    if (checks->controller->tables[1][0])
        look_for_palette(checks, moment, call);
    if (call->command && call->command->topic == VP_TOPIC_POINTER)
        checks->dialect.pointer_parts |= call->command->first == FIRST_PAGE          ? PAGE
                                         : call->command->first == FIRST_HIGH_COLUMN ? HIGH_COLUMN
                                                                                     : LOW_COLUMN;
    if (call->command && call->command->first == FIRST_PAGE)
        checks->dialect.window_is_fresh = false;
    const vp_controller *owner = checks->controller;
    const vp_command *foreign = call->command || checks->arguments.foreign_arguments
                                    ? NULL
                                    : vp_foreign_command(checks, call->bytes[0], &owner);
    if (!foreign)
        return;
    vp_sent sent = vp_sent_of(moment, call);
    if (!checks->dialect.first_foreign.call.count)
        checks->dialect.first_foreign = sent;
    if (foreign->topic == VP_TOPIC_WINDOW && !checks->dialect.window_is_fresh) {
        checks->dialect.window = sent;
        checks->dialect.window_is_fresh = true;
    }
    if (foreign->topic == VP_TOPIC_SHIFT ||
        (foreign->topic == VP_TOPIC_SCROLL && foreign->arg_count > 2))
        note_wrong_controller(checks, &sent, "nothing scrolls, and the arguments run as commands");
}

void vp_dialect_data(vp_checks *checks, const vp_moment *moment, const vp_span *span)
{
    if (checks->dialect.window_is_fresh &&
        checks->dialect.pointer_parts != (PAGE | LOW_COLUMN | HIGH_COLUMN))
        note_wrong_controller(checks, &checks->dialect.window,
                              "no window is set, the arguments run as commands, and the pixels "
                              "land wherever the pointer happens to be");
    checks->dialect.window_is_fresh = false;
    checks->dialect.pointer_parts = 0;
}

static void check_bit_order(vp_checks *checks)
{
    if (!checks->dialect.fits_backwards || checks->bus.over_i2c || checks->power.ink_ever_seen)
        return;
    vp_finding *f = vp_note(checks->findings, VP_SPI_BIT_ORDER, 0, VP_ERROR, checks->first_traffic);
    vp_word(f, "the commands are an init only with the bits of each byte reversed, as 75 is AE, so "
               "the chip is never set up");
    vp_advise(f, "send the most significant bit first");
}

void vp_dialect_finish(vp_checks *checks)
{
    check_bit_order(checks);
    if (!vp_has_error(checks, VP_MISSING_ARGUMENT, VP_UNINITIALISED_RAM) ||
        vp_findings_get(checks->findings, VP_WRONG_CONTROLLER))
        return;
    int own = checks->dialect.as[checks->panel->model].misfits, best = 0;
    for (int model = 1; model < VP_MIN(vp_controller_count(), VP_MAX_MODELS); model++)
        best = checks->dialect.as[model].misfits < checks->dialect.as[best].misfits ? model : best;
    /* Related chips work with each other's inits, so there it takes more. */
    bool is_relative = vp_controller_at(best)->layout == checks->controller->layout;
    if (checks->dialect.window.call.count) {
        note_wrong_controller(checks, &checks->dialect.window,
                              "no window is set, and the arguments run as commands");
    } else if (own >= (is_relative ? MANY_MISFITS : MANY_MISFITS / 2) &&
               3 * checks->dialect.as[best].misfits <= own) {
        const vp_sent *first = &checks->dialect.first_foreign;
        vp_finding *f = vp_note(checks->findings, VP_WRONG_CONTROLLER, 0, VP_ERROR,
                                first->call.count ? first->spot : checks->first_traffic);
        vp_word(f,
                "the init reads as one for the %s: this panel's %s lacks %d of its opcodes and "
                "takes others to mean something else",
                vp_controller_at(best)->name, checks->controller->name, own);
        vp_advise(f, "use a driver for the %s, or name the right --panel",
                  checks->controller->name);
    }
}
