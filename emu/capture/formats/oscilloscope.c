/* An oscilloscope's CSV: a column of times or sample numbers, and one of volts for each channel.
 * Above them are the names, often a row of units, and any settings. */
#include "base/memory.h"
#include "capture/analog.h"
#include "capture/reader.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_VOLTS 1e6L
#define VOLTS "volt|volts|v|mv"

typedef struct {
    vp_table table;
    vp_label names[VP_ANALOG_CHANNELS];
    bool in_millivolts[VP_ANALOG_CHANNELS];
    int count;
    double seconds; /* of one unit of the first column */
    bool is_scope;
    vp_analog analog;
} layout;

static const char *scan_cell(const char *at, char separator, long double *value)
{
    while (*at != separator && (*at == ' ' || *at == '"'))
        at++;
    at = vp_scan_decimal(at, separator == ',' ? '.' : ',', value);
    while (at && *at != separator && (*at == ' ' || *at == '"'))
        at++;
    return !at || (*at && *at != separator) ? NULL : at + (*at != '\0');
}

/* Three numbers, and not the channel names 0, 1, 2. */
static bool is_sample(const vp_table *table)
{
    long double value;
    for (int i = 0; i < table->count; i++)
        if (!scan_cell(table->cells[i], '\t', &value))
            return false;
    return table->count > 2;
}

static bool is_channel_name(const char *key)
{
    size_t length = strlen(key);
    return (vp_starts_with(key, "ch") && length > 2) || vp_starts_with(key, "volt") ||
           (key[0] == 'c' && isdigit((uint8_t)key[1])) ||
           vp_word_index(key, "scl|sda|sclv|sdav|sck|clk|mosi") >= 0;
}

static void read_units(layout *l, const vp_table *row)
{
    vp_label first = vp_heading_key(row->cells[0]);
    int prefix = vp_word_index(first.text, "ms|us|ns");
    long double step;
    l->is_scope = true;
    l->seconds = prefix < 0 ? 1 : pow(1000, -1 - prefix);
    for (l->count = 0; l->count < VP_ANALOG_CHANNELS; l->count++) {
        int unit = vp_word_index(vp_heading_key(vp_table_cell(row, l->count + 1)).text, VOLTS);
        if (unit < 0)
            break;
        l->in_millivolts[l->count] = unit == 3;
    }
    if (!strcmp(first.text, "sequence")) /* the start and the step follow */
        l->seconds =
            scan_cell(vp_table_cell(row, l->count + 2), '\t', &step) && step > 0 && step < 1
                ? (double)step
                : 1e-6;
}

static void read_title(void *context, const char *line)
{
    layout *l = context;
    char *copy = vp_copy_text(line);
    vp_table row = {.separator = line[strcspn(line, "\t;|,")]};
    if (row.separator)
        vp_table_split(&row, copy);
    if (row.count > 2 && vp_word_index(vp_heading_key(row.cells[1]).text, VOLTS) >= 0) {
        read_units(l, &row);
    } else if (row.count > 2) {
        double unit;
        bool has_time = vp_time_column(&row, &unit) == 0 && unit >= 0;
        l->is_scope = has_time && is_channel_name(vp_heading_key(row.cells[1]).text);
        l->seconds = has_time && unit > 0 ? unit : 1;
        l->count = VP_MIN(row.count - 1, VP_ANALOG_CHANNELS);
        for (int i = 0; i < l->count; i++)
            l->names[i] = vp_label_of("%s", row.cells[i + 1]);
    }
    free(copy);
}

static bool find_samples(layout *l, vp_reading *reading)
{
    l->table = (vp_table){reading, .title = read_title, .context = l};
    return vp_table_seek(&l->table, is_sample);
}

/* A table with a column of only 0 and 1 is a logic analyzer's. */
static bool recognises(const char *head, size_t size)
{
    vp_input input;
    vp_error ignored;
    vp_reading reading = {.input = &input, .error = &ignored};
    vp_input_open_memory(&input, "", head, size);
    layout *l = vp_alloc(sizeof *l);
    unsigned analog = 0;
    bool found =
        find_samples(l, &reading) && l->is_scope && l->table.count <= VP_ANALOG_CHANNELS + 3;
    for (int rows = 0; found && l->table.count && rows < 50; rows++) {
        long double value;
        for (int i = 0; i < l->count; i++)
            if (scan_cell(vp_table_cell(&l->table, i + 1), '\t', &value) && value != 0 &&
                value != 1)
                analog |= 1U << i;
        found = vp_table_next(&l->table);
    }
    found = found && __builtin_popcount(analog) >= VP_MAX(l->count - 1, 2);
    vp_table_close(&l->table);
    vp_input_close(&input);
    free(l);
    return found;
}

static bool read_sample(layout *l, vp_timestamps *times, const char *at, vp_analog_sample *sample)
{
    vp_reading *reading = l->table.reading;
    long double value;
    int64_t before = sample->tick;
    at = scan_cell(at, l->table.separator, &value);
    if (!at || !vp_ticks_of_number(times, value, &sample->tick) || sample->tick < before)
        return VP_REFUSE_LINE(reading, "the time is no number, or runs backwards; export it again");
    for (int i = 0; i < l->count; i++) {
        if (!(at = scan_cell(at, l->table.separator, &value)) || fabsl(value) > MOST_VOLTS)
            return VP_REFUSE_LINE(reading, "channel %s has no voltage; export it again",
                                  vp_quote(l->names[i].text).text);
        sample->volts[i] = (float)value * (l->in_millivolts[i] ? 1e-3F : 1);
    }
    return vp_analog_add(&l->analog, sample);
}

static bool read_samples(layout *l)
{
    vp_reading *reading = l->table.reading;
    vp_timestamps times = {l->seconds / VP_PICOSECOND};
    vp_analog_sample sample = {INT64_MIN};
    char first[(VP_ANALOG_CHANNELS + 1) * sizeof(vp_label)] = "", *line = first;
    for (int i = 0; i <= l->count; i++)
        vp_append(first, sizeof first, "%s%c", vp_table_cell(&l->table, i), l->table.separator);
    while (line) {
        bool is_blank =
            !isdigit((uint8_t)*line) && (*line == '#' || !line[strspn(line, " \t,;|\"")]);
        if ((!is_blank && !read_sample(l, &times, line, &sample)) ||
            !vp_input_line(reading->input, &line, reading->error))
            return false;
    }
    return true;
}

static bool read_levels(vp_levels *levels)
{
    layout *l = vp_alloc(sizeof *l);
    bool ok = find_samples(l, levels->reading);
    for (int i = 0; ok && i < l->count; i++) {
        if (!*l->names[i].text)
            l->names[i] = vp_label_of("CH%d", i + 1);
        ok = vp_levels_declare(levels, l->names[i].text, i);
    }
    l->analog.levels = levels;
    ok = ok && vp_levels_start(levels, (vp_time_base){VP_PICOSECOND}) && read_samples(l);
    ok = vp_analog_finish(&l->analog, ok);
    vp_table_close(&l->table);
    free(l);
    return ok;
}

const vp_reader vp_oscilloscope_reader = {.name = "oscilloscope CSV",
                                          .recognises = recognises,
                                          .is_text = true,
                                          .read_levels = read_levels};
