/* Whether bytes reach the chip: the clock, the reset pin, acknowledges and reads. */
#include "checks/rule.h"

#define I2C_LIMIT 400e3
#define CLOCK_MARGIN 1.05

typedef struct {
    vp_location reset_fell;
} state;

static void check_clock(const vp_context *context)
{
    const vp_event *event = context->event;
    bool i2c = vp_event_is_i2c(event);
    double limit = i2c                ? I2C_LIMIT
                   : event->ninth_bit ? context->controller->max_three_wire_hz
                                      : context->controller->max_spi_hz;
    if (event->hertz <= limit * CLOCK_MARGIN)
        return;
    vp_finding *f = vp_suspect(context, VP_CLOCK_TOO_FAST, i2c, VP_WARNING, vp_here(context));
    if (!f)
        return;
    vp_set_message(
        f,
        "the %s clock is %s, and the %s is specified up to %s; many modules keep up, and some "
        "drop bits",
        i2c ? "I2C" : "SPI", vp_hertz_label(event->hertz).text, context->controller->name,
        vp_hertz_label(limit).text);
    vp_set_fix(f, "clock the bus at %s or less", vp_hertz_label(limit).text);
}

static void check_reset_pulse(state *s, const vp_context *context)
{
    const vp_event *event = context->event;
    if (!event->level && !context->board->in_reset)
        s->reset_fell = vp_here(context);
    vp_time length = event->time - s->reset_fell.time;
    /* No time at all between the edges means that the source does not tell. */
    if (!event->level || !context->board->in_reset || !length ||
        length >= context->controller->min_reset)
        return;
    vp_finding *f = vp_suspect(context, VP_SHORT_RESET, 0, VP_WARNING, s->reset_fell);
    vp_set_message(f,
                   "RES is low for only %s; a real %s may miss the reset and keep its old settings",
                   vp_time_label(length).text, context->controller->name);
    vp_set_fix(f, "hold RES low for at least %s",
               vp_time_label(context->controller->min_reset).text);
}

static void report_held(state *s, const vp_context *context)
{
    const vp_event *event = context->event;
    vp_finding *f = vp_suspect(context, VP_HELD_IN_RESET, 0,
                               context->has_commands ? VP_WARNING : VP_ERROR, vp_here(context));
    vp_propose(context, (vp_edit){VP_EDIT_END_RESET, vp_here(context)});
    if (!f)
        return;
    vp_set_message(f, "%s arrives while RES is low (since %s), so the chip ignores it ",
                   vp_hex(event->bytes, event->bytes ? VP_MIN(event->count, 4) : 0).text,
                   vp_origin_label(s->reset_fell.origin).text);
    vp_set_fix(f, "drive RES high before the first command");
}

static void check_read(const vp_context *context)
{
    const vp_controller *controller = context->controller;
    bool ram = context->board->i2c.dc == VP_DATA;
    if (context->event->count <= 1 && !context->has_commands) /* that is how a scanner probes */
        return;
    if (ram ? controller->reads_ram_over_i2c : controller->reads_status_over_i2c)
        return;
    vp_finding *f = vp_suspect(context, VP_UNSUPPORTED_READ, ram, VP_WARNING, vp_here(context));
    vp_set_message(f, "the %s cannot send its %s over I2C, so this read gives FF", controller->name,
                   ram ? "RAM" : "status");
    vp_set_fix(f, "keep a copy in the driver instead of reading it back");
}

static void report_nack(const vp_context *context)
{
    vp_finding *f = vp_suspect(context, VP_NOT_ACKNOWLEDGED, 0, VP_WARNING, vp_here(context));
    vp_set_message(f, "nobody acknowledged address %02X in the capture; %s",
                   context->event->address,
                   context->board->heeds_nacks
                       ? "the module answers at other times, so these bytes never reached it"
                       : "vpanel shows what a module at that address would have shown");
    vp_set_fix(f, "check the module's supply, its wiring and its address strap");
}

static void on_before(void *self, const vp_context *context)
{
    state *s = self;
    const vp_event *event = context->event;
    if (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES)
        check_reset_pulse(s, context);
    if (!vp_event_is_transfer(event))
        return;
    vp_target target = vp_board_target(context->board, event);
    bool i2c = vp_event_is_i2c(event);
    if (target == VP_TO_NOBODY && context->board->in_reset &&
        (!i2c || vp_board_may_own(context->board, event->address)))
        report_held(s, context);
    else if (event->nacked && event->count && vp_board_may_own(context->board, event->address))
        report_nack(context);

    if (target == VP_TO_NOBODY)
        return;
    check_clock(context);
    if (target == VP_TO_DISPLAY && event->kind == VP_EVENT_I2C_READ)
        check_read(context);
}

/* Ignored traffic is an error if something is then missing from the picture. */
const vp_rule vp_bus_rule = {.size = sizeof(state), .before = on_before};
