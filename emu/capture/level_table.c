#include "capture/level_table.h"

#include "base/memory.h"
#include "base/units.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { TITLE_SIZE = 16384, LOOKAHEAD = 4096 };

#define SPREADSHEET_ERRORS "#N/A|#DIV/0!|#VALUE!|#REF!|#NAME?|#NUM!|#NULL!"

typedef struct {
    vp_level_layout layout;
    char *heading; /* the last line above the rows, unless that is a comment */
    uint64_t heading_line;
    bool has_earlier_heading;
    const vp_input *input;
} preamble;

static bool is_number(const char *cell)
{
    return vp_is_timestamp(cell) ||
           (vp_starts_with(cell, "0x") && !cell[2 + strspn(cell + 2, "0123456789abcdefABCDEF")]);
}

/* Analyzers name their channels 0, 1, 2 too. */
static bool counts_upward(const vp_table *table)
{
    long long number, last = -1;
    for (int i = 0; i < table->count; i++, last = number)
        if (!vp_parse_integer(table->cells[i], last + 1, VP_COLUMN_LIMIT, &number))
            return false;
    return table->count > 2;
}

static bool is_row(const vp_table *table)
{
    int levels = 0, numbers = 0, words = 0;
    for (int i = 0; i < table->count; i++) {
        const char *cell = table->cells[i];
        bool level = vp_level_of_cell(cell) != VP_NOT_A_LEVEL, blank = vp_cell_is_blank(cell);
        levels += level && !blank;
        numbers += !level && is_number(cell);
        words += !level && !is_number(cell);
        if (words && (i == 0 || table->separator == ' '))
            return false;
    }
    return (levels >= 2 || (!words && levels + numbers >= 2)) && !counts_upward(table);
}

bool vp_has_level_rows(const char *head, size_t size)
{
    return vp_table_in(head, size, is_row);
}

static void keep_title(preamble *p)
{
    if (p->heading)
        vp_append(p->layout.title, TITLE_SIZE, "%s\n", p->heading);
    free(p->heading);
    p->heading = NULL;
}

static void note_line(void *context, const char *line)
{
    preamble *p = context;
    const char *text = line + (*line == '"');
    bool is_error = vp_word_index(vp_label_of("%.*s", (int)strcspn(text, ",;|\t\""), text).text,
                                  SPREADSHEET_ERRORS) >= 0;
    bool comment = (*text == '#' && !is_error) || (text[0] == ';' && text[1] == ' ');
    if (comment) {
        vp_append(p->layout.title, TITLE_SIZE, "%s\n", line);
    } else {
        p->has_earlier_heading = p->heading != NULL;
        keep_title(p);
        p->heading = vp_copy_text(line);
        p->heading_line = p->input->line;
    }
}

static double stated_rate(const char *title)
{
    const char *at = vp_find_text(title, "sample rate:");
    at = at ? at : vp_find_text(title, "samplerate:");
    const char *end = at ? vp_find_text(at, "Hz") : NULL;
    double rate;
    if (!end)
        return 0;
    at = strchr(at, ':') + 1;
    return vp_parse_hertz(vp_label_of("%.*s", (int)(end + 2 - at), at).text, &rate) ? rate : 0;
}

/* Without a heading, a first column that holds no level can only be the time. */
static void read_heading(preamble *p, vp_table *first_row)
{
    vp_level_layout *layout = &p->layout;
    layout->sample_rate = stated_rate(layout->title);
    layout->names.separator = first_row->separator;
    if (p->heading)
        vp_table_split(&layout->names, p->heading);
    if (layout->names.count < 2) {
        layout->names.count = 0;
        bool timed = vp_level_of_cell(first_row->cells[0]) == VP_NOT_A_LEVEL ||
                     strlen(first_row->cells[0]) > 1;
        layout->time_column = timed ? 0 : -1;
    } else {
        layout->time_column = vp_time_column(&layout->names, &layout->time_unit);
    }
    layout->packed = layout->names.count == 2 && layout->time_column >= 0 &&
                     vp_starts_with(layout->names.cells[!layout->time_column], "data");
}

/* A first row with an invalid time would otherwise be mistaken for the heading. */
static bool check_heading(const preamble *p, const vp_table *first_row)
{
    const vp_table *names = &p->layout.names;
    int levels = 0;
    for (int i = 1; i < names->count; i++)
        levels += vp_level_of_cell(names->cells[i]) != VP_NOT_A_LEVEL;
    bool is_invalid_row = p->has_earlier_heading && p->layout.time_column < 0 &&
                          levels == names->count - 1 &&
                          vp_level_of_cell(first_row->cells[0]) == VP_NOT_A_LEVEL;
    return !is_invalid_row ||
           VP_REFUSE(first_row->reading,
                     "line %" PRIu64 ": %s is not a time; correct it, or take the row out",
                     p->heading_line, vp_quote(names->cells[0]).text);
}

/* Whether the next rows count time in whole numbers. */
static bool has_whole_times(const vp_level_rows *rows)
{
    vp_input *input = rows->levels->reading->input;
    const char *marks = rows->table.separator == ',' ? ".eE:" : ".eE:,";
    if (strpbrk(rows->table.cells[rows->layout->time_column], marks))
        return false;
    size_t size = vp_input_fill(input, LOOKAHEAD);
    return strcspn(vp_input_data(input), marks) >= VP_MIN(size, LOOKAHEAD);
}

static bool start(vp_level_rows *rows)
{
    const vp_level_layout *layout = rows->layout;
    vp_levels *levels = rows->levels;
    bool unstated = layout->time_column >= 0 && layout->time_unit == VP_UNIT_UNSTATED;
    if (layout->time_column < 0 || layout->time_unit == VP_UNIT_SAMPLES ||
        (unstated && has_whole_times(rows))) {
        rows->times.unit = 1;
        return vp_levels_start_sampled(levels, layout->sample_rate);
    }
    rows->times.unit = (unstated ? 1 : layout->time_unit) / VP_PICOSECOND;
    return vp_levels_start(levels, (vp_time_base){VP_PICOSECOND, false, layout->sample_rate});
}

static bool declare_channels(vp_level_rows *rows, int *column_of_channel)
{
    const vp_level_layout *layout = rows->layout;
    int number = 0;
    for (; layout->packed && number < VP_WATCHED; number++) {
        column_of_channel[number] = !layout->time_column;
        if (!vp_levels_declare(rows->levels, vp_label_of("D%d", number).text, number))
            return false;
    }
    for (int column = 0; !layout->packed && column < rows->table.columns; column++) {
        const char *cell = vp_table_cell(&rows->table, column);
        vp_label name = layout->names.count ? vp_label_of("%s", layout->names.cells[column])
                                            : vp_label_of("D%d", number);
        if (column == layout->time_column || vp_cell_is_blank(name.text) ||
            vp_cell_is_blank(cell) || vp_level_of_cell(cell) == VP_NOT_A_LEVEL ||
            (column < layout->time_column && vp_word_index(name.text, "index|id|row|no|#") >= 0))
            continue;
        column_of_channel[number] = column;
        if (!vp_levels_declare(rows->levels, name.text, number++))
            return false;
    }
    return number || VP_REFUSE_LINE(rows->levels->reading,
                                    "no column holds levels of 0 and 1; export the digital "
                                    "channels, not the analog ones");
}

static bool read_table(vp_level_rows *rows)
{
    const vp_level_layout *layout = rows->layout;
    vp_table *table = &rows->table;
    table->columns = layout->names.count ? layout->names.count : table->count;
    table->time_column = layout->time_column;
    vp_table_join_time(table);
    if (layout->time_column >= table->count)
        return VP_REFUSE_LINE(table->reading,
                              "the row is shorter than the heading; export it again");
    rows->radix =
        layout->packed && vp_find_text(layout->names.cells[!layout->time_column], "hex") ? 16 : 10;

    int column_of_channel[VP_COLUMN_LIMIT];
    if (!declare_channels(rows, column_of_channel) || !start(rows))
        return false;
    const vp_channels *channels = &rows->levels->channels;
    for (int bit = 0; bit < channels->watched_count; bit++)
        rows->columns[bit] = column_of_channel[channels->watched[bit]];
    return vp_read_level_rows(rows);
}

bool vp_read_level_table(vp_levels *levels,
                         void (*adjust)(vp_level_layout *layout, const vp_table *first_row))
{
    char title[TITLE_SIZE] = "";
    preamble p = {{.title = title}, .input = levels->reading->input};
    vp_level_rows rows = {levels, {levels->reading, .title = note_line, .context = &p}, &p.layout};
    bool ok = vp_table_seek(&rows.table, is_row) &&
              (rows.table.count ||
               VP_REFUSE(levels->reading, "it has no rows of levels; export the capture again"));
    if (ok) {
        read_heading(&p, &rows.table);
        if (adjust)
            adjust(&p.layout, &rows.table);
        ok = check_heading(&p, &rows.table) && read_table(&rows);
    }
    vp_table_close(&rows.table);
    free(p.heading);
    return ok;
}
