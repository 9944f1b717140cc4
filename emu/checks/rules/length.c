/* Bursts with too many bytes, or too few. */
#include "checks/rule.h"

typedef struct {
    int thin_lines; /* with one byte for each column, where the chip takes several */
    vp_location first_thin_line;
} state;

static bool column_is_incomplete(state *s, const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    if (t->bytes_per_column == 1 || t->chip->modifying)
        return false;
    if (burst->bytes == t->line_bytes / (size_t)t->bytes_per_column && !s->thin_lines++)
        s->first_thin_line = burst->location;
    size_t over = ((size_t)burst->column + burst->bytes) % (size_t)t->bytes_per_column;
    if (!over || t->is_cut || burst->lost)
        return false;
    vp_finding *f = vp_suspect_burst(t, VP_INCOMPLETE_COLUMN, burst->location);
    vp_set_message(
        f,
        "%zu bytes are written, which stops %zu into a column's group of four: the shape is "
        "squeezed, and its greys are wrong",
        burst->bytes, over);
    vp_set_fix(f,
               "send four bytes a column, one for each bit of the level; for a mono picture, the "
               "same byte four times");
    return true;
}

static bool line_is_overrun(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    size_t room = (size_t)VP_MAX(burst->window.x + burst->window.width - burst->column, 0);
    bool wraps_on_itself = burst->mode == VP_PAGE_MODE && room && burst->bytes > room;
    bool spills = burst->by_page && burst->mode == VP_HORIZONTAL && burst->bytes > t->line_bytes &&
                  burst->bytes <= room + VP_SPILL && burst->bytes > room;
    if ((!wraps_on_itself && !spills) || !burst->has_lit_pixels)
        return burst->mode == VP_PAGE_MODE;
    vp_finding *f = burst->lost
                        ? vp_suspect(t->context, VP_DATA_LOST, 0, VP_WARNING, burst->location)
                    : spills || burst->bytes - room <= (size_t)vp_first_shown_column(t)
                        ? vp_suspect(t->context, VP_FRAME_LENGTH, 1, VP_WARNING, burst->location)
                        : vp_suspect_burst(t, VP_FRAME_LENGTH, burst->location);
    vp_set_message(f, "%zu bytes go to page %d, which has room for %zu from there; the rest %s",
                   burst->bytes, burst->line, room,
                   burst->lost ? "is lost"
                   : spills    ? "spills into the next page"
                               : "wraps round and overwrites the start of the page");
    vp_set_fix(f, "send at most %zu bytes there%s", room,
               burst->bytes - room <= VP_SPILL && t->chip->segs == 128
                   ? "; a width of 130 or 132 is meant for another chip"
                   : "");
    return true;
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
    vp_finding *f = too_short && !drifts
                        ? vp_suspect(t->context, VP_FRAME_LENGTH, 2, VP_WARNING, burst->location)
                        : vp_suspect_burst(t, VP_FRAME_LENGTH, burst->location);
    size_t extra = burst->writes && (drifts ? piece : bytes) > t->size &&
                   (bytes - burst->writes) % t->size == 0;
    vp_set_message(
        f, "%s %zu bytes, and its window holds %zu (%d columns, %d %s%s), so %s%s",
        drifts ? "each frame has" : "this data has", drifts ? piece : bytes, t->size,
        burst->window.width, burst->window.height, t->line_name,
        vp_plural((uint64_t)burst->window.height),
        drifts     ? "the next starts in the wrong place"
        : too_long ? "the rest wraps round and overwrites its start"
                   : "the end of the window keeps its old pixels",
        extra ? "; that is one byte too many in each write, such as the count byte of an SMBus "
                "block write"
              : "");
    vp_set_fix(f, extra
                      ? "use a plain I2C block write, with nothing between control byte and pixels"
                      : "send exactly as many bytes as the window holds, and set the window "
                        "before each frame");
    return true;
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    state *s = self;
    return column_is_incomplete(s, t) || line_is_overrun(t) || length_is_wrong(t);
}

static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    state *s = self;
    if (s->thin_lines < context->panel->com.count / 8 ||
        !vp_has_error(context->findings, VP_UNINITIALISED_RAM) ||
        vp_findings_get(context->findings, VP_INCOMPLETE_COLUMN))
        return;
    vp_finding *f = vp_suspect(context, VP_INCOMPLETE_COLUMN, 0, VP_ERROR, s->first_thin_line);
    vp_set_message(
        f,
        "each page gets %d bytes, one a column, and the %s takes four a column: the picture is "
        "squeezed into a quarter of the glass, in wrong greys",
        context->panel->seg.count, context->controller->name);
    vp_set_fix(f,
               "send four bytes a column, one for each bit of the level; for a mono picture, the "
               "same byte four times");
}

const vp_rule vp_length_rule = {.size = sizeof(state), .burst = on_burst, .finish = on_finish};
