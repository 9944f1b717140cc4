/* Bursts that start in the wrong place, or run the wrong way. */
#include "checks/burst_rules.h"

#include <stdlib.h>

bool vp_window_is_bad(const vp_burst_case *t)
{
    for (int axis = 0; axis < 2; axis++) {
        const vp_sent *sent = &t->checks->bursts.bad_window[axis];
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
            vp_finding *f = vp_blame_burst(t, VP_WINDOW_REVERSED, sent->spot);
            vp_word(f,
                    "%s ends before it starts, so the data runs on through the last %s and round",
                    vp_call_label(*call).text, unit);
            vp_advise(f, "give the first and the last %s, not a start and a count", unit);
            return true;
        }
        vp_finding *f = vp_blame_burst(t, VP_WINDOW_OUT_OF_RANGE, sent->spot);
        vp_word(f,
                "%s reaches beyond the RAM, whose last %s is %02X; the chip takes it as %02X to "
                "%02X, and the data lands there",
                vp_call_label(*call).text, unit, most, first, last);
        if (!axis && vp_pixels_per_column(t->checks->controller) > 1 &&
            call->bytes[2] / 2 <= most && call->bytes[2] > most + 1)
            vp_advise(f, "count columns in bytes of two pixels: send %02X %02X %02X",
                      call->bytes[0], call->bytes[1] / 2, call->bytes[2] / 2);
        else
            vp_advise(f, "give the first and the last %s, from 00 to %02X", unit, most);
        return true;
    }
    return false;
}

bool vp_pointer_is_bad(const vp_burst_case *t)
{
    const vp_sent *bad = &t->checks->bursts.bad_pointer,
                  *sent = bad->call.count ? bad : &t->burst->positioned;
    if (!bad->call.count && !t->burst->starts_lost)
        return false;
    vp_finding *f = t->burst->starts_lost
                        ? vp_note(t->checks->findings, VP_WINDOW_OUT_OF_RANGE, 1,
                                  t->burst->has_ink ? VP_ERROR : VP_NOTE, sent->spot)
                        : vp_blame_burst(t, VP_WINDOW_OUT_OF_RANGE, sent->spot);
    vp_word(f, "after %s the pointer is meant to lie beyond the RAM, and the data %s",
            vp_call_label(sent->call).text,
            t->burst->starts_lost ? "is lost" : "lands inside it instead");
    vp_advise(f, "keep to columns 0-%d and %ss 0-%d", t->chip->columns / t->bytes_per_column - 1,
              t->line_name, (t->chip->coms - 1) / vp_rows_per_line(t->checks->controller));
    return true;
}

bool vp_mode_is_wrong(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    vp_checks *checks = t->checks;
    bool stays_on_page = burst->mode == VP_PAGE_MODE &&
                         burst->bytes >= 2 * VP_MIN(t->line_bytes, t->size) &&
                         burst->bytes > t->size;
    bool by_pages = burst->by_page && burst->mode != VP_PAGE_MODE && !burst->by_window;
    bool ignored =
        by_pages && checks->bursts.pointers_need_page_mode && burst->positioned.call.count;
    bool runs_down = by_pages && burst->mode == VP_VERTICAL && burst->bytes == t->line_bytes &&
                     !checks->panel->portrait;
    if (!stays_on_page && !ignored && !runs_down)
        return false;
    vp_call mode = vp_call_setting(t->chip, VP_REG_MODE,
                                   stays_on_page ? checks->panel->portrait : VP_PAGE_MODE);
    const vp_sent *setter = &checks->setters[VP_REG_MODE].sent;
    vp_finding *f = vp_blame_burst(t, mode.count ? VP_ADDRESSING_MODE : VP_WRONG_CONTROLLER,
                                   setter->call.count ? setter->spot : burst->spot);
    if (stays_on_page)
        vp_word(f,
                "%zu bytes are sent in one run, but %s never moves to the next page: all of them "
                "go to page %d, and the other pages stay as they were",
                burst->bytes,
                mode.count
                    ? "in page mode the pointer"
                    : vp_label_of("unlike the SSD1306, the %s", checks->controller->name).text,
                burst->line);
    else
        vp_word(f, "the data is positioned page by page, but in this addressing mode %s",
                ignored ? "the chip ignores page and column commands"
                        : "it runs down the pages instead of along them");
    if (mode.count)
        vp_advise(f, "send %s", vp_call_label(mode).text);
    else
        vp_advise(f, "set the page and the column before each page, as a driver for the %s does",
                  checks->controller->name);
    return true;
}

bool vp_window_is_stale(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    vp_rect window = burst->window;
    const vp_sent *setter = &t->checks->bursts.window;
    bool starts_at_origin = burst->column == window.x && burst->line == window.y;
    bool narrowed =
        window.x + window.width < t->chip->columns && burst->column < window.x + window.width;
    bool turns_early = burst->by_pointer && narrowed && (size_t)window.width < t->line_bytes &&
                       burst->bytes > (size_t)(window.x + window.width - burst->column) &&
                       burst->mode != VP_VERTICAL;
    bool frame_in_part = !burst->by_pointer && t->size < t->glass_bytes && t->size > 1 &&
                         burst->mode != VP_PAGE_MODE && burst->last_piece == t->glass_bytes &&
                         (!burst->by_window || burst->bytes % t->glass_bytes);
    bool left_over = burst->by_window && !burst->by_pointer && !starts_at_origin &&
                     burst->bytes >= t->size && burst->mode != VP_PAGE_MODE;
    bool outside = burst->by_page && burst->mode != VP_PAGE_MODE &&
                   (burst->line < window.y || burst->line >= window.y + window.height);
    if (!setter->call.count || !(turns_early || frame_in_part || left_over || outside))
        return false;
    bool is_certain = turns_early || frame_in_part || left_over;
    vp_finding *f = is_certain
                        ? vp_blame_burst(t, VP_STALE_WINDOW, burst->spot)
                        : vp_note(t->checks->findings, VP_STALE_WINDOW, 1, VP_WARNING, burst->spot);
    vp_word(f, "the window is still columns %d-%d, %ss %d-%d (%s), %s", window.x,
            window.x + window.width - 1, t->line_name, window.y, window.y + window.height - 1,
            vp_origin_label(setter->spot.origin).text,
            left_over && !frame_in_part ? "and earlier data left the pointer inside it, so this "
                                          "data starts in the middle and wraps"
            : is_certain
                ? "so this data wraps inside it instead of landing where it was meant to"
                : "and this page lies outside it; real chips have been seen to ignore such pages");
    vp_advise(f, "set both the column and the %s window before the data", t->line_name);
    return true;
}

bool vp_burst_is_displaced(const vp_burst_case *t)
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
    if (!as_wide || may_flow || !burst->has_ink || start == vp_first_shown_column(t))
        return false;
    int first = vp_first_shown_column(t) / t->bytes_per_column,
        shift = start / t->bytes_per_column - first;
    const vp_sent *window = &t->checks->setters[VP_REG_FIRST_COLUMN].sent;
    vp_finding *f = vp_blame_burst(
        t, VP_COLUMN_OFFSET,
        by_line              ? (burst->positioned.call.count ? burst->positioned.spot : burst->spot)
        : window->call.count ? window->spot
                             : burst->spot);
    if (!f)
        return true;
    int pixels = abs(shift) * vp_pixels_per_column(t->checks->controller);
    vp_word(f,
            "lines as wide as the glass are written from column %d, and the glass begins at column "
            "%d, so the picture is displaced by %d pixel%s and cut off%s",
            first + shift, first, pixels, vp_plural((uint64_t)pixels),
            shift == -2 && first == 2 ? "; a driver for the SSD1306 does this to an SH1106"
            : shift == 2 && !first    ? "; a driver for the SH1106 does this to an SSD1306"
                                      : "");
    if (by_line)
        vp_advise(f, "start each page at column %d: send %02X %02X", first, first & 15,
                  0x10 | first >> 4);
    else
        vp_advise(f, "send %02X %02X %02X", vp_call_for(t->chip, VP_REG_FIRST_COLUMN).bytes[0],
                  first, first + (int)t->line_bytes - 1);
    return true;
}
