/* Whether the bytes reach the chip at all, and as the kind that they were meant to be. */
#include "checks/rules.h"

enum { DISPLAY_OFF = 0xAE, MANY_REPEATS = 12, MANY_UNDEFINED = 24, FEW_ADDRESSES = 3 };

#define I2C_LIMIT 400e3
#define CLOCK_MARGIN 1.05

static bool is_near_a_display(int address)
{
    return (address | 3) == 0x3F || (address >= 0x78 && address <= 0x7F) || (address | 1) == 0x1F;
}

static void note_stranger(vp_checks *checks, const vp_moment *moment)
{
    const vp_event *event = moment->event;
    __typeof__(checks->bus.strangers[0]) *stranger = &checks->bus.strangers[event->address & 0x7F];
    if (event->continues)
        return;
    bool framed =
        event->kind == VP_EVENT_I2C_WRITE && event->count && !(event->bytes[0] & VP_CONTROL_UNUSED);
    if (!stranger->transfers++ || (framed && !stranger->framed))
        stranger->spot = vp_spot_of(moment);
    stranger->framed += framed;
    for (size_t at = 1; framed && !(event->bytes[0] & VP_CONTROL_DC) && at < event->count; at++)
        stranger->switches_display |=
            (event->bytes[at] & ~1) == DISPLAY_OFF && (at == 1 || at == event->count - 1);
}

static void check_clock(vp_checks *checks, const vp_moment *moment)
{
    const vp_event *event = moment->event;
    bool i2c = vp_event_is_i2c(event);
    double limit = i2c                ? I2C_LIMIT
                   : event->ninth_bit ? checks->controller->max_three_wire_hz
                                      : checks->controller->max_spi_hz;
    if (event->hertz <= limit * CLOCK_MARGIN)
        return;
    vp_finding *f =
        vp_note(checks->findings, VP_CLOCK_TOO_FAST, i2c, VP_WARNING, vp_spot_of(moment));
    if (!f)
        return;
    vp_word(f,
            "the %s clock is %s, and the %s is specified up to %s; many modules keep up, and some "
            "drop bits",
            i2c ? "I2C" : "SPI", vp_hertz_label(event->hertz).text, checks->controller->name,
            vp_hertz_label(limit).text);
    vp_advise(f, "clock the bus at %s or less", vp_hertz_label(limit).text);
}

static void check_reset_pulse(vp_checks *checks, const vp_moment *moment)
{
    const vp_event *event = moment->event;
    if (!event->level && !moment->board->in_reset)
        checks->bus.reset_fell = vp_spot_of(moment);
    vp_time length = event->time - checks->bus.reset_fell.time;
    /* No time at all between the edges means that the source does not tell. */
    if (!event->level || !moment->board->in_reset || !length ||
        length >= checks->controller->min_reset)
        return;
    vp_finding *f =
        vp_note(checks->findings, VP_SHORT_RESET, 0, VP_WARNING, checks->bus.reset_fell);
    vp_word(f, "RES is low for only %s; a real %s may miss the reset and keep its old settings",
            vp_time_label(length).text, checks->controller->name);
    vp_advise(f, "hold RES low for at least %s", vp_time_label(checks->controller->min_reset).text);
}

static void note_held(vp_checks *checks, const vp_moment *moment)
{
    const vp_event *event = moment->event;
    vp_finding *f = vp_note(checks->findings, VP_HELD_IN_RESET, 0, VP_WARNING, vp_spot_of(moment));
    if (!f)
        return;
    vp_word(
        f,
        "%s arrives while RES is low (since %s), so the chip ignores it and the glass stays blank",
        vp_hex(event->bytes, event->bytes ? VP_MIN(event->count, 4) : 0).text,
        vp_origin_label(checks->bus.reset_fell.origin).text);
    vp_advise(f, "drive RES high before the first command");
}

static void check_read(vp_checks *checks, const vp_moment *moment)
{
    const vp_controller *controller = checks->controller;
    bool ram = moment->board->i2c.dc == VP_DATA;
    if (moment->event->count <= 1 && !checks->any_command) /* that is how a scanner probes */
        return;
    if (ram ? controller->reads_ram_over_i2c : controller->reads_status_over_i2c)
        return;
    vp_finding *f =
        vp_note(checks->findings, VP_UNSUPPORTED_READ, ram, VP_WARNING, vp_spot_of(moment));
    vp_word(f, "the %s cannot send its %s over I2C, so this read gives FF", controller->name,
            ram ? "RAM" : "status");
    vp_advise(f, "keep a copy in the driver instead of reading it back");
}

static void note_nack(vp_checks *checks, const vp_moment *moment)
{
    vp_finding *f =
        vp_note(checks->findings, VP_NOT_ACKNOWLEDGED, 0, VP_WARNING, vp_spot_of(moment));
    vp_word(f, "nobody acknowledged address %02X in the capture; %s", moment->event->address,
            moment->board->heeds_nacks
                ? "the module answers at other times, so these bytes never reached it"
                : "vpanel shows what a module at that address would have shown");
    vp_advise(f, "check the module's supply, its wiring and its address strap");
}

void vp_bus_before(vp_checks *checks, const vp_moment *moment)
{
    const vp_event *event = moment->event;
    if (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES)
        check_reset_pulse(checks, moment);
    if (!vp_event_is_transfer(event))
        return;
    vp_target target = vp_board_target(moment->board, event);
    bool i2c = vp_event_is_i2c(event);
    if (target == VP_TO_NOBODY && moment->board->in_reset &&
        (!i2c || vp_board_may_own(moment->board, event->address)))
        note_held(checks, moment);
    else if (event->nacked && event->count && vp_board_may_own(moment->board, event->address))
        note_nack(checks, moment);
    else if (target == VP_TO_NOBODY)
        note_stranger(checks, moment);
    if (target == VP_TO_NOBODY)
        return;
    check_clock(checks, moment);
    if (target == VP_TO_DISPLAY && event->kind == VP_EVENT_I2C_READ)
        check_read(checks, moment);
    if (!event->continues && checks->bus.last_opcode != 0x00 && checks->bus.last_opcode != 0xFF)
        checks->bus.repeats = 0;
    checks->bus.over_i2c = target == VP_TO_DISPLAY ? i2c : checks->bus.over_i2c;
}

void vp_bus_control(vp_checks *checks, const vp_moment *moment)
{
    const vp_event *event = moment->event;
    uint8_t byte = event->bytes[moment->at];
    bool follows_co = moment->at >= 2 && moment->board->i2c.one_byte_only;
    bool dangles = follows_co && moment->at + 1 == event->count &&
                   moment->board->chip.pending_count && !(byte & VP_CONTROL_CO);
    if (!(byte & VP_CONTROL_UNUSED) && !dangles)
        return;
    vp_finding *f = vp_note(checks->findings, VP_I2C_CONTROL_BYTE, 0, VP_ERROR, vp_spot_of(moment));
    if (follows_co && !(event->bytes[moment->at - 2] & VP_CONTROL_UNUSED)) {
        vp_word(f,
                "control byte %02X announces one byte only, so the %02X behind that is taken for "
                "another control byte and never acts",
                event->bytes[moment->at - 2], byte);
        vp_advise(f, "use control byte %02X for a run of bytes",
                  event->bytes[moment->at - 2] & VP_CONTROL_DC);
        return;
    }
    vp_word(f,
            "this write begins with %02X, which the chip takes for a control byte: it never acts, "
            "and %s is taken as %s",
            byte, byte & VP_CONTROL_CO ? "only the next byte" : "the rest",
            byte & VP_CONTROL_DC ? "pixels" : "a command");
    vp_advise(f, "begin every write with a control byte: 00 before commands, 40 before pixels");
}

static void note_mixed_up(vp_checks *checks, vp_spot spot, bool pixels_as_commands)
{
    bool i2c = checks->bus.over_i2c;
    vp_finding *f =
        vp_note(checks->findings, i2c ? VP_I2C_CONTROL_BYTE : VP_DC_LINE, 0, VP_ERROR, spot);
    const char *marked = i2c ? (pixels_as_commands ? "behind a control byte for commands"
                                                   : "behind a control byte for pixels")
                             : (pixels_as_commands ? "with D/C low" : "with D/C high");
    vp_word(f,
            pixels_as_commands
                ? "what looks like pixels arrives %s, so it runs as commands and "
                  "never reaches the glass"
                : "what looks like commands arrives %s, so it lands in RAM and never acts",
            marked);
    vp_advise(f, i2c ? "send control byte 00 before commands and 40 before pixels"
                     : "hold D/C low for commands and high for pixels, until the last bit has been "
                       "clocked out");
}

void vp_bus_command(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    bool is_filler = call->command && call->command->topic == VP_TOPIC_CONTROL;
    checks->bus.repeats =
        call->count == 1 && call->bytes[0] == checks->bus.last_opcode && !is_filler
            ? checks->bus.repeats + 1
            : 0;
    checks->bus.last_opcode = call->bytes[0];
    checks->bus.undefined +=
        !call->command && !call->locked_out && moment->event->count > MANY_UNDEFINED;
    if (call->locked_out || moment->board->chip.reg[VP_REG_COMMAND_SET] ||
        moment->event->kind == VP_EVENT_SPI)
        checks->bus.repeats = checks->bus.undefined = 0;
    if (checks->bus.repeats == MANY_REPEATS ||
        (checks->bus.undefined == MANY_UNDEFINED && !call->command))
        note_mixed_up(checks, vp_spot_of(moment), true);
}

/* Whole commands of one kind that only move the pointer, none twice, and at least one that pixels
 * rarely imitate. */
static bool is_positioning(const vp_checks *checks, const uint8_t *bytes, size_t count)
{
    enum { LONGEST = 6, COLUMN_NIBBLES = 0x20 };
    const vp_command *found[LONGEST];
    bool is_telling = false;
    size_t at = 0, found_count = 0;
    while (at < count && count <= LONGEST) {
        const vp_command *command = vp_controller_command(checks->controller, 0, bytes[at]);
        if (!command || (command->topic != VP_TOPIC_WINDOW && command->topic != VP_TOPIC_POINTER))
            return false;
        for (size_t i = 0; i < found_count; i++)
            if (found[i] == command || found[i]->topic != command->topic)
                return false;
        found[found_count++] = command;
        is_telling |= command->arg_count || bytes[at] >= COLUMN_NIBBLES;
        at += command->arg_count + 1u;
    }
    return is_telling && at == count && count >= 3;
}

void vp_bus_data(vp_checks *checks, const vp_moment *moment, const vp_span *span)
{
    enum { FIRST_BYTES = 40 };
    checks->bus.repeats = checks->bus.undefined = 0;
    const vp_event *event = moment->event;
    if (moment->at == vp_event_is_i2c(event) && !event->continues &&
        is_positioning(checks, event->bytes + moment->at, event->count - moment->at))
        checks->bus.positioning_as_data = vp_spot_of(moment);
    bool is_early = !checks->setters[VP_REG_ON].sent.call.count &&
                    checks->bursts.now.bytes < FIRST_BYTES && checks->bursts.now.number <= 1;
    for (size_t i = 0; is_early && i < span->count && i < FIRST_BYTES; i++)
        checks->bus.starts_like_commands |=
            (moment->event->bytes[moment->at + i] & ~1) == DISPLAY_OFF;
}

void vp_bus_after(vp_checks *checks, const vp_moment *moment, const vp_answer *answer)
{
    const vp_event *event = moment->event;
    if (answer->target == VP_TO_DISPLAY && event->kind == VP_EVENT_I2C_WRITE &&
        event->count == 32 && event->bytes[0] == 0 && !checks->any_ink) {
        checks->bus.full_write = (vp_spot){event->time, event->origin};
        checks->bus.full_write_size = event->count;
    }
}

static void note_wrong_address(vp_checks *checks, const vp_board *board, int address,
                               vp_severity severity)
{
    int own = board->address ? board->address : board->addresses[0];
    vp_finding *f = vp_note(checks->findings, VP_WRONG_I2C_ADDRESS, address, severity,
                            checks->bus.strangers[address].spot);
    if (!f)
        return;
    f->count = checks->bus.strangers[address].transfers;
    vp_word(f, "display traffic goes to address %02X, and this panel answers at %02X, so %s",
            address, own,
            severity == VP_ERROR ? "it never arrives and the glass shows nothing of it"
                                 : "it is taken to be for a second display");
    if (vp_board_may_own(board, (uint8_t)(address >> 1)))
        vp_advise(f,
                  "use %02X: %02X is the 8-bit form that modules are labelled with, and this "
                  "library shifts the address itself",
                  address >> 1, address);
    else if (vp_board_may_own(board, (uint8_t)(address << 1)))
        vp_advise(f, "pass %02X: this library takes the 8-bit form, the address shifted left",
                  address << 2);
    else if (address >= checks->controller->first_address &&
             address <= checks->controller->last_address)
        vp_advise(f, "use %02X, or give --address %02X if the module is strapped that way", own,
                  address);
    else
        vp_advise(f, "use the 7-bit address %02X", own);
}

static void check_addresses(vp_checks *checks, const vp_board *board)
{
    bool starved = !checks->any_command || !checks->any_data;
    int tried = 0;
    for (int address = 0; address < 128; address++)
        tried += checks->bus.strangers[address].transfers > 0;
    for (int address = 0; address < 128; address++) {
        const __typeof__(checks->bus.strangers[0]) *stranger = &checks->bus.strangers[address];
        bool speaks_display =
            stranger->framed &&
            (is_near_a_display(address) ||
             (starved && stranger->switches_display && 2 * stranger->framed > stranger->transfers));
        /* A driver that minds the NACK gives up before it sends a byte. */
        bool gave_up = stranger->transfers && is_near_a_display(address) &&
                       tried <= FEW_ADDRESSES && !checks->any_command;
        if (speaks_display || gave_up)
            note_wrong_address(checks, board, address,
                               starved                      ? VP_ERROR
                               : stranger->switches_display ? VP_NOTE
                                                            : VP_WARNING);
    }
}

void vp_bus_finish(vp_checks *checks, const vp_board *board)
{
    check_addresses(checks, board);
    if (checks->bus.starts_like_commands && !checks->power.ever_lit && !checks->after_init)
        note_mixed_up(checks, checks->first_traffic, false);
    else if (checks->bus.positioning_as_data.origin.number &&
             vp_has_error(checks, VP_WRONG_CONTROLLER, VP_UNINITIALISED_RAM))
        note_mixed_up(checks, checks->bus.positioning_as_data, false);
    if (checks->bus.full_write_size && vp_has_error(checks, VP_MISSING_ARGUMENT, VP_MIRRORED)) {
        vp_finding *f =
            vp_note(checks->findings, VP_I2C_WRITE_TRUNCATED, 1, VP_ERROR, checks->bus.full_write);
        vp_word(f,
                "this write of commands is exactly %zu bytes long, the size of the usual I2C "
                "buffer, and settings are missing after it",
                checks->bus.full_write_size);
        vp_advise(f, "split the init into several writes, each with its own control byte");
    }
    if (!checks->any_command && !checks->any_data &&
        !vp_has_error(checks, VP_UNDERSAMPLED, VP_WRONG_I2C_ADDRESS)) {
        vp_finding *f =
            vp_note(checks->findings, VP_NO_TRAFFIC, 0, checks->after_init ? VP_NOTE : VP_WARNING,
                    (vp_spot){0, {VP_AT_TIME, 0}});
        vp_word(f, "no command and no pixel reaches the display");
        vp_advise(
            f,
            "check the wiring (--map) and the address; 'vpanel decode' lists what is on the bus");
    }
}
