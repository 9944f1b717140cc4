/* Windows and pointers that lie beyond the RAM, or end before they start. */
#include "checks/rule.h"

typedef struct {
    vp_sent_call bad_window[2]; /* of columns, and of lines */
    vp_sent_call bad_pointer;
    uint16_t bad_pointer_burst;
} state;

static bool is_out_of_range(const vp_call *call)
{
    const vp_field *start = &call->command->fields[0], *end = &call->command->fields[1];
    return !vp_field_allows(start, call->bytes[start->byte]) ||
           !vp_field_allows(end, call->bytes[end->byte]);
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    const vp_command *command = call->command;
    const vp_call *bad = &s->bad_pointer.call;
    bool is_page = vp_is_page_command(context->controller, call);
    if (command && command->topic == VP_TOPIC_WINDOW) {
        bool is_bad = is_out_of_range(call) || vp_field_get(&command->fields[0], call->bytes) >
                                                   vp_field_get(&command->fields[1], call->bytes);
        s->bad_window[command->fields[0].reg == VP_REG_FIRST_LINE] =
            is_bad ? context->sent : (vp_sent_call){0};
    } else if (command ? command->topic == VP_TOPIC_POINTER && vp_call_bad_field(call) : is_page) {
        s->bad_pointer = context->sent;
        s->bad_pointer_burst = context->burst.number;
    } else if (bad->command ? bad->command == command : is_page) {
        s->bad_pointer.call.count = 0;
    }
}

static bool window_is_bad(state *s, const vp_burst_case *t)
{
    for (int axis = 0; axis < 2; axis++) {
        const vp_sent_call *sent = &s->bad_window[axis];
        const vp_call *call = &sent->call;
        if (!call->count || (axis && t->burst->mode == VP_PAGE_MODE && t->burst->by_page))
            continue;
        const vp_field *end = &call->command->fields[1];
        int first = vp_field_get(&call->command->fields[0], call->bytes),
            last = vp_field_get(end, call->bytes);
        int most = end->max ? end->max : vp_field_largest(end);
        /* An end that is merely cut down to the last address does no harm, if the data fits. */
        bool overflows = t->burst->lost || (first && t->burst->bytes > t->size);
        if (call->bytes[1] <= most && last >= most && !overflows)
            continue;
        const char *unit = axis ? t->line_name : "column";
        if (call->bytes[1] <= most && call->bytes[2] <= most) {
            vp_finding *f = vp_suspect_burst(t, VP_WINDOW_REVERSED, sent->location);
            vp_set_message(
                f, "%s ends before it starts, so the data runs on through the last %s and round",
                vp_call_label(*call).text, unit);
            vp_set_fix(f, "give the first and the last %s, not a start and a count", unit);
            return true;
        }
        vp_finding *f = vp_suspect_burst(t, VP_WINDOW_OUT_OF_RANGE, sent->location);
        vp_set_message(
            f,
            "%s reaches beyond the RAM, whose last %s is %02X; the chip takes it as %02X to "
            "%02X, and the data lands there",
            vp_call_label(*call).text, unit, most, first, last);
        if (!axis && vp_pixels_per_column(t->context->controller) > 1 &&
            call->bytes[2] / 2 <= most && call->bytes[2] > most + 1)
            vp_set_fix(f, "count columns in bytes of two pixels: send %02X %02X %02X",
                       call->bytes[0], call->bytes[1] / 2, call->bytes[2] / 2);
        else
            vp_set_fix(f, "give the first and the last %s, from 00 to %02X", unit, most);
        return true;
    }
    return false;
}

static bool pointer_is_bad(state *s, const vp_burst_case *t)
{
    bool is_bad = s->bad_pointer.call.count && s->bad_pointer_burst == t->burst->number;
    const vp_sent_call *sent = is_bad ? &s->bad_pointer : &t->burst->positioned;
    if (!is_bad && !t->burst->starts_lost)
        return false;
    vp_finding *f = t->burst->starts_lost
                        ? vp_suspect(t->context, VP_WINDOW_OUT_OF_RANGE, 1,
                                     t->burst->has_lit_pixels ? VP_ERROR : VP_NOTE, sent->location)
                        : vp_suspect_burst(t, VP_WINDOW_OUT_OF_RANGE, sent->location);
    vp_set_message(f, "after %s the pointer is meant to lie beyond the RAM, and the data %s",
                   vp_call_label(sent->call).text,
                   t->burst->starts_lost ? "is lost" : "lands inside it instead");
    vp_set_fix(f, "keep to columns 0-%d and %ss 0-%d", t->chip->columns / t->bytes_per_column - 1,
               t->line_name, (t->chip->coms - 1) / vp_rows_per_line(t->context->controller));
    return true;
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    state *s = self;
    return window_is_bad(s, t) || pointer_is_bad(s, t);
}

const vp_rule vp_window_rule = {.size = sizeof(state), .command = on_command, .burst = on_burst};
