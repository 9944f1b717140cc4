/* Bursts that start in the wrong place, or run in the wrong direction. */
#include "checks/rule.h"

#include <stdlib.h>

enum { ONE_RUN = 2 }; /* the key of wrong-controller for a frame without page commands */

static bool ignores_page_commands(const vp_chip *chip)
{
    vp_chip *copy = vp_reserve(sizeof *copy);
    vp_chip_copy(copy, chip);
    copy->line = copy->pending_count = 0;
    vp_chip_write(copy, VP_COMMAND, (uint8_t[]){VP_FIRST_PAGE + 1}, 1);
    bool ignores = copy->line != 1;
    free(copy);
    return ignores;
}

static void report_one_run(const vp_burst_case *t)
{
    const vp_context *context = t->context;
    vp_finding *f = vp_suspect_burst(t, VP_WRONG_CONTROLLER, ONE_RUN, t->burst->location);
    vp_set_message(f,
                   "%zu bytes are sent in one run, but the %s never moves to the next page, so all "
                   "of them go to page %d",
                   t->burst->bytes, context->controller->name, t->burst->line);
    vp_set_fix(f, "set the page and the column before each page, as a driver for the %s does",
               context->controller->name);
    for (size_t line = 0; line * t->line_bytes < t->burst->bytes; line++) {
        vp_call call = vp_column_call(t->chip, t->glass.x);
        call.bytes[call.count++] = (uint8_t)(VP_FIRST_PAGE + line % (size_t)t->glass.height);
        vp_propose_in_burst(t, line * t->line_bytes, call);
    }
}

static bool mode_is_wrong(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    const vp_context *context = t->context;
    bool stays_on_page = burst->mode == VP_PAGE_MODE &&
                         burst->bytes >= 2 * VP_MIN(t->line_bytes, t->size) &&
                         burst->bytes > t->size;
    bool by_pages = burst->by_page && burst->mode != VP_PAGE_MODE && !burst->by_window;
    bool ignored =
        by_pages && context->controller->page_mode_is_full_width && ignores_page_commands(t->chip);
    bool runs_down = by_pages && burst->mode == VP_VERTICAL && burst->bytes == t->line_bytes &&
                     !context->panel->portrait;
    if (!stays_on_page && !ignored && !runs_down)
        return false;
    const vp_setup *right = vp_right_init(context, false);
    int wanted = !stays_on_page ? VP_PAGE_MODE
                 : right        ? right->chip.reg[VP_REG_MODE]
                                : VP_HORIZONTAL;
    vp_call mode = vp_call_setting(t->chip, VP_REG_MODE, wanted);
    if (!mode.count || wanted == burst->mode) {
        report_one_run(t);
        return true;
    }
    const vp_sent_call *setter = &context->setters[VP_REG_MODE].sent;
    vp_finding *f = vp_suspect_burst(t, VP_ADDRESSING_MODE, 0,
                                     setter->call.count ? setter->location : burst->location);
    if (stays_on_page)
        vp_set_message(f,
                       "%zu bytes are sent in one run, but in page mode the pointer never moves to "
                       "the next page, so all of them go to page %d",
                       burst->bytes, burst->line);
    else
        vp_set_message(
            f, "the data is positioned page by page, but the chip is not in page mode, so %s",
            ignored ? "it ignores page and column commands"
                    : "the data runs down the pages instead of along them");
    vp_set_fix(f, "send %s", vp_call_label(mode).text);
    if (ignored) /* earlier data may need the other mode */
        vp_propose(context, vp_command_edit(burst->first_positioning, 0, mode));
    else if (setter->call.count)
        vp_propose_call(context, setter, mode);
    else
        vp_propose(context, vp_command_edit(context->end_of_init, 0, mode));
    return true;
}

static void propose_window(const vp_burst_case *t, vp_location location, size_t skip,
                           vp_rect window)
{
    for (int axis = 0; axis < 2; axis++) {
        vp_edit edit = vp_command_edit(location, 0, vp_window_call(t->chip, axis, window));
        edit.skip = skip;
        vp_propose(t->context, edit);
    }
}

static bool window_is_stale(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    vp_rect window = burst->window;
    const vp_sent_call *windows = t->context->windows;
    int room = window.x + window.width - burst->column,
        lines_left = window.y + window.height - burst->line;
    bool flows = burst->mode != VP_PAGE_MODE,
         starts_at_origin = burst->column == window.x && burst->line == window.y;
    /* A driver that narrows the window for this very data means it to wrap there. */
    bool is_meant = burst->sets_window[0] && burst->column == window.x && flows &&
                    (int)burst->bytes <= window.width * lines_left;
    bool turns_early = burst->by_pointer && window.x + window.width < t->chip->columns &&
                       room > 0 && (size_t)window.width < t->line_bytes &&
                       burst->bytes > (size_t)room && burst->mode != VP_VERTICAL && !is_meant;
    bool frame_in_part = !burst->by_pointer && t->size < t->glass_bytes && t->size > 1 && flows &&
                         burst->last_piece == t->glass_bytes &&
                         (!burst->by_window || burst->bytes % t->glass_bytes);
    bool left_over = flows && !starts_at_origin && burst->bytes >= t->size && !burst->by_page &&
                     (burst->by_window ? !burst->by_pointer
                                       : burst->bytes % t->size == 0 &&
                                             (!burst->by_pointer || burst->column == window.x));
    bool outside = burst->by_page && flows && (burst->line < window.y || lines_left <= 0);
    const vp_sent_call *setter =
        &windows[windows[1].call.count && (!windows[0].call.count || !turns_early)];
    if (!(left_over || (setter->call.count && (turns_early || frame_in_part || outside))) ||
        !vp_window_call(t->chip, 0, window).count)
        return false;
    if (!turns_early && !frame_in_part && !left_over) {
        vp_finding *f = vp_suspect(t->context, VP_STALE_WINDOW, 1, VP_WARNING, burst->location);
        vp_set_message(f,
                       "page %d lies outside the window of pages %d-%d (%s); real chips have been "
                       "seen to ignore such pages",
                       burst->line, window.y, window.y + window.height - 1,
                       vp_origin_label(setter->location.origin).text);
        vp_set_fix(f, "set both the column and the page window before the data");
        return true;
    }
    vp_finding *f = vp_suspect_burst(t, VP_STALE_WINDOW, 0, burst->location);
    if (turns_early || frame_in_part)
        vp_set_message(f,
                       "the window is still columns %d-%d, %ss %d-%d (%s), so this data wraps "
                       "inside it instead of landing where it was meant to",
                       window.x / t->bytes_per_column,
                       (window.x + window.width - 1) / t->bytes_per_column, t->line_name, window.y,
                       window.y + window.height - 1, vp_origin_label(setter->location.origin).text);
    else
        vp_set_message(f,
                       "earlier data left the pointer at column %d of %s %d, and nothing puts it "
                       "back, so this frame starts in the middle and wraps",
                       burst->column / t->bytes_per_column, t->line_name, burst->line);
    vp_set_fix(f, "set both the column and the %s window before the data", t->line_name);
    if (turns_early) /* the pointer commands have to follow the window */
        vp_propose(t->context,
                   vp_command_edit(burst->first_pointer, 0, vp_window_call(t->chip, 0, t->glass)));
    else
        propose_window(t, burst->location, frame_in_part ? burst->bytes - burst->last_piece : 0,
                       frame_in_part ? t->glass : window);
    return true;
}

static bool burst_is_displaced(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    bool by_line = burst->mode == VP_PAGE_MODE || burst->by_page;
    bool as_wide =
        by_line ? burst->bytes == t->line_bytes
                : (size_t)burst->window.width == t->line_bytes && burst->bytes >= t->line_bytes;
    int start = by_line ? burst->column : burst->window.x;
    /* On glass as wide as the RAM, a run that goes on into the next page may be meant to. */
    bool may_flow = burst->mode != VP_PAGE_MODE && by_line && start > VP_SPILL &&
                    t->line_bytes == t->chip->columns;
    if (!as_wide || may_flow || !burst->has_lit_pixels || start == t->glass.x)
        return false;
    int first = t->glass.x / t->bytes_per_column, shift = start / t->bytes_per_column - first;
    int pixels = abs(shift) * vp_pixels_per_column(t->context->controller);
    const vp_sent_call *window = &t->context->windows[0],
                       *sent = by_line ? &burst->positioned : window;
    bool replaces_window =
        window->call.count &&
        (!by_line || (window->call.bytes[1] * t->bytes_per_column == start && !burst->by_pointer));
    vp_call fix = by_line && !replaces_window ? vp_column_call(t->chip, t->glass.x)
                                              : vp_window_call(t->chip, 0, t->glass);
    vp_finding *f = vp_suspect_burst(t, VP_COLUMN_OFFSET, 0,
                                     sent->call.count ? sent->location : burst->location);
    vp_set_message(f,
                   "lines as wide as the glass are written from column %d, and the glass begins at "
                   "column %d%s, so the picture is displaced by %d pixel%s and cut off",
                   first + shift, first,
                   shift == -2 && first == 2
                       ? " (the driver seems to be for a chip with 128 columns)"
                   : shift == 2 && !first ? " (the driver seems to be for a chip with 132 columns)"
                                          : "",
                   pixels, vp_plural((uint64_t)pixels));
    if (f && by_line)
        vp_set_fix(f, "start each page at column %d: send %s", first, vp_call_label(fix).text);
    else if (f)
        vp_set_fix(f, "send %s", vp_call_label(fix).text);
    if (replaces_window)
        vp_propose_call(t->context, window, fix);
    else
        vp_propose_in_burst(t, 0, fix);
    return true;
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    return mode_is_wrong(t) || window_is_stale(t) || burst_is_displaced(t);
}

const vp_rule vp_placement_rule = {.burst = on_burst};
