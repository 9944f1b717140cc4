/* Data that lands elsewhere than it was meant to. The first rule that fits a burst explains it. */
#include "checks/rules.h"

#include <stdlib.h>

enum { SPILL = 4, ST7528_PLANES = 4 };

typedef struct {
    vp_checks *checks;
    const vp_chip *chip;
    const vp_burst *burst;
    bool is_cut;
    size_t size;                    /* of the window */
    size_t line_bytes, glass_bytes; /* under one line of the glass, and under all of it */
    int glass_lines, bytes_per_column;
    const char *line_name;
} trial;

/* A warning, which becomes an error if the burst's data is still there at the end. Misplaced zeros
 * are a note, unless they were meant to clear RAM that shows as noise in the end. */
static vp_finding *blame(const trial *t, vp_finding_kind kind, vp_spot spot)
{
    const vp_controller *controller = t->checks->controller;
    for (vp_stamp *stamp = t->checks->stamps;
         t->burst->has_ink && stamp < t->checks->stamps + controller->columns * controller->lines;
         stamp++)
        if (stamp->burst == t->burst->number)
            stamp->blame = (uint8_t)(kind + 1);
    return vp_note(t->checks->findings, kind, 0, t->burst->has_ink ? VP_WARNING : VP_NOTE, spot);
}

static int first_shown_column(const trial *t)
{
    const vp_axis *seg = &t->checks->panel->seg;
    int first = VP_MIN(vp_address_on_pad(t->chip, seg->pad[0]),
                       vp_address_on_pad(t->chip, seg->pad[seg->count - 1]));
    return first / vp_pixels_per_column(t->checks->controller) * t->bytes_per_column;
}

static bool window_is_bad(const trial *t)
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
        const char *unit = axis ? t->line_name : "column";
        if (call->bytes[1] <= most && call->bytes[2] <= most) {
            vp_finding *f = blame(t, VP_WINDOW_REVERSED, sent->spot);
            vp_word(f,
                    "%s ends before it starts, so the data runs on through the last %s and round",
                    vp_call_label(*call).text, unit);
            vp_advise(f, "give the first and the last %s, not a start and a count", unit);
            return true;
        }
        vp_finding *f = blame(t, VP_WINDOW_OUT_OF_RANGE, sent->spot);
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

static bool pointer_is_bad(const trial *t)
{
    const vp_sent *bad = &t->checks->bursts.bad_pointer,
                  *sent = bad->call.count ? bad : &t->burst->positioned;
    if (!bad->call.count && !t->burst->starts_lost)
        return false;
    vp_finding *f = t->burst->starts_lost
                        ? vp_note(t->checks->findings, VP_WINDOW_OUT_OF_RANGE, 1,
                                  t->burst->has_ink ? VP_ERROR : VP_NOTE, sent->spot)
                        : blame(t, VP_WINDOW_OUT_OF_RANGE, sent->spot);
    vp_word(f, "after %s the pointer is meant to lie beyond the RAM, and the data %s",
            vp_call_label(sent->call).text,
            t->burst->starts_lost ? "is lost" : "lands inside it instead");
    vp_advise(f, "keep to columns 0-%d and %ss 0-%d", t->chip->columns / t->bytes_per_column - 1,
              t->line_name, (t->chip->coms - 1) / vp_rows_per_line(t->checks->controller));
    return true;
}

static bool is_truncated(const trial *t)
{
    const vp_burst *burst = t->burst;
    size_t sent = burst->write_size + 1;
    bool at_a_limit = sent >= 32 && !(sent & (sent - 1)) && sent <= 1024;
    /* SMBus takes 32 bytes behind the control byte; that is also a usual size for a tile. */
    bool one_a_line = burst->write_size == 32 && burst->writes == (size_t)t->glass_lines &&
                      t->size == t->glass_bytes;
    bool falls_short;
    if (burst->mode == VP_PAGE_MODE || burst->by_page) {
        bool short_line = at_a_limit && burst->writes == 1 && burst->bytes < t->line_bytes &&
                          burst->column == first_shown_column(t);
        t->checks->bursts.short_lines = short_line ? t->checks->bursts.short_lines + 1 : 0;
        falls_short = t->checks->bursts.short_lines >= t->glass_lines;
    } else {
        falls_short =
            (at_a_limit || one_a_line) && burst->bytes % t->size &&
            (burst->writes > 1 || t->size >= t->glass_bytes || burst->window.height == 1) &&
            burst->by_window;
    }
    if (!falls_short || t->is_cut)
        return false;
    vp_finding *f = blame(t, VP_I2C_WRITE_TRUNCATED, burst->spot);
    vp_word(f,
            "every write stops at %zu bytes with its control byte, the size of an I2C buffer, and "
            "only %zu of %zu bytes arrive: the rest of each write is dropped, so the picture is "
            "scrambled and ends early",
            sent, burst->bytes,
            burst->by_page || burst->mode == VP_PAGE_MODE ? t->line_bytes : t->size);
    vp_advise(
        f, "split the data into writes of at most %zu bytes, each behind its own control byte 40",
        burst->write_size);
    return true;
}

static bool mode_is_wrong(const trial *t)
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
    vp_finding *f = blame(t, mode.count ? VP_ADDRESSING_MODE : VP_WRONG_CONTROLLER,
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

static bool is_displaced(const trial *t)
{
    const vp_burst *burst = t->burst;
    bool by_line = burst->mode == VP_PAGE_MODE || burst->by_page;
    bool as_wide =
        by_line ? burst->bytes == t->line_bytes
                : (size_t)burst->window.width == t->line_bytes && burst->bytes >= t->line_bytes;
    int start = by_line ? burst->column : burst->window.x;
    /* On glass as wide as the RAM, a run that goes on into the next page may be meant to. */
    bool may_flow = burst->mode != VP_PAGE_MODE && by_line && start > SPILL &&
                    t->line_bytes == t->chip->columns;
    if (!as_wide || may_flow || !burst->has_ink || start == first_shown_column(t))
        return false;
    int first = first_shown_column(t) / t->bytes_per_column,
        shift = start / t->bytes_per_column - first;
    const vp_sent *window = &t->checks->setters[VP_REG_FIRST_COLUMN].sent;
    vp_finding *f =
        blame(t, VP_COLUMN_OFFSET,
              by_line ? (burst->positioned.call.count ? burst->positioned.spot : burst->spot)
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

static bool column_is_incomplete(const trial *t)
{
    const vp_burst *burst = t->burst;
    if (t->bytes_per_column == 1 || t->chip->modifying)
        return false;
    if (burst->bytes == t->line_bytes / ST7528_PLANES && !t->checks->bursts.thin_lines++)
        t->checks->bursts.first_thin_line = burst->spot;
    size_t over = ((size_t)burst->column + burst->bytes) % ST7528_PLANES;
    if (!over || t->is_cut || burst->lost)
        return false;
    vp_finding *f = blame(t, VP_INCOMPLETE_COLUMN, burst->spot);
    vp_word(f,
            "%zu bytes are written, which stops %zu into a column's group of four: the shape is "
            "squeezed, and its greys are wrong",
            burst->bytes, over);
    vp_advise(f, "send four bytes a column, one for each bit of the level; for a mono picture, the "
                 "same byte four times");
    return true;
}

static bool meets_stale_window(const trial *t)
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
                        ? blame(t, VP_STALE_WINDOW, burst->spot)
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

static bool overruns_line(const trial *t)
{
    const vp_burst *burst = t->burst;
    size_t room = (size_t)VP_MAX(burst->window.x + burst->window.width - burst->column, 0);
    bool wraps_on_itself = burst->mode == VP_PAGE_MODE && room && burst->bytes > room;
    bool spills = burst->by_page && burst->mode == VP_HORIZONTAL && burst->bytes > t->line_bytes &&
                  burst->bytes <= room + SPILL && burst->bytes > room;
    if ((!wraps_on_itself && !spills) || !burst->has_ink)
        return burst->mode == VP_PAGE_MODE;
    vp_finding *f =
        burst->lost ? vp_note(t->checks->findings, VP_DATA_LOST, 0, VP_WARNING, burst->spot)
        : spills    ? vp_note(t->checks->findings, VP_FRAME_LENGTH, 1, VP_WARNING, burst->spot)
                    : blame(t, VP_FRAME_LENGTH, burst->spot);
    vp_word(f, "%zu bytes go to page %d, which has room for %zu from there; the rest %s",
            burst->bytes, burst->line, room,
            burst->lost ? "is lost"
            : spills    ? "spills into the next page"
                        : "wraps round and overwrites the start of the page");
    vp_advise(f, "send at most %zu bytes there%s", room,
              burst->bytes - room <= SPILL && t->chip->segs == 128
                  ? "; a width of 130 or 132 is meant for the SH1106"
                  : "");
    return true;
}

static bool length_is_wrong(const trial *t)
{
    const vp_burst *burst = t->burst;
    size_t piece = burst->repeated_piece, bytes = burst->bytes;
    bool drifts = piece % t->size && (piece == t->glass_bytes || 4 * piece > 3 * t->size);
    bool too_long = bytes > t->size && bytes % t->size && !t->is_cut;
    bool too_short = t->size == t->glass_bytes && bytes < t->size && 8 * bytes > 7 * t->size &&
                     bytes % (size_t)burst->window.width && burst->by_window && !t->is_cut;
    if (!burst->has_ink || !(drifts || too_long || too_short))
        return false;
    vp_finding *f = too_short && !drifts
                        ? vp_note(t->checks->findings, VP_FRAME_LENGTH, 2, VP_WARNING, burst->spot)
                        : blame(t, VP_FRAME_LENGTH, burst->spot);
    size_t extra = burst->writes && (drifts ? piece : bytes) > t->size &&
                   (bytes - burst->writes) % t->size == 0;
    vp_word(f, "%s %zu bytes, and its window holds %zu (%d columns, %d %s%s), so %s%s",
            drifts ? "each frame has" : "this data has", drifts ? piece : bytes, t->size,
            burst->window.width, burst->window.height, t->line_name,
            vp_plural((uint64_t)burst->window.height),
            drifts     ? "the next starts in the wrong place"
            : too_long ? "the rest wraps round and overwrites its start"
                       : "the end of the window keeps its old pixels",
            extra ? "; that is one byte too many in each write, such as the count byte of an SMBus "
                    "block write"
                  : "");
    vp_advise(f, extra ? "use a plain I2C block write, with nothing between control byte and pixels"
                       : "send exactly as many bytes as the window holds, and set the window "
                         "before each frame");
    return true;
}

void vp_judge_burst(vp_checks *checks, const vp_chip *chip, bool is_cut)
{
    static bool (*const rules[])(const trial *) = {
        window_is_bad, pointer_is_bad,       is_truncated,  mode_is_wrong,  meets_stale_window,
        is_displaced,  column_is_incomplete, overruns_line, length_is_wrong};
    const vp_controller *controller = checks->controller;
    const vp_burst *burst = &checks->bursts.now;
    trial t = {checks,
               chip,
               burst,
               is_cut,
               (size_t)burst->window.width * (size_t)burst->window.height,
               .glass_lines = (checks->panel->com.count - 1) / vp_rows_per_line(controller) + 1,
               .bytes_per_column = vp_ram_bytes_per_column(controller),
               .line_name = vp_ram_line_name(controller)};
    t.line_bytes = (size_t)VP_MAX(
        checks->panel->seg.count * t.bytes_per_column / vp_pixels_per_column(controller), 1);
    t.glass_bytes = t.line_bytes * (size_t)t.glass_lines;
    for (size_t i = 0; i < VP_COUNT(rules) && !rules[i](&t);)
        i++;
}
