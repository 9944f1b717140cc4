#include "board/board.h"

#include "base/memory.h"
#include "controllers/timing.h"

#include <string.h>

/* While a scan is being recorded, data is stored in pieces of this size. */
enum { SCANNED_PIECE = 4, OPEN_BUS = 0xFF };

#define TELL(watchers, hook, ...)                                                                  \
    for (const vp_watcher *w = (watchers)->list; w < (watchers)->list + (watchers)->count; w++)    \
        if (w->hook)                                                                               \
    w->hook(w->context, __VA_ARGS__)

typedef struct {
    vp_board *board;
    const vp_watchers *watchers;
    vp_moment moment;
} cursor;

void vp_board_power_on(vp_board *board, const vp_panel *panel, uint32_t noise_seed)
{
    memset(board, 0, sizeof *board);
    vp_panel_power_on(panel, &board->chip, noise_seed);
    memcpy(board->addresses, panel->addresses, sizeof board->addresses);
}

void vp_board_stamp(const vp_board *board, vp_event *event)
{
    vp_time now = board->chip.now;
    if (event->time != VP_UNTIMED) {
        event->time = VP_MAX(event->time, now);
        event->end = VP_MAX(event->end, event->time);
        return;
    }
    event->time = event->end = now;
    if (vp_event_is_transfer(event)) {
        if (event->hertz <= 0)
            event->hertz =
                vp_event_is_i2c(event) ? board->clocks.i2c_hertz : board->clocks.spi_hertz;
        event->end += vp_event_duration(event, &board->clocks);
    } else if (event->kind == VP_EVENT_WAIT) {
        event->end += event->duration;
    } else if (event->kind == VP_EVENT_WAIT_FR && vp_chip_next_fr(&board->chip, true) != VP_NEVER) {
        event->end = vp_chip_next_fr(&board->chip, true);
    }
}

void vp_board_advance(vp_board *board, vp_time time, const vp_watchers *watchers)
{
    if (watchers->scan)
        vp_scan_advance(watchers->scan, &board->chip, time);
    else
        vp_chip_advance(&board->chip, time);
}

bool vp_board_may_own(const vp_board *board, uint8_t address)
{
    return address && memchr(board->addresses, address, sizeof board->addresses);
}

static vp_touch_port touch_port(const vp_board *board, uint8_t address)
{
    const vp_chip *chip = &board->chip;
    if (!vp_controller_of(chip)->has_touch || chip->touch.held)
        return VP_TOUCH_NOBODY;
    return vp_touch_port_of(address, chip->reg[VP_REG_TOUCH_ADDRESS]);
}

vp_target vp_board_target(const vp_board *board, const vp_event *event)
{
    if (board->in_reset)
        return VP_TO_NOBODY;
    if (!vp_event_is_i2c(event))
        return VP_TO_DISPLAY;
    if (event->continues ? board->i2c.refused : event->nacked && board->heeds_nacks)
        return VP_TO_NOBODY;
    if (touch_port(board, event->address))
        return VP_TO_TOUCH;
    /* Until the strap is known, a bus scan finds only the usual address. */
    bool carries_bytes = event->count && (event->kind == VP_EVENT_I2C_WRITE || event->must_match);
    bool own = board->address  ? event->address == board->address
               : carries_bytes ? vp_board_may_own(board, event->address)
                               : event->address && event->address == board->addresses[0];
    return own ? VP_TO_DISPLAY : VP_TO_NOBODY;
}

static void reach(cursor *c, size_t count)
{
    vp_board_advance(c->board, vp_event_time_of(c->moment.event, count), c->watchers);
}

static void run_call(cursor *c, const vp_call *call)
{
    TELL(c->watchers, command, &c->moment, call);
    vp_chip_execute(&c->board->chip, call);
}

static void take_command_byte(cursor *c, vp_dc dc)
{
    vp_board *board = c->board;
    const vp_event *event = c->moment.event;
    vp_call call;
    reach(c, c->moment.at + 1);
    if (vp_chip_interrupt(&board->chip, dc, &call))
        run_call(c, &call);
    if (!board->chip.pending_count) {
        board->command_origin = event->origin;
        board->command_time = vp_event_time_of(event, c->moment.at);
    }
    if (vp_chip_collect(&board->chip, event->bytes[c->moment.at], &call))
        run_call(c, &call);
    c->moment.at++;
}

static void take_data(cursor *c, size_t end)
{
    vp_chip *chip = &c->board->chip;
    while (c->moment.at < end) {
        size_t count = end - c->moment.at;
        vp_span span =
            vp_ram_next_span(chip, c->watchers->scan ? VP_MIN(count, SCANNED_PIECE) : count);
        reach(c, c->moment.at + span.count);
        TELL(c->watchers, data, &c->moment, &span);
        vp_ram_store(chip, &span, c->moment.event->bytes + c->moment.at);
        c->moment.at += span.count;
    }
}

static void take_bytes(cursor *c, vp_dc dc, size_t end)
{
    while (c->moment.at < end && !vp_chip_sends_to_ram(&c->board->chip, dc))
        take_command_byte(c, dc);
    take_data(c, end);
}

/* Without D/C every byte is a command, except in a run of data that a command has announced. */
static void take_bare_spi(cursor *c)
{
    vp_chip *chip = &c->board->chip;
    while (c->moment.at < c->moment.event->count) {
        size_t run = VP_MIN(chip->data_run, c->moment.event->count - c->moment.at);
        chip->data_run -= (uint16_t)run;
        take_bytes(c, run ? VP_DATA : VP_COMMAND, c->moment.at + VP_MAX(run, 1));
    }
}

static void take_display_i2c(cursor *c)
{
    vp_board *board = c->board;
    const vp_event *event = c->moment.event;
    while (c->moment.at < event->count) {
        if (!board->i2c.wants_control) {
            take_bytes(c, board->i2c.dc,
                       board->i2c.one_byte_only ? c->moment.at + 1 : event->count);
            board->i2c.wants_control = board->i2c.one_byte_only;
            continue;
        }
        TELL(c->watchers, control, &c->moment);
        uint8_t control = event->bytes[c->moment.at++];
        board->i2c.dc = control & VP_CONTROL_DC ? VP_DATA : VP_COMMAND;
        board->i2c.one_byte_only = control & VP_CONTROL_CO;
        board->i2c.wants_control = false;
        if (!(control & VP_CONTROL_UNUSED) && !event->nacked)
            board->address = event->address;
    }
}

static vp_touch_clock touch_clock(const vp_chip *chip)
{
    return (vp_touch_clock){chip->now, vp_chip_frame_period(chip), vp_chip_next_fr(chip, true)};
}

static uint8_t read_byte(vp_board *board, const vp_event *event, vp_target target)
{
    vp_chip *chip = &board->chip;
    const vp_controller *controller = vp_controller_of(chip);
    if (target == VP_TO_TOUCH) {
        vp_touch_clock clock = touch_clock(chip);
        return vp_touch_read(&chip->touch, &clock);
    }
    if (target == VP_TO_NOBODY)
        return OPEN_BUS;
    if (event->kind != VP_EVENT_I2C_READ)
        return vp_chip_read(chip, event->kind == VP_EVENT_DATA_READ ? VP_DATA : VP_COMMAND);
    bool readable = board->i2c.dc == VP_DATA ? controller->reads_ram_over_i2c
                                             : controller->reads_status_over_i2c;
    return readable ? vp_chip_read(chip, board->i2c.dc) : OPEN_BUS;
}

static void take_transfer(cursor *c, vp_answer *answer)
{
    vp_board *board = c->board;
    const vp_event *event = c->moment.event;
    vp_target target = answer->target;
    /* A transfer to another device may be on a second bus, in the middle of one to the display. */
    bool is_foreign = target == VP_TO_NOBODY && !board->in_reset && !event->nacked &&
                      !vp_board_may_own(board, event->address);
    if (vp_event_is_i2c(event) && !is_foreign &&
        (!event->continues || target != board->i2c.target)) {
        board->i2c.target = target;
        board->i2c.refused = event->nacked && board->heeds_nacks;
        board->i2c.wants_control = true;
        if (board->chip.controller->has_touch)
            vp_touch_start(&board->chip.touch, touch_port(board, event->address));
    }
    if (vp_event_is_read(event)) {
        for (size_t at = 0; at < event->count; at++) {
            uint8_t byte = read_byte(board, event, target);
            if (answer->bytes)
                answer->bytes[at] = byte;
        }
    } else if (target == VP_TO_TOUCH) {
        reach(c, event->count);
        vp_touch_clock clock = touch_clock(&board->chip);
        for (size_t at = 0; at < event->count; at++)
            vp_touch_write(&board->chip.touch, &clock, event->bytes[at]);
    } else if (target == VP_TO_DISPLAY && event->kind == VP_EVENT_I2C_WRITE) {
        take_display_i2c(c);
    } else if (target == VP_TO_DISPLAY && event->kind == VP_EVENT_SPI) {
        take_bare_spi(c);
    } else if (target == VP_TO_DISPLAY) {
        take_bytes(c, event->kind == VP_EVENT_DATA ? VP_DATA : VP_COMMAND, event->count);
    }
}

static void set_reset(vp_board *board, bool asserted)
{
    if (asserted || board->in_reset)
        vp_chip_reset(&board->chip);
    board->in_reset = asserted;
}

static void set_pin(vp_board *board, vp_pin pin, bool level)
{
    if (pin == VP_PIN_TRES)
        board->tres_is_low = !level;
    if (pin == VP_PIN_RES) {
        set_reset(board, !level);
    } else if (pin == VP_PIN_TRES && board->chip.controller->has_touch) {
        vp_touch_set_tres(&board->chip.touch, level, board->chip.now);
    } else if (pin == VP_PIN_FR) {
        vp_chip_follow_fr(&board->chip, level);
        board->fr_is_known = true;
    }
}

static void take_other(vp_board *board, const vp_event *event, vp_answer *answer)
{
    vp_touch_clock clock = touch_clock(&board->chip);
    switch (event->kind) {
    case VP_EVENT_PIN: set_pin(board, event->pin, event->level); break;
    case VP_EVENT_RESET:
        set_reset(board, true);
        board->in_reset = false;
        break;
    case VP_EVENT_TOUCH:
        answer->fate = board->chip.controller->has_touch
                           ? vp_touch_sense(&board->chip.touch, &clock, event->gesture)
                           : VP_TOUCH_NOT_RUNNING;
        break;
    case VP_EVENT_WAIT_FR: board->fr_is_known = true; break;
    case VP_EVENT_SPI_CLOCK: board->clocks.spi_hertz = event->hertz; break;
    case VP_EVENT_I2C_CLOCK: board->clocks.i2c_hertz = event->hertz; break;
    default: break;
    }
}

void vp_board_take(vp_board *board, const vp_event *event, const vp_watchers *watchers,
                   vp_answer *answer)
{
    cursor c = {board, watchers, {board, event}};
    vp_board_advance(board, event->time, watchers);
    TELL(watchers, before, &c.moment);
    answer->target = vp_event_is_transfer(event) ? vp_board_target(board, event) : VP_TO_NOBODY;
    if (vp_event_is_transfer(event))
        take_transfer(&c, answer);
    else
        take_other(board, event, answer);
    vp_board_advance(board, event->end, watchers);
    TELL(watchers, after, &c.moment, answer);
}

bool vp_board_pin(const vp_board *board, vp_pin pin)
{
    const vp_chip *chip = &board->chip;
    switch (pin) {
    case VP_PIN_RES: return !board->in_reset;
    case VP_PIN_TRES: return !board->tres_is_low;
    case VP_PIN_FR: return vp_chip_fr(chip);
    default:
        return !vp_controller_of(chip)->has_touch || board->in_reset ||
               vp_touch_irq(&chip->touch, chip->now);
    }
}

vp_time vp_board_next_change(const vp_board *board, vp_pin pin)
{
    const vp_chip *chip = &board->chip;
    if (pin == VP_PIN_FR)
        return vp_chip_next_fr(chip, !vp_chip_fr(chip));
    bool due = pin == VP_PIN_IRQ && vp_controller_of(chip)->has_touch && !board->in_reset &&
               chip->touch.irq_time > chip->now;
    return due ? chip->touch.irq_time : VP_NEVER;
}
