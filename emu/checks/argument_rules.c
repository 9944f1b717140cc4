/* Commands whose arguments are missing, misdirected or out of range. */
#include "checks/rules.h"

#include <string.h>

enum { HABIT = 3, FIRST_START_LINE = 0x40 };

/* Pointer commands and start lines fill the low opcodes, so any small number looks like one. */
static const vp_command *telling_command(const vp_checks *checks, uint8_t byte)
{
    const vp_command *command = vp_controller_command(checks->controller, 0, byte);
    bool telling = command && command->last - command->first <= 3 &&
                   (command->arg_count ||
                    (command->topic != VP_TOPIC_CONTROL && command->topic != VP_TOPIC_ANALOG));
    return telling || (command && byte >= 0xC0 && !(byte & 7)) ? command : NULL;
}

static void note_swallowed(vp_checks *checks, const vp_sent *sent, int at, vp_severity severity)
{
    const vp_call *call = &sent->call;
    const vp_command *eaten = vp_controller_command(checks->controller, 0, call->bytes[at]);
    if (call->command->fields[0].repeat) /* no real glass confirms what a spoilt table shows */
        severity = VP_WARNING;
    vp_finding *f =
        vp_note(checks->findings, VP_MISSING_ARGUMENT, call->bytes[0], severity, sent->spot);
    vp_word(f,
            "%02X (%s) takes %d argument%s, and reads %s: the %02X in there looks like the next "
            "command (%s), which then never acts",
            call->bytes[0], call->command->name, call->count - 1, vp_plural(call->count - 1u),
            vp_call_label(*call).text, call->bytes[at], eaten->name);
    vp_advise(f, "send %s of %02X straight after it, and %02X only then",
              call->count > 2 ? "all the arguments" : "the argument", call->bytes[0],
              call->bytes[at]);
}

uint8_t vp_stray_bits(const vp_chip *chip, const vp_call *call, int at)
{
    uint8_t covered = 0;
    for (const vp_field *field = call->command->fields;
         field < call->command->fields + vp_command_field_count(call->command); field++)
        if (at >= field->byte && at < field->byte + VP_MAX(field->repeat, 1))
            covered |= field->mask;
    uint8_t stray = call->bytes[at] & ~covered;
    return stray ? stray & ~vp_call_from_registers(chip, call->command).bytes[at] : 0;
}

/* The register of a command that is one byte and sets nothing else, or VP_REG_NONE. */
static int switch_of(const vp_command *command)
{
    bool is_switch = !command->arg_count && vp_command_field_count(command) == 1 &&
                     command->fields[0].reg < VP_REG_OWN;
    return is_switch ? command->fields[0].reg : VP_REG_NONE;
}

static bool swallows_plainly(vp_checks *checks, const vp_moment *moment, const vp_sent *sent,
                             bool is_split)
{
    const vp_call *call = &sent->call;
    for (int at = 1; at < call->count; at++) {
        const vp_command *eaten = telling_command(checks, call->bytes[at]);
        if (!eaten)
            continue;
        for (const vp_field *field = eaten->fields;
             field < eaten->fields + vp_command_field_count(eaten); field++)
            if (field->reg && field->reg < VP_REG_OWN && call->command->topic != VP_TOPIC_WINDOW &&
                (field->byte ||
                 vp_field_get(field, call->bytes + at) != moment->board->chip.reg[field->reg]))
                checks->arguments.swallowed[field->reg] = *sent;
        /* An address just past the RAM is more likely than a lost argument. */
        bool may_be_address = call->command->topic == VP_TOPIC_WINDOW &&
                              !(is_split && checks->arguments.whole_count >= HABIT);
        if (!may_be_address && vp_stray_bits(&moment->board->chip, call, at)) {
            int reg = switch_of(eaten);
            checks->arguments.lost_switches[reg].sent = *sent;
            checks->arguments.lost_switches[reg].at = at;
            note_swallowed(checks, sent, at, reg ? VP_WARNING : VP_ERROR);
            return true;
        }
    }
    return false;
}

/* An opcode that means nothing is often the argument of a command that was swallowed. */
static void check_undefined(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    const vp_sent *previous = &checks->arguments.previous;
    const vp_controller *owner = checks->controller;
    const vp_command *foreign = vp_foreign_command(checks, call->bytes[0], &owner);
    int last = previous->call.count - 1;
    const vp_command *eaten = last > 0 && previous->call.command->topic != VP_TOPIC_WINDOW
                                  ? telling_command(checks, previous->call.bytes[last])
                                  : NULL;
    if (eaten &&
        (!foreign || call->bytes[0] < 0x20 || (call->bytes[0] > 0x2F && call->bytes[0] < 0x80))) {
        note_swallowed(checks, previous, last, VP_ERROR);
        return;
    }
    checks->arguments.foreign_arguments = foreign ? foreign->arg_count : 0;
    if (checks->controller->reads_status_over_i2c &&
        (call->bytes[0] == 0xFD || call->bytes[0] == 0xDC)) {
        vp_finding *f =
            vp_note(checks->findings, VP_NOT_MODELLED, 0, VP_NOTE, vp_sent_of(moment, call).spot);
        vp_word(f,
                "%02X is a command of the SSD1309, which is not modelled; the %s skips it, and its "
                "argument runs as a command",
                call->bytes[0], checks->controller->name);
        vp_advise(f, "nothing, if the module has an SSD1309; a panel file with \"supply\": "
                     "\"external\" comes closest to one");
        checks->arguments.foreign_arguments = 1;
        return;
    }
    bool harmless = foreign || moment->board->chip.reg[VP_REG_COMMAND_SET];
    vp_finding *f = vp_note(checks->findings, VP_UNDEFINED_COMMAND, harmless ? -1 : call->bytes[0],
                            harmless ? VP_NOTE : VP_WARNING, vp_sent_of(moment, call).spot);
    if (foreign)
        vp_word(f, "%02X is a command of the %s (%s); the %s skips it%s", call->bytes[0],
                owner->name, foreign->name, checks->controller->name,
                foreign->arg_count ? ", and its argument runs as a command" : "");
    else
        vp_word(f, "%02X is no command of the %s here; the model skips it, and a real chip may not",
                call->bytes[0], checks->controller->name);
    vp_advise(f, "leave %02X out", call->bytes[0]);
}

static void check_values(vp_checks *checks, const vp_chip *chip, const vp_sent *sent)
{
    const vp_call *call = &sent->call;
    const vp_field *field = vp_call_bad_field(call), *first = &call->command->fields[0];
    int most = field && field->max ? field->max : field ? vp_field_largest(field) : 0;
    if (!field && first->by_handler &&
        vp_field_get(first, call->bytes) > chip->coms - (first->reg != VP_REG_MUX)) {
        field = first;
        most = chip->coms - (first->reg != VP_REG_MUX);
    }
    if (!field || call->command->topic == VP_TOPIC_POINTER ||
        call->command->topic == VP_TOPIC_WINDOW)
        return;
    vp_finding *f =
        vp_note(checks->findings, VP_INVALID_ARGUMENT, call->bytes[0], VP_WARNING, sent->spot);
    vp_word(f, "%s (%s) gives '%s' the value %02X, which the datasheet forbids; the model %s",
            vp_call_label(*call).text, call->command->name, field->name,
            vp_field_get(field, call->bytes),
            field->ignores_bad || field->by_handler ? "keeps the old value" : "uses it as given");
    vp_advise(f, "keep it from %02X to %02X", field->min, most);
}

static void note_locked(vp_checks *checks, vp_spot spot, const char *what, vp_severity severity)
{
    const vp_sent *lock = &checks->setters[VP_REG_LOCKED].sent;
    vp_finding *f = vp_note(checks->findings, VP_CHIP_LOCKED, 0, severity, spot);
    if (!f)
        return;
    vp_word(f, "%s at %s has locked the chip, so it ignores %s", vp_call_label(lock->call).text,
            vp_origin_label(lock->spot.origin).text, what);
    vp_advise(f, "unlock it with FD 12 first");
}

static void follow_eaten_window(vp_checks *checks, const vp_sent *sent)
{
    const vp_call *call = &sent->call;
    vp_call *eaten = &checks->arguments.eaten_window;
    if (eaten->command && eaten->count + call->count <= 1 + eaten->command->arg_count) {
        memcpy(eaten->bytes + eaten->count, call->bytes, call->count);
        eaten->count += call->count;
        return;
    }
    uint8_t last = call->bytes[call->count - 1];
    const vp_command *other = vp_controller_command(checks->controller, 0, last);
    bool eats = call->command && call->command->topic == VP_TOPIC_WINDOW && other &&
                other != call->command && other->topic == VP_TOPIC_WINDOW;
    *eaten = (vp_call){eats ? other : NULL, {last}, 1};
    checks->arguments.window_eater = *sent;
}

/* 21 00 22 is a fine window, unless just what 22 would have needed lies between it and the data. */
static void judge_eaten_window(vp_checks *checks, const vp_chip *chip)
{
    vp_call *eaten = &checks->arguments.eaten_window;
    const vp_sent *eater = &checks->arguments.window_eater;
    if (eaten->command && eaten->count == 3 && eaten->bytes[1] <= eaten->bytes[2] &&
        !vp_stray_bits(chip, eaten, 1) &&
        (!vp_stray_bits(chip, eaten, 2) || eaten->bytes[2] == UINT8_MAX))
        note_swallowed(checks, eater, eater->call.count - 1, VP_ERROR);
    eaten->command = NULL;
}

void vp_arguments_command(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    vp_sent sent = vp_sent_of(moment, call);
    bool is_foreign_argument = checks->arguments.foreign_arguments > 0;
    checks->arguments.foreign_arguments -= is_foreign_argument;
    if (call->locked_out)
        note_locked(checks, sent.spot, "this command", VP_WARNING);
    else if (!call->command && !is_foreign_argument)
        check_undefined(checks, moment, call);
    if (call->command && !is_foreign_argument) {
        bool is_split = call->count > 1 && moment->board->command_time < moment->event->time &&
                        !moment->event->continues;
        if (is_split && !checks->arguments.split_count++ && !checks->any_data) {
            checks->arguments.split = sent;
            checks->arguments.split_transfer =
                moment->event->count - vp_event_is_i2c(moment->event);
        }
        checks->arguments.whole_count += call->count > 1 && !is_split;
        if (!swallows_plainly(checks, moment, &sent, is_split) &&
            !checks->arguments.reported_pending)
            check_values(checks, &moment->board->chip, &sent);
    }
    follow_eaten_window(checks, &sent);
    checks->arguments.reported_pending = false;
    checks->arguments.previous = call->command ? sent : (vp_sent){0};
}

static void note_unfinished(vp_checks *checks, const vp_board *board, const char *instead,
                            vp_severity severity)
{
    const vp_chip *chip = &board->chip;
    const vp_command *command =
        vp_controller_command(checks->controller, chip->reg[VP_REG_COMMAND_SET], chip->pending[0]);
    vp_finding *f = vp_note(checks->findings, VP_MISSING_ARGUMENT, chip->pending[0], severity,
                            (vp_spot){board->command_time, board->command_origin});
    vp_word(f,
            "%s (%s) has %d of its %d argument%s when %s; it has not acted, and will take the next "
            "command for the rest",
            vp_hex(chip->pending, chip->pending_count).text, command->name, chip->pending_count - 1,
            command->arg_count, vp_plural(command->arg_count), instead);
    vp_advise(f, "send all the arguments of %02X", chip->pending[0]);
}

void vp_arguments_data(vp_checks *checks, const vp_moment *moment, const vp_span *span)
{
    const vp_board *board = moment->board;
    const vp_chip *chip = &board->chip;
    checks->arguments.previous.call.count = 0;
    judge_eaten_window(checks, chip);
    if (chip->reg[VP_REG_LOCKED])
        note_locked(checks, vp_spot_of(moment), "these pixels", VP_ERROR);
    if (chip->reg[VP_REG_COMMAND_SET]) {
        vp_finding *f = vp_note(checks->findings, VP_EXTENDED_SET_LEFT_ON, 0, VP_ERROR,
                                checks->setters[VP_REG_COMMAND_SET].sent.spot);
        vp_word(f, "the extended command set is still selected when pixels come, so page, column "
                   "and display-on commands are taken for palette entries");
        vp_advise(f, "send %s after the palette",
                  f ? vp_call_label(vp_call_setting(chip, VP_REG_COMMAND_SET, 0)).text : "");
    }
    if (!chip->pending_count || checks->arguments.reported_pending)
        return;
    checks->arguments.reported_pending = true;
    size_t count = moment->event->count - moment->at;
    if (count > (size_t)(chip->pending_size - chip->pending_count)) {
        note_unfinished(checks, board, "pixels arrive", VP_ERROR);
        return;
    }
    vp_finding *f = vp_note(checks->findings, VP_ARGUMENT_AS_DATA, 0, VP_ERROR, vp_spot_of(moment));
    vp_word(f,
            "%s looks like the argument of %02X, but is sent as data: it lands in RAM, and %02X "
            "takes the next command instead",
            vp_hex(moment->event->bytes + moment->at, count).text, chip->pending[0],
            chip->pending[0]);
    vp_advise(f, "send arguments as commands too: %s",
              vp_event_is_i2c(moment->event) ? "behind control byte 00" : "with D/C low");
}

static int position_of(const vp_checks *checks, const vp_call *call, int reg)
{
    int at = call->count - 1;
    while (at > 1 && !vp_command_field_of(telling_command(checks, call->bytes[at]), reg))
        at--;
    return at;
}

/* A contrast of AF is only suspect when the display is then never switched on. */
static void link_symptoms(vp_checks *checks, const vp_state *state)
{
    static const struct {
        vp_finding_kind symptom;
        int reg;
    } links[] = {{VP_DISPLAY_NEVER_ON, VP_REG_ON},    {VP_CHARGE_PUMP_OFF, VP_REG_SUPPLY},
                 {VP_MULTIPLEX_MISMATCH, VP_REG_MUX}, {VP_COM_PINS_MISMATCH, VP_REG_PIN_SPLIT},
                 {VP_ROW_OFFSET, VP_REG_OFFSET},      {VP_ADDRESSING_MODE, VP_REG_MODE},
                 {VP_MIRRORED, VP_REG_SEG_REMAP},     {VP_MIRRORED, VP_REG_COM_REMAP}};
    for (size_t i = 0; i < VP_COUNT(links); i++) {
        const vp_sent *eater = &checks->arguments.swallowed[links[i].reg],
                      *setter = &state->setters[links[i].reg].sent;
        bool never_set = !setter->call.count ||
                         (links[i].reg == VP_REG_ON && setter->spot.time < eater->spot.time);
        if (eater->call.count && never_set &&
            vp_has_error(checks, links[i].symptom, links[i].symptom) &&
            !vp_findings_get(checks->findings, VP_MISSING_ARGUMENT))
            note_swallowed(checks, eater, position_of(checks, &eater->call, links[i].reg),
                           VP_ERROR);
    }
}

/* Working drivers send arguments such as the A0 of 20 A0. That is an error only if the picture is
 * wrong, or if the register that A0 would have set ends up otherwise for want of it. */
static void weigh_lost_switches(vp_checks *checks, const vp_state *state)
{
    bool harmed = vp_has_error(checks, VP_CHARGE_PUMP_OFF, VP_UNINITIALISED_RAM);
    for (int reg = VP_REG_NONE + 1; reg < VP_REG_OWN; reg++) {
        const vp_sent *eater = &checks->arguments.lost_switches[reg].sent,
                      *setter = &state->setters[reg].sent;
        int at = checks->arguments.lost_switches[reg].at;
        if (!eater->call.count)
            continue;
        const uint8_t *eaten = eater->call.bytes + at;
        bool missed =
            vp_field_get(telling_command(checks, *eaten)->fields, eaten) != state->chip.reg[reg] &&
            (!setter->call.count || setter->spot.time < eater->spot.time);
        if (harmed || missed)
            note_swallowed(checks, eater, at, VP_ERROR);
    }
}

void vp_arguments_finish(vp_checks *checks, const vp_board *board, const vp_state *state)
{
    if (board->chip.pending_count && !checks->arguments.reported_pending &&
        !vp_stopped_midway(checks, board))
        note_unfinished(checks, board, "the traffic ends", VP_WARNING);
    weigh_lost_switches(checks, state);
    link_symptoms(checks, state);
    /* A driver that keeps every other command in one piece did not mean to split this one. */
    const vp_sent *split = &checks->arguments.split;
    int last = split->call.count - 1;
    if (checks->arguments.split_count == 1 && checks->arguments.whole_count >= HABIT && last > 0 &&
        (telling_command(checks, split->call.bytes[last]) ||
         (split->call.bytes[last] == FIRST_START_LINE &&
          vp_controller_command(checks->controller, 0, FIRST_START_LINE) &&
          vp_stray_bits(&board->chip, &split->call, last))) &&
        !vp_findings_get(checks->findings, VP_MISSING_ARGUMENT))
        note_swallowed(checks, split, last,
                       checks->arguments.split_transfer > 1 ? VP_ERROR : VP_WARNING);
    if (vp_findings_get(checks->findings, VP_ARGUMENT_AS_DATA))
        vp_findings_drop(checks->findings, VP_MISSING_ARGUMENT);
    if (board->chip.reg[VP_REG_COMMAND_SET] && !vp_stopped_midway(checks, board) &&
        !vp_findings_get(checks->findings, VP_EXTENDED_SET_LEFT_ON)) {
        vp_finding *f = vp_note(checks->findings, VP_EXTENDED_SET_LEFT_ON, 0, VP_WARNING,
                                checks->setters[VP_REG_COMMAND_SET].sent.spot);
        vp_word(f, "the extended command set is never left, so every later command is taken for a "
                   "palette entry");
        vp_advise(f, "send %s after the palette",
                  vp_call_label(vp_call_setting(&board->chip, VP_REG_COMMAND_SET, 0)).text);
    }
}
