/* Most rows differ from a pattern only in their time and their digits. Those are read straight from
 * the input's buffer. Any other row is split into cells. */
#include "capture/level_rows.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { PATTERN_SIZE = 256, LONGEST_TIME = 64 };

/* What follows the time in a row, to the end of its line, with '0' for each level. */
typedef struct {
    size_t size; /* 0 until one is known */
    uint8_t text[PATTERN_SIZE], mask[PATTERN_SIZE];
    uint8_t digit_at[VP_WATCHED];
} pattern;

typedef struct {
    vp_level_rows *rows;
    pattern pattern;
    uint32_t bits, undefined;
    int64_t tick;
    bool any_row;
} progress;

int vp_level_of_cell(const char *cell)
{
    if ((cell[0] | 1) == '1' && !cell[1])
        return cell[0] & 1;
    int index = vp_word_index(cell, "false|true|low|high|l|h|x|z");
    if (index >= 0)
        return index == 6 ? VP_LEVEL_UNDEFINED : index & 1;
    long long number = vp_spreadsheet_integer(cell);
    return number == 0 || number == 1 ? (int)number : VP_NOT_A_LEVEL;
}

static inline bool deliver(progress *p, int64_t tick, uint32_t bits)
{
    if (tick < p->tick && p->any_row)
        return VP_REFUSE_LINE(p->rows->levels->reading,
                              "time runs backwards; keep the rows in the order of the export, and "
                              "thousands marks out of the times");
    bool changed = bits != p->bits || !p->any_row;
    p->tick = tick;
    p->bits = bits;
    p->any_row = true;
    return !changed || vp_levels_row(p->rows->levels, tick, bits);
}

static bool read_packed(const vp_level_rows *rows, uint32_t *bits)
{
    const vp_channels *channels = &rows->levels->channels;
    const char *cell = vp_table_cell(&rows->table, rows->columns[0]);
    char *end;
    unsigned long long number = strtoull(cell, &end, vp_starts_with(cell, "0x") ? 16 : rows->radix);
    long long from_spreadsheet = *end ? vp_spreadsheet_integer(cell) : -1;
    if (from_spreadsheet >= 0)
        number = (unsigned long long)from_spreadsheet;
    for (int bit = 0; bit < channels->watched_count; bit++)
        *bits |= (uint32_t)(number >> channels->watched[bit] & 1) << bit;
    return (end > cell && !*end) || from_spreadsheet >= 0 ||
           VP_REFUSE_LINE(rows->table.reading, "%s is not a number; export the capture again",
                          vp_quote(cell).text);
}

static bool read_cells(const vp_level_rows *rows, uint32_t *bits, uint32_t *undefined)
{
    const vp_channels *channels = &rows->levels->channels;
    for (int bit = 0; bit < channels->watched_count; bit++) {
        const char *cell = vp_table_cell(&rows->table, rows->columns[bit]);
        int level = vp_level_of_cell(cell);
        if (level == VP_NOT_A_LEVEL && !rows->layout->has_buses)
            return VP_REFUSE_LINE(
                rows->table.reading, "channel %s has %s where a level of 0 or 1 belongs; %s",
                vp_quote(vp_watched_channel(channels, bit)->name).text,
                vp_cell_is_blank(cell) ? "nothing" : vp_quote(cell).text,
                vp_cell_is_blank(cell) ? "the row is cut short, so export the capture again"
                                       : "export only the digital channels");
        *(level > 1 ? undefined : bits) |= (uint32_t)(level != 0) << bit;
    }
    return true;
}

static bool read_row(progress *p)
{
    vp_level_rows *rows = p->rows;
    const vp_table *table = &rows->table;
    int64_t tick = p->tick + p->any_row;
    uint32_t bits = 0, undefined = 0;
    if (table->count > table->columns)
        return VP_REFUSE_LINE(table->reading,
                              "the row has %d cells and the heading %d; export the capture again",
                              table->count, table->columns);
    if ((table->time_column >= 0 &&
         !vp_read_timestamp(&rows->times, table->reading, vp_table_cell(table, table->time_column),
                            &tick)) ||
        !(rows->layout->packed ? read_packed(rows, &bits) : read_cells(rows, &bits, &undefined)))
        return false;
    /* An X keeps the last level, and a change from X is not an edge. */
    bits |= p->bits & undefined;
    uint32_t newly_defined = (bits ^ p->bits) & p->undefined;
    p->undefined = undefined;
    if (newly_defined && tick >= p->tick) {
        p->bits ^= newly_defined;
        if (!vp_levels_row(rows->levels, tick, p->bits | VP_QUIET_ROW))
            return false;
    }
    return deliver(p, tick, bits);
}

/* Learns the pattern from the next row, if that row has only a time and digits. */
static void learn_pattern(progress *p, const char *row)
{
    const vp_level_rows *rows = p->rows;
    const vp_table *table = &rows->table;
    uint8_t digit_of_column[PATTERN_SIZE] = {0};
    pattern learned = {0};
    int column = 0;
    bool filled = table->time_column == 0;
    for (; row[learned.size] != '\n'; learned.size++) {
        char c = row[learned.size];
        bool digit = (c | 1) == '1';
        if (learned.size + 2 == PATTERN_SIZE || (digit && filled) ||
            (c == table->separator && !filled) || (c == '\r' && row[learned.size + 1] != '\n') ||
            (!digit && c != table->separator && c != ' ' && c != '\r'))
            return;
        if (digit)
            digit_of_column[column] = (uint8_t)learned.size;
        filled = digit || (filled && c != table->separator);
        column += c == table->separator;
        learned.mask[learned.size] = digit ? 0xFE : 0xFF;
        learned.text[learned.size] = (uint8_t)c & learned.mask[learned.size];
    }
    if (column + filled != table->columns)
        return;
    learned.mask[learned.size] = 0xFF;
    learned.text[learned.size++] = '\n';
    for (int bit = 0; bit < VP_WATCHED; bit++)
        learned.digit_at[bit] = digit_of_column[rows->columns[bit]];
    p->pattern = learned;
}

static bool fits(const pattern *known, const char *row)
{
    uint64_t differs = 0;
    for (size_t at = 0; at < known->size; at += sizeof differs) {
        uint64_t text, mask, expected;
        memcpy(&text, row + at, sizeof text);
        memcpy(&mask, known->mask + at, sizeof mask);
        memcpy(&expected, known->text + at, sizeof expected);
        differs |= (text & mask) ^ expected;
    }
    return known->size && !differs;
}

static bool read_usual_rows(progress *p)
{
    vp_level_rows *rows = p->rows;
    vp_input *input = rows->levels->reading->input;
    int watched = VP_MIN(rows->levels->channels.watched_count, VP_WATCHED);
    const char *last = NULL;
    if (input->after_return && vp_input_fill(input, 1) && *vp_input_data(input) == '\n') {
        vp_input_skip(input, 1);
        input->after_return = false;
    }
    size_t available = vp_input_fill(input, 2 * (size_t)(PATTERN_SIZE + LONGEST_TIME));
    const char *end = vp_input_data(input) + available;
    while (end - vp_input_data(input) > PATTERN_SIZE + LONGEST_TIME) {
        const char *row = vp_input_data(input), *tail = row;
        int64_t tick = p->tick + 1;
        long double time;
        if (rows->table.time_column == 0 &&
            (!(tail = vp_scan_decimal(row, rows->table.separator == ',' ? '.' : ',', &time)) ||
             tail - row > LONGEST_TIME || !vp_ticks_of_number(&rows->times, time, &tick)))
            break;
        if (!p->pattern.size)
            learn_pattern(p, tail);
        if (!fits(&p->pattern, tail))
            break;
        uint32_t bits = p->bits;
        if (!last || memcmp(last, tail, p->pattern.size) != 0) {
            bits = 0;
            for (int bit = 0; bit < watched; bit++)
                bits |= (uint32_t)(tail[p->pattern.digit_at[bit]] & 1) << bit;
        }
        last = tail;
        input->line++;
        vp_input_skip(input, (size_t)(tail - row) + p->pattern.size);
        if (!deliver(p, tick, bits))
            return false;
    }
    return true;
}

bool vp_read_level_rows(vp_level_rows *rows)
{
    progress p = {rows};
    bool regular = !rows->layout->packed && rows->table.time_column <= 0;
    while (rows->table.count)
        if (!read_row(&p) || (regular && !p.undefined && !read_usual_rows(&p)) ||
            !vp_table_next(&rows->table))
            return false;
    return vp_levels_row(rows->levels, p.tick, p.bits);
}
