/* Windows and pointers that lie beyond the RAM, end before they start, or undo each other. */
#include "checks/rule.h"

typedef struct {
    vp_sent_call bad_pointer;
    uint64_t bad_pointer_burst;
    vp_sent_call undoing_window; /* that moved the column after a pointer command had set it */
    uint64_t undone_burst;
    int undone_column;
} state;

static int last_allowed(const vp_field *field)
{
    return field->max ? field->max : vp_field_largest(field);
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    const vp_command *command = call->command;
    const vp_call *bad = &s->bad_pointer.call;
    if (command && command->topic == VP_TOPIC_WINDOW) {
        int column = context->board->chip.column,
            bytes = vp_ram_bytes_per_column(context->controller);
        if (vp_window_axis(command) == 0 && context->burst.pointer_commands >= 2 &&
            column / bytes > call->bytes[1] && column / bytes <= call->bytes[2]) {
            s->undoing_window = context->sent;
            s->undone_burst = context->burst.number;
            s->undone_column = column;
        }
    } else if (command ? command->topic == VP_TOPIC_POINTER && vp_call_bad_field(call)
                       : vp_is_page_command(context->controller, call)) {
        s->bad_pointer = context->sent;
        s->bad_pointer_burst = context->burst.number;
    } else if (bad->count && (bad->command ? bad->command == command
                                           : vp_is_page_command(context->controller, call))) {
        s->bad_pointer.call.count = 0;
    }
}

/* What a window beyond the RAM most likely means. */
static vp_call window_in_range(const vp_burst_case *t, vp_call call, int axis, int most,
                               const char **advice)
{
    int unit = axis ? vp_rows_per_line(t->context->controller)
                    : vp_pixels_per_column(t->context->controller);
    bool counts_pixels = unit > 1 && call.bytes[2] / unit <= most && call.bytes[2] > most + 1;
    /* If the data just fills the window that the chip takes, that one was meant. */
    bool is_meant = t->burst->bytes == t->size && (call.bytes[1] <= most || call.bytes[2] <= most);
    for (int i = 0; is_meant && i < 2; i++)
        call.bytes[1 + i] = vp_field_get(&call.command->fields[i], call.bytes);
    counts_pixels &= !is_meant;
    *advice = counts_pixels ? "count addresses, not pixels" : "give the first and the last address";
    for (int at = 1; at <= 2; at++)
        call.bytes[at] = (uint8_t)(counts_pixels            ? call.bytes[at] / unit
                                   : call.bytes[at] <= most ? call.bytes[at]
                                   : at == 1                ? 0
                                                            : most);
    return call;
}

static bool window_is_bad(const vp_burst_case *t, int axis)
{
    const vp_sent_call *sent = &t->context->windows[axis];
    const vp_call *call = &sent->call;
    if (!call->count || (axis && t->burst->mode == VP_PAGE_MODE && t->burst->by_page))
        return false;
    const vp_field *end = &call->command->fields[1];
    int first = vp_field_get(&call->command->fields[0], call->bytes),
        last = vp_field_get(end, call->bytes), most = last_allowed(end);
    bool is_in_range = call->bytes[1] <= most && call->bytes[2] <= most;
    /* An end that is merely cut down to the last address does no harm, if the data fits. */
    bool overflows =
        t->burst->lost || (first && t->burst->bytes > t->size && t->burst->bytes != t->glass_bytes);
    if (is_in_range ? first <= last : call->bytes[1] <= most && last >= most && !overflows)
        return false;
    const char *unit = axis ? t->line_name : "column", *advice;
    vp_call fixed = *call;
    vp_finding *f = vp_suspect_burst(t, is_in_range ? VP_WINDOW_REVERSED : VP_WINDOW_OUT_OF_RANGE,
                                     0, sent->location);
    if (is_in_range) {
        advice = "give the first and the last address, not a start and a count";
        fixed.bytes[2] = (uint8_t)(last ? VP_MIN(first + last - 1, most) : most);
    } else {
        fixed = window_in_range(t, fixed, axis, most, &advice);
    }
    vp_propose_call(t->context, sent, fixed);
    if (!f)
        return true;
    if (is_in_range)
        vp_set_message(
            f, "%s ends before it starts, so the data does not turn at the %s that was meant",
            vp_call_label(*call).text, unit);
    else
        vp_set_message(f,
                       "%s reaches beyond the RAM, whose last %s is %02X; the chip takes it as "
                       "%02X to %02X, so the data lands in the wrong place",
                       vp_call_label(*call).text, unit, most, first, last);
    vp_set_fix(f, "%s: send %s", advice, vp_call_label(fixed).text);
    return true;
}

static bool pointer_is_bad(const state *s, const vp_burst_case *t)
{
    bool is_bad = s->bad_pointer.call.count && s->bad_pointer_burst == t->burst->number;
    const vp_sent_call *sent = is_bad ? &s->bad_pointer : &t->burst->positioned;
    if (!is_bad && !t->burst->starts_lost)
        return false;
    vp_location location = sent->call.count ? sent->location : t->burst->location;
    vp_finding *f = t->burst->starts_lost && t->burst->has_lit_pixels
                        ? vp_suspect(t->context, VP_WINDOW_OUT_OF_RANGE, 1, VP_ERROR, location)
                        : vp_suspect_burst(t, VP_WINDOW_OUT_OF_RANGE, 1, location);
    vp_set_message(f, "after %s the pointer is meant to lie beyond the RAM, so the data %s",
                   vp_call_label(sent->call).text,
                   t->burst->starts_lost ? "is lost" : "lands inside it instead");
    vp_set_fix(f, "keep to columns 0-%d and %ss 0-%d", t->chip->columns / t->bytes_per_column - 1,
               t->line_name, t->context->controller->lines - 1);
    if (!is_bad)
        return true;
    vp_call fixed = {sent->call.command
                         ? sent->call.command
                         : vp_controller_command(t->context->controller, 0, VP_FIRST_PAGE),
                     .count = 1};
    fixed.bytes[0] = fixed.command->first;
    if (!fixed.command->arg_count) {
        vp_field_put(fixed.command->fields, fixed.bytes,
                     sent->call.bytes[0] % 16 % (last_allowed(fixed.command->fields) + 1));
        vp_propose_call(t->context, sent, fixed);
    }
    return true;
}

static bool pointer_is_undone(const state *s, const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    if (!s->undoing_window.call.count || s->undone_burst != burst->number || burst->by_pointer ||
        !burst->number || burst->bytes >= (size_t)burst->window.width)
        return false;
    vp_finding *f = vp_suspect_burst(t, VP_POINTER_UNDONE, 0, s->undoing_window.location);
    vp_set_message(f,
                   "the window %s comes after the pointer was put in column %d, and moves it back "
                   "to column %d, so the data lands there",
                   vp_call_label(s->undoing_window.call).text,
                   s->undone_column / t->bytes_per_column, burst->column / t->bytes_per_column);
    vp_set_fix(f, "set the window first, and the column after it");
    vp_propose_in_burst(t, 0, vp_column_call(t->chip, s->undone_column));
    return true;
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    return window_is_bad(t, 0) || window_is_bad(t, 1) || pointer_is_bad(self, t) ||
           pointer_is_undone(self, t);
}

const vp_rule vp_window_rule = {.size = sizeof(state), .command = on_command, .burst = on_burst};
