/* Bursts with too many bytes, or too few. */
#include "checks/burst_rules.h"

enum { ST7528_PLANES = 4 };

static bool is_a_buffer_size(size_t size)
{
    return size >= 32 && size <= 1024 && !(size & (size - 1));
}

static bool line_end_is_unwritten(const vp_burst_case *t)
{
    int last = vp_first_shown_column(t) + (int)t->line_bytes - 1;
    return last < t->chip->columns &&
           !t->chip->ram.written[vp_ram_cell(t->chip, last, t->burst->line)];
}

bool vp_writes_are_truncated(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    size_t sent = burst->write_size + 1;
    /* Some buffers hold the address too, and some count in a byte. */
    bool at_a_limit = is_a_buffer_size(sent) || is_a_buffer_size(sent + 1);
    /* SMBus takes 32 bytes behind the control byte; that is also a usual size for a tile. */
    bool one_a_line = burst->write_size == 32 && burst->writes == (size_t)t->glass_lines &&
                      t->size == t->glass_bytes;
    bool falls_short;
    if (burst->mode == VP_PAGE_MODE || burst->by_page) {
        bool suspect = is_a_buffer_size(sent) ||
                       ((at_a_limit || burst->write_size == 32) && line_end_is_unwritten(t));
        bool short_line = suspect && burst->writes == 1 && burst->bytes < t->line_bytes &&
                          burst->column == vp_first_shown_column(t);
        t->checks->bursts.short_lines = short_line ? t->checks->bursts.short_lines + 1 : 0;
        falls_short = t->checks->bursts.short_lines >= t->glass_lines;
    } else {
        falls_short =
            (at_a_limit || one_a_line) && burst->bytes % t->size &&
            (burst->writes > 1 || t->size >= t->glass_bytes || burst->window.height == 1) &&
            !burst->by_pointer;
    }
    if (!falls_short || t->is_cut)
        return false;
    vp_finding *f = vp_blame_burst(t, VP_I2C_WRITE_TRUNCATED, burst->spot);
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

bool vp_column_is_incomplete(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    if (t->bytes_per_column == 1 || t->chip->modifying)
        return false;
    if (burst->bytes == t->line_bytes / ST7528_PLANES && !t->checks->bursts.thin_lines++)
        t->checks->bursts.first_thin_line = burst->spot;
    size_t over = ((size_t)burst->column + burst->bytes) % ST7528_PLANES;
    if (!over || t->is_cut || burst->lost)
        return false;
    vp_finding *f = vp_blame_burst(t, VP_INCOMPLETE_COLUMN, burst->spot);
    vp_word(f,
            "%zu bytes are written, which stops %zu into a column's group of four: the shape is "
            "squeezed, and its greys are wrong",
            burst->bytes, over);
    vp_advise(f, "send four bytes a column, one for each bit of the level; for a mono picture, the "
                 "same byte four times");
    return true;
}

bool vp_line_is_overrun(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    size_t room = (size_t)VP_MAX(burst->window.x + burst->window.width - burst->column, 0);
    bool wraps_on_itself = burst->mode == VP_PAGE_MODE && room && burst->bytes > room;
    bool spills = burst->by_page && burst->mode == VP_HORIZONTAL && burst->bytes > t->line_bytes &&
                  burst->bytes <= room + VP_SPILL && burst->bytes > room;
    if ((!wraps_on_itself && !spills) || !burst->has_ink)
        return burst->mode == VP_PAGE_MODE;
    vp_finding *f = burst->lost
                        ? vp_note(t->checks->findings, VP_DATA_LOST, 0, VP_WARNING, burst->spot)
                    : spills || burst->bytes - room <= (size_t)vp_first_shown_column(t)
                        ? vp_note(t->checks->findings, VP_FRAME_LENGTH, 1, VP_WARNING, burst->spot)
                        : vp_blame_burst(t, VP_FRAME_LENGTH, burst->spot);
    vp_word(f, "%zu bytes go to page %d, which has room for %zu from there; the rest %s",
            burst->bytes, burst->line, room,
            burst->lost ? "is lost"
            : spills    ? "spills into the next page"
                        : "wraps round and overwrites the start of the page");
    vp_advise(f, "send at most %zu bytes there%s", room,
              burst->bytes - room <= VP_SPILL && t->chip->segs == 128
                  ? "; a width of 130 or 132 is meant for the SH1106"
                  : "");
    return true;
}

bool vp_length_is_wrong(const vp_burst_case *t)
{
    const vp_burst *burst = t->burst;
    size_t piece = burst->repeated_piece, bytes = burst->bytes;
    bool drifts = piece % t->size && (piece == t->glass_bytes ||
                                      4 * piece > (burst->pauses_are_long ? 1 : 3) * t->size);
    /* A buffer for the whole RAM may go into a small window an exact number of times. */
    bool is_all_of_ram = burst->by_window && burst->has_ink_in_first_pass &&
                         burst->last_piece == bytes &&
                         bytes == (size_t)t->chip->columns * t->checks->controller->lines &&
                         t->size >= t->glass_bytes;
    bool too_long = bytes > t->size && (bytes % t->size || is_all_of_ram) && !t->is_cut;
    bool too_short = t->size == t->glass_bytes && bytes < t->size && 8 * bytes > 7 * t->size &&
                     bytes % (size_t)burst->window.width && burst->by_window && !t->is_cut;
    if (!burst->has_ink || !(drifts || too_long || too_short))
        return false;
    vp_finding *f = too_short && !drifts
                        ? vp_note(t->checks->findings, VP_FRAME_LENGTH, 2, VP_WARNING, burst->spot)
                        : vp_blame_burst(t, VP_FRAME_LENGTH, burst->spot);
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
