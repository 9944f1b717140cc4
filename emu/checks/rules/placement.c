/* Bursts that start in the wrong place, or run in the wrong direction. */
#include "checks/rule.h"

#include <stdlib.h>

static bool ignores_page_commands(const vp_chip *chip)
{
    vp_chip *copy = vp_alloc(sizeof *copy);
    *copy = *chip;
    copy->line = copy->pending_count = 0;
    vp_chip_write(copy, VP_COMMAND, (uint8_t[]){VP_FIRST_PAGE + 1}, 1);
    bool ignores = copy->line != 1;
    free(copy);
    return ignores;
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
    vp_call mode = vp_call_setting(t->chip, VP_REG_MODE,
                                   stays_on_page ? context->panel->portrait : VP_PAGE_MODE);
    const vp_sent_call *setter = &context->setters[VP_REG_MODE].sent;
    vp_finding *f = vp_suspect_burst(t, mode.count ? VP_ADDRESSING_MODE : VP_WRONG_CONTROLLER,
                                     setter->call.count ? setter->location : burst->location);
    if (stays_on_page)
        vp_set_message(
            f,
            "%zu bytes are sent in one run, but %s never moves to the next page: all of them "
            "go to page %d, and the other pages stay as they were",
            burst->bytes,
            mode.count ? "in page mode the pointer"
                       : vp_label_of("the %s", context->controller->name).text,
            burst->line);
    else
        vp_set_message(f, "the data is positioned page by page, but in this addressing mode %s",
                       ignored ? "the chip ignores page and column commands"
                               : "it runs down the pages instead of along them");
    if (mode.count)
        vp_set_fix(f, "send %s", vp_call_label(mode).text);
    else
        vp_set_fix(f, "set the page and the column before each page, as a driver for the %s does",
                   context->controller->name);
    return true;
}

static bool window_is_stale(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    vp_rect window = burst->window;
    const vp_sent_call *setter = &t->context->last_window;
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
                        ? vp_suspect_burst(t, VP_STALE_WINDOW, burst->location)
                        : vp_suspect(t->context, VP_STALE_WINDOW, 1, VP_WARNING, burst->location);
    vp_set_message(
        f, "the window is still columns %d-%d, %ss %d-%d (%s), %s", window.x,
        window.x + window.width - 1, t->line_name, window.y, window.y + window.height - 1,
        vp_origin_label(setter->location.origin).text,
        left_over && !frame_in_part ? "and earlier data left the pointer inside it, so this "
                                      "data starts in the middle and wraps"
        : is_certain
            ? "so this data wraps inside it instead of landing where it was meant to"
            : "and this page lies outside it; real chips have been seen to ignore such pages");
    vp_set_fix(f, "set both the column and the %s window before the data", t->line_name);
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
    if (!as_wide || may_flow || !burst->has_lit_pixels || start == vp_first_shown_column(t))
        return false;
    int first = vp_first_shown_column(t) / t->bytes_per_column,
        shift = start / t->bytes_per_column - first;
    const vp_sent_call *window = &t->context->setters[VP_REG_FIRST_COLUMN].sent;
    vp_finding *f = vp_suspect_burst(
        t, VP_COLUMN_OFFSET,
        by_line ? (burst->positioned.call.count ? burst->positioned.location : burst->location)
        : window->call.count ? window->location
                             : burst->location);
    if (!f)
        return true;
    int pixels = abs(shift) * vp_pixels_per_column(t->context->controller);
    vp_set_message(
        f,
        "lines as wide as the glass are written from column %d, and the glass begins at column "
        "%d, so the picture is displaced by %d pixel%s and cut off%s",
        first + shift, first, pixels, vp_plural((uint64_t)pixels),
        shift == -2 && first == 2 ? "; the driver seems to be for a chip with 128 columns"
        : shift == 2 && !first    ? "; the driver seems to be for a chip with 132 columns"
                                  : "");
    if (by_line)
        vp_set_fix(f, "start each page at column %d: send %02X %02X", first, first & 15,
                   0x10 | first >> 4);
    else
        vp_set_fix(f, "send %02X %02X %02X", vp_call_for(t->chip, VP_REG_FIRST_COLUMN).bytes[0],
                   first, first + (int)t->line_bytes - 1);
    return true;
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    return mode_is_wrong(t) || window_is_stale(t) || burst_is_displaced(t);
}

/* Misplaced data is a warning once it has been overwritten, and an error while it stays. */
static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    bool stays[VP_FINDING_KINDS + 1] = {0};
    for (int cell = 0; cell < context->controller->columns * context->controller->lines; cell++)
        stays[shown->stamps[cell].blame] = true;
    for (int kind = 0; kind < VP_FINDING_KINDS; kind++) {
        vp_finding *f = stays[kind + 1] ? vp_findings_get(context->findings, kind) : NULL;
        if (f && f->severity == VP_WARNING)
            f->severity = VP_ERROR;
    }
}

const vp_rule vp_placement_rule = {.burst = on_burst, .finish = on_finish};
