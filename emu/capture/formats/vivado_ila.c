/* The CSV export of Vivado's ILA: a row for each sample, and a column for each probe. A second line
 * may give each column's radix. Each bit of a vector is a channel. The file has no sample rate. */
#include "base/memory.h"
#include "capture/reader.h"

#include <stdlib.h>
#include <string.h>

enum { WIDEST = 64 };

typedef struct {
    int first_channel, width, radix;
    bool is_watched;
} probe;

typedef struct {
    vp_levels *levels;
    vp_table table;
    probe probes[VP_COLUMN_LIMIT];
    int columns;
} rows;

static bool is_heading(const vp_table *table)
{
    return vp_table_column(table, "sampleinbuffer") >= 0;
}

static bool declare(rows *r, probe *p, char *name)
{
    char *bracket = strrchr(name, '['), *colon = bracket ? strchr(bracket, ':') : NULL;
    long left = colon ? strtol(bracket + 1, NULL, 10) & 0xFFFF : 0;
    long right = colon ? strtol(colon + 1, NULL, 10) & 0xFFFF : 0;
    *p = (probe){(int)r->levels->channels.count, (int)labs(left - right) + 1, 16};
    if (p->width > WIDEST ||
        vp_word_index(vp_heading_key(name).text, "sampleinbuffer|sampleinwindow|trigger|gap") >= 0)
        p->width = 0;
    if (colon)
        *bracket = '\0';
    char *slash = strrchr(name, '/');
    if (slash)
        *slash = '\0';
    for (int bit = 0; bit < p->width; bit++) {
        const char *own = slash ? slash + 1 : name;
        vp_label label = p->width > 1
                             ? vp_label_of("%s[%ld]", own, left > right ? right + bit : right - bit)
                             : vp_label_of("%s", own);
        if (!vp_channels_add(&r->levels->channels, r->levels->reading, slash ? name : NULL,
                             label.text, p->first_channel + bit))
            return false;
    }
    return true;
}

static void read_radixes(rows *r, char *line)
{
    static const int radixes[] = {16, 2, 8, 10, 10, 0};
    vp_table_split(&r->table, line);
    for (int i = 1; i < r->columns; i++) {
        int index =
            vp_word_index(vp_table_cell(&r->table, i), "hex|binary|octal|unsigned|signed|ascii");
        r->probes[i].radix = index < 0 ? 16 : radixes[index];
    }
}

static bool read_row(rows *r, const char *at, uint32_t *bits)
{
    const vp_channel *channels = r->levels->channels.items;
    char separator = r->table.separator;
    for (const probe *p = r->probes; p < r->probes + r->columns; p++) {
        while (*at != separator && (*at == ' ' || *at == '"'))
            at++;
        bool is_negative = *at == '-';
        const char *digits = at += is_negative;
        uint64_t value = p->radix ? 0 : (uint8_t)*at;
        for (int digit; (digit = vp_log_digits[(uint8_t)*at]) && digit <= p->radix; at++)
            value = value * (unsigned)p->radix + (unsigned)digit - 1;
        if (p->is_watched && p->radix && at == digits)
            return VP_REFUSE_LINE(r->levels->reading, "probe %s has no number; export it again",
                                  vp_quote(channels[p->first_channel].name).text);
        value = is_negative ? -value : value;
        for (int bit = 0; p->is_watched && bit < p->width; bit++)
            if (channels[p->first_channel + bit].bit != VP_UNSET)
                *bits |= (uint32_t)(value >> bit & 1) << channels[p->first_channel + bit].bit;
        while (*at && *at++ != separator) {
        }
    }
    return true;
}

static bool read_rows(rows *r)
{
    vp_reading *reading = r->levels->reading;
    for (probe *p = r->probes; p < r->probes + r->columns; p++)
        for (int bit = 0; bit < p->width; bit++)
            p->is_watched |= r->levels->channels.items[p->first_channel + bit].bit != VP_UNSET;
    int64_t tick = 0;
    uint32_t last = 0;
    for (char *line; vp_input_line(reading->input, &line, reading->error);) {
        uint32_t bits = 0;
        if (!line)
            return tick ? vp_levels_row(r->levels, tick, last)
                        : VP_REFUSE(reading, "it has no samples; export the waveform again");
        const char *text = line + strspn(line, " \t,;|\"\xC2\xA0");
        if ((*text | 0x20) == 'r')
            read_radixes(r, line);
        if (*text < '0' || *text > '9')
            continue;
        if (!read_row(r, line, &bits) ||
            ((bits != last || !tick) && !vp_levels_row(r->levels, tick, bits)))
            return false;
        last = bits;
        tick++;
    }
    return false;
}

static bool read_levels(vp_levels *levels)
{
    rows *r = vp_alloc(sizeof *r);
    r->levels = levels;
    r->table.reading = levels->reading;
    bool ok = vp_table_seek(&r->table, is_heading);
    for (; ok && r->columns < r->table.count; r->columns++)
        ok = declare(r, &r->probes[r->columns], r->table.cells[r->columns]);
    ok = ok &&
         (levels->channels.count ||
          VP_REFUSE(levels->reading, "it has no probes; export the waveform again")) &&
         vp_levels_start_sampled(levels, 0) && read_rows(r);
    vp_table_close(&r->table);
    free(r);
    return ok;
}

const vp_reader vp_vivado_ila_reader = {.name = "Vivado ILA CSV",
                                        .is_heading = is_heading,
                                        .is_text = true,
                                        .read_levels = read_levels};
