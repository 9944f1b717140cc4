/* Scroll set-ups that the datasheet forbids, and writes during a scroll. */
#include "checks/rule.h"
#include "controllers/timing.h"

#include <string.h>

typedef struct {
    vp_time last_shift;
} state;

static int value_named(const vp_call *call, const char *name)
{
    for (const vp_field *field = call->command->fields;
         field < call->command->fields + vp_command_field_count(call->command); field++)
        if (strcmp(field->name, name) == 0)
            return vp_field_get(field, call->bytes);
    return -1;
}

static void report_set_up(const vp_context *context, const vp_sent_call *sent, int key,
                          const char *fault, const char *fix)
{
    vp_finding *f = vp_suspect(context, VP_SCROLL_SETUP, key, VP_WARNING, sent->location);
    vp_set_message(f, "%s (%s) %s", vp_call_label(sent->call).text, sent->call.command->name,
                   fault);
    vp_set_fix(f, "%s", fix);
}

static void check_set_up(const vp_context *context, const vp_chip *chip, const vp_sent_call *sent)
{
    const vp_call *call = &sent->call;
    static const char *const ranges[][2] = {{"start page", "end page"}, {"start row", "end row"}};
    for (size_t i = 0; i < VP_COUNT(ranges); i++)
        if (value_named(call, ranges[i][0]) > value_named(call, ranges[i][1]))
            report_set_up(context, sent, 0,
                          "has an area that ends before it starts, so nothing moves",
                          "give the lower address first");
    if (call->count == 1 && (call->bytes[0] & 1) && !chip->scroll.configured &&
        !context->after_init)
        report_set_up(context, sent, 1, "starts a scroll that was never set up, so nothing moves",
                      "send a scroll set-up (26 or 27) first");
    if (call->count > 3 && chip->scroll.running)
        report_set_up(context, sent, 2,
                      "comes while a scroll is running, which may corrupt RAM on a real chip",
                      "stop the scroll with 2E first");
    if (value_named(call, "fixed rows") + value_named(call, "scrolling rows") > chip->coms)
        report_set_up(context, sent, 3, "asks for more rows than the chip has",
                      "keep the sum of fixed and scrolling rows within the multiplex");
}

static void check_shift(state *s, const vp_context *context, const vp_chip *chip,
                        const vp_sent_call *sent)
{
    vp_time gap = chip->now - s->last_shift, period = vp_chip_frame_period(chip);
    /* One vendor's driver works with one and a half frames. */
    if (s->last_shift && gap < 2 * period) {
        vp_finding *f = vp_suspect(context, VP_SCROLL_TOO_SOON, 0,
                                   gap < period ? VP_WARNING : VP_NOTE, sent->location);
        vp_set_message(
            f,
            "this content scroll comes %s after the last; the model applies both, and a real "
            "chip needs two frames for each",
            vp_time_label(gap).text);
        vp_set_fix(f, "wait %s between them", vp_time_label(2 * period).text);
    }
    s->last_shift = chip->now;
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    if (!call->command ||
        (call->command->topic != VP_TOPIC_SCROLL && call->command->topic != VP_TOPIC_SHIFT))
        return;
    vp_sent_call sent = context->sent;
    check_set_up(context, &context->board->chip, &sent);
    if (call->command->topic == VP_TOPIC_SHIFT)
        check_shift(s, context, &context->board->chip, &sent);
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{

    if (!context->board->chip.scroll.running || context->at > 1)
        return;
    vp_finding *f = vp_suspect(context, VP_WRITE_WHILE_SCROLLING, 0, VP_WARNING, vp_here(context));
    vp_set_message(
        f, "pixels are written while a scroll is running; the model stores them, and on a real "
           "chip this may corrupt RAM");
    vp_set_fix(f, "stop the scroll with 2E, write, and start it again with 2F");
}

const vp_rule vp_scroll_rule = {.size = sizeof(state), .command = on_command, .data = on_data};
