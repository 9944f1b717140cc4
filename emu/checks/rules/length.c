/* Bursts with too many bytes, or too few. */
#include "checks/rule.h"

enum { WRONG_LENGTH, LINE_TOO_LONG, FRAME_TOO_SHORT };

typedef struct {
    int thin_lines; /* with one byte for each column, where the chip takes several */
    vp_location first_thin_line;
} state;

static void propose_pixels(const vp_burst_case *t, size_t skip, size_t removed, size_t added)
{
    vp_propose(t->context, (vp_edit){VP_EDIT_PIXELS, t->burst->location, skip, removed, added});
}

static void advise_whole_columns(const vp_context *context, vp_finding *f)
{
    vp_set_fix(f, "send %d bytes for each column address%s",
               vp_ram_bytes_per_column(context->controller),
               vp_pixels_per_column(context->controller) == 1
                   ? ", one for each bit of the level; for a mono picture, repeat the same byte"
                   : "");
}

static bool column_is_incomplete(state *s, const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    size_t group = (size_t)t->bytes_per_column,
           over = ((size_t)burst->column + burst->bytes) % group;
    if (group == 1 || t->chip->modifying)
        return false;
    if (burst->bytes == t->line_bytes / group && !s->thin_lines++)
        s->first_thin_line = burst->location;
    size_t width = (size_t)burst->window.width, height = (size_t)burst->window.height,
           run = burst->bytes / height;
    if (burst->by_window && burst->mode == VP_HORIZONTAL && height > 1 &&
        burst->bytes % height == 0 && run < width && run + group > width && !t->is_cut) {
        vp_finding *f = vp_suspect_burst(t, VP_INCOMPLETE_COLUMN, 0, burst->location);
        vp_set_message(
            f,
            "each %s of this area has %zu bytes, and the window takes %zu, so the shape is sheared",
            t->line_name, run, width);
        advise_whole_columns(t->context, f);
        for (size_t line = 1; line <= height; line++)
            propose_pixels(t, line * run, 0, width - run);
        return true;
    }
    if (!over || t->is_cut || burst->lost)
        return false;
    vp_finding *f = vp_suspect_burst(t, VP_INCOMPLETE_COLUMN, 0, burst->location);
    vp_set_message(f,
                   "%zu bytes are written, which stops %zu into a column's group of %zu, so the "
                   "shape is squeezed, and its greys are wrong",
                   burst->bytes, over, group);
    advise_whole_columns(t->context, f);
    propose_pixels(t, burst->bytes, 0, group - over);
    return true;
}

static bool line_is_overrun(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    size_t room = (size_t)VP_MAX(burst->window.x + burst->window.width - burst->column, 0);
    bool wraps_on_itself = burst->mode == VP_PAGE_MODE && room && burst->bytes > room &&
                           !(burst->column == t->glass.x && burst->bytes == t->line_bytes);
    bool spills = burst->by_page && burst->mode == VP_HORIZONTAL && burst->bytes > t->line_bytes &&
                  burst->bytes <= room + VP_SPILL && burst->bytes > room;
    if ((!wraps_on_itself && !spills) || !burst->has_lit_pixels)
        return burst->mode == VP_PAGE_MODE;
    bool wraps = t->chip->line_end == VP_COLUMN_WRAPS && !burst->lost;
    vp_finding *f = vp_suspect_burst(t, wraps ? VP_FRAME_LENGTH : VP_DATA_LOST,
                                     wraps ? LINE_TOO_LONG : 0, burst->location);
    vp_set_message(f, "%zu bytes go to page %d, which has room for %zu from there; the rest %s",
                   burst->bytes, burst->line, room,
                   !wraps   ? "is lost"
                   : spills ? "spills into the next page"
                            : "wraps round and overwrites the start of the page");
    vp_set_fix(f, "send at most %zu bytes there%s", room,
               burst->bytes - room <= VP_SPILL && t->chip->segs == 128
                   ? "; a width of 130 or 132 is meant for another chip"
                   : "");
    if (f)
        t->context->findings->latest->is_common = burst->bytes - room <= VP_SPILL;
    propose_pixels(t, room, burst->bytes - room, 0);
    return true;
}

static void propose_frames(const vp_burst_case *t, size_t length, bool has_count_bytes)
{
    const vp_burst *burst = t->burst;
    for (size_t at = 0; has_count_bytes && at < burst->bytes;
         at += burst->write_size ? burst->write_size : burst->bytes)
        propose_pixels(t, at, 1, 0);
    for (size_t at = 0; !has_count_bytes && at < burst->bytes; at += length) {
        size_t kept = length % t->size ? length / t->size * t->size : t->size;
        if (length > t->size)
            propose_pixels(t, at + kept, length - kept, 0);
        else if (at + length <= burst->bytes)
            propose_pixels(t, at + length, 0, t->size - length);
    }
}

static bool window_end_is_unwritten(const vp_burst_case *t)
{
    vp_rect window = t->burst->window;
    int column = window.x + window.width - 1, line = window.y + window.height - 1;
    return column < t->chip->columns && line < t->context->controller->lines &&
           !t->chip->ram.written[vp_ram_cell(t->chip, column, line)];
}

static bool length_is_wrong(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    size_t piece = burst->repeated_piece, bytes = burst->bytes;
    bool drifts = piece % t->size && (piece == t->glass_bytes ||
                                      4 * piece > (burst->pauses_are_long ? 1 : 3) * t->size);
    /* A buffer for the whole RAM may go into a small window an exact number of times. */
    bool is_all_of_ram = burst->by_window && burst->lit_in_first_pass &&
                         burst->last_piece == bytes &&
                         bytes == (size_t)t->chip->columns * t->context->controller->lines &&
                         t->size >= t->glass_bytes;
    bool too_long = bytes > t->size && (bytes % t->size || is_all_of_ram) && !t->is_cut;
    bool too_short = t->size == t->glass_bytes && bytes < t->size && 8 * bytes > 7 * t->size &&
                     bytes % (size_t)burst->window.width && burst->by_window && !t->is_cut;
    if (!burst->has_lit_pixels || !(drifts || too_long || too_short))
        return false;
    size_t length = drifts ? piece : bytes;
    bool has_count_bytes =
        burst->writes && length > t->size && (bytes - burst->writes) % t->size == 0;
    vp_finding *f = vp_suspect_burst(
        t, VP_FRAME_LENGTH, drifts || too_long ? WRONG_LENGTH : FRAME_TOO_SHORT, burst->location);
    vp_set_message(f, "%s %zu bytes, and its window holds %zu (%d columns, %d %s%s)%s, so %s",
                   drifts ? "each frame has" : "this data has", length, t->size,
                   burst->window.width / t->bytes_per_column, burst->window.height, t->line_name,
                   vp_plural((uint64_t)burst->window.height),
                   has_count_bytes ? "; that is one byte too many in each write, such as the count "
                                     "byte of an SMBus block write"
                                   : "",
                   drifts     ? "the next starts in the wrong place"
                   : too_long ? "the rest wraps round and overwrites its start"
                              : "the end of the window is not written");
    vp_set_fix(f, has_count_bytes
                      ? "use a plain I2C block write, with nothing between control byte and pixels"
                      : "send exactly as many bytes as the window holds, and set the window before "
                        "each frame");
    if (drifts || too_long)
        propose_frames(t, length, has_count_bytes);
    else if (window_end_is_unwritten(t)) /* otherwise nothing tells what the missing bytes were */
        propose_pixels(t, bytes, 0, t->size - bytes);
    return true;
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    return column_is_incomplete(self, t) || line_is_overrun(t) || length_is_wrong(t);
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    const state *s = self;
    if (s->thin_lines < vp_panel_lines(context->panel) - 1 || !s->thin_lines)
        return;
    vp_finding *f = vp_hunch(context, VP_INCOMPLETE_COLUMN, 1, s->first_thin_line);
    vp_set_message(f,
                   "each %s gets one byte for each column, and the %s takes %d, so the picture is "
                   "squeezed into a part of the glass, in wrong greys",
                   vp_ram_line_name(context->controller), context->controller->name,
                   vp_ram_bytes_per_column(context->controller));
    advise_whole_columns(context, f);
}

const vp_rule vp_length_rule = {.size = sizeof(state), .burst = on_burst, .finish = on_finish};
