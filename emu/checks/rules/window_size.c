/* Windows that do not have the size of the data that goes into them. */
#include "checks/rule.h"

enum { WHOLE_FRAME = 3, ONE_TOO_WIDE, FIRST_HUNCH, MOST_HUNCHES = 3 };

typedef struct {
    int hunches;
} state;

/* In addresses. */
static int length_of(const vp_burst_case *t, vp_rect area, int axis)
{
    return axis ? area.height : area.width / t->bytes_per_column;
}

static const char *unit_of(const vp_burst_case *t, int axis)
{
    return axis ? t->line_name : "column";
}

/* A whole frame goes into a window that is too small or in which it turns at the wrong place, or it
 * follows the last frame into lines that the glass does not show. */
static bool frame_does_not_fit(const vp_burst_case *t, int fast)
{
    const vp_burst *burst = t->burst;
    bool turns_wrongly = length_of(t, burst->window, fast) != length_of(t, t->glass, fast);
    bool is_too_small = t->size < t->glass_bytes;
    bool is_below_glass = !fast && !burst->sets_window[1] &&
                          burst->line >= t->glass.y + t->glass.height &&
                          !t->context->setters[VP_REG_START_LINE].changes_after_picture &&
                          !t->chip->reg[VP_REG_START_LINE];
    bool is_frame = burst->last_piece == t->glass_bytes &&
                    (burst->bytes == t->glass_bytes || turns_wrongly) && t->size != t->glass_bytes;
    int axis = turns_wrongly ? fast : !fast;
    if (!is_frame || (burst->by_page && burst->line != burst->window.y) ||
        !(turns_wrongly || is_too_small || is_below_glass))
        return false;
    const vp_sent_call *setter = &t->context->windows[axis];
    vp_call fix = vp_window_call(t->chip, axis, t->glass);
    bool overflows = is_too_small && burst->bytes % t->size;
    vp_finding *f = vp_suspect_burst(t, overflows ? VP_FRAME_LENGTH : VP_WINDOW_SIZE, WHOLE_FRAME,
                                     setter->call.count ? setter->location : burst->location);
    vp_set_message(f, "a frame of %zu bytes has %d %ss, and the window %s has %d, so %s",
                   t->glass_bytes, length_of(t, t->glass, axis), unit_of(t, axis),
                   setter->call.count ? vp_call_label(setter->call).text : "after a reset",
                   length_of(t, burst->window, axis),
                   is_too_small ? "the data wraps round inside the window and overwrites itself"
                   : turns_wrongly
                       ? "part of the data lands beside the glass, and the rest in the wrong place"
                       : "this frame follows the last one into RAM that the glass does not show");
    vp_set_fix(f, "send %s before each frame", vp_call_label(fix).text);
    if (setter->call.count)
        vp_propose_call(t->context, setter, fix);
    if (!burst->sets_window[axis])
        vp_propose_in_burst(t, 0, fix);
    return true;
}

/* The end was computed as start + count, without the minus one. */
static bool is_one_too_wide(const vp_burst_case *t, int fast)
{
    const vp_burst *burst = t->burst;
    const vp_sent_call *setter = &t->context->windows[fast];
    size_t length = (size_t)length_of(t, burst->window, fast),
           count = (size_t)length_of(t, burst->window, !fast);
    size_t addresses = burst->bytes / (size_t)t->bytes_per_column;
    bool reaches_edge = setter->call.bytes[2] >= vp_window_call(t->chip, fast, t->glass).bytes[2];
    if (!burst->sets_window[fast] || reaches_edge || length < 3 || addresses % length == 0 ||
        addresses <= length ||
        (addresses != (length - 1) * count && addresses != (length - 1) * (count - 1)))
        return false;
    vp_call fix = setter->call;
    fix.bytes[2]--;
    vp_finding *f = vp_suspect_burst(t, VP_WINDOW_SIZE, ONE_TOO_WIDE, setter->location);
    vp_set_message(f,
                   "the window %s has %zu %ss, and its %zu bytes of data divide into runs of %zu, "
                   "so each run starts one %s further back and the shape is sheared",
                   vp_call_label(setter->call).text, length, unit_of(t, fast), burst->bytes,
                   length - 1, unit_of(t, fast));
    vp_set_fix(f, "the end of a window is inclusive: send %s, or else %zu %ss in each run",
               vp_call_label(fix).text, length, unit_of(t, fast));
    vp_propose_call(t->context, setter, fix);
    return true;
}

/* Many drivers leave a window open-ended, so a difference in size is only a hunch. */
static void suggest_fitting_windows(state *s, const vp_burst_case *t)
{
    size_t addresses = t->burst->bytes / (size_t)t->bytes_per_column;
    for (int choice = 0; choice < 4 && s->hunches < MOST_HUNCHES; choice++) {
        int axis = choice / 2, other = length_of(t, t->burst->window, !axis);
        int surplus = length_of(t, t->burst->window, axis) - (int)addresses / other;
        const vp_sent_call *setter = &t->context->windows[axis];
        vp_call fix = setter->call;
        int bound = 2 - choice % 2, value = fix.bytes[bound] + (bound == 1 ? surplus : -surplus);
        int differing = value ^ fix.bytes[bound];
        bool is_slip = surplus == 1 || surplus == -1 || !(differing & (differing - 1));
        if (!t->burst->sets_window[axis] || addresses % (size_t)other || !surplus ||
            length_of(t, t->burst->window, axis) == length_of(t, t->glass, axis) || !is_slip ||
            (surplus < 0 && (t->burst->bytes > t->glass_bytes ||
                             (t->burst->has_lit_pixels && t->burst->bytes % t->size))) ||
            value < 0 || !vp_field_allows(&fix.command->fields[bound - 1], value))
            continue;
        fix.bytes[bound] = (uint8_t)value;
        vp_finding *f =
            vp_hunch(t->context, VP_WINDOW_SIZE, FIRST_HUNCH + s->hunches++, setter->location);
        vp_set_message(f, "with %s the window holds %zu bytes, and %zu are sent",
                       vp_call_label(setter->call).text, t->size, t->burst->bytes);
        vp_set_fix(f, "send %s, or else as many bytes as the window holds",
                   vp_call_label(fix).text);
        vp_propose_call(t->context, setter, fix);
    }
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    int fast = t->burst->mode == VP_VERTICAL; /* the axis along which the pointer moves first */
    if (t->burst->mode == VP_PAGE_MODE || t->burst->bytes == t->size ||
        !vp_controller_setter(t->context->controller, VP_REG_FIRST_COLUMN))
        return false;
    if (frame_does_not_fit(t, fast))
        return true;
    if (t->is_cut || t->burst->by_pointer || !t->burst->by_window)
        return false;
    if (is_one_too_wide(t, fast))
        return true;
    suggest_fitting_windows(self, t);
    return false;
}

const vp_rule vp_window_size_rule = {.size = sizeof(state), .burst = on_burst};
