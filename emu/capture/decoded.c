#include "capture/decoded.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A longer pause splits a transfer, because an event's bytes count as evenly spaced. */
#define PAUSE VP_MS
#define NO_DC                                                                                      \
    "this SPI export has no D/C, so commands cannot be told from data; export the raw levels "     \
    "with the D/C channel, or give D/C to the analyzer as its MISO and export again"

enum { MOSI, MISO, TICKS_A_NS = 1000 };

static bool flush(vp_decoded *decoded, vp_analyzer *analyzer)
{
    vp_event *event = &analyzer->event;
    bool ok = true;
    if (analyzer->has_pending && decoded->pass == VP_SEND_EVENTS) {
        if (event->time != VP_UNTIMED) { /* transfers of two analyzers may overlap */
            event->time = VP_MAX(event->time, decoded->latest);
            decoded->latest = event->end = VP_MAX(event->end, event->time);
        }
        event->bytes = analyzer->bytes;
        decoded->any_traffic = true;
        const vp_sink *sink = &decoded->reading->sink;
        ok = sink->take(sink->context, event, decoded->reading->error);
    }
    event->count = 0;
    event->continues = true;
    event->nacked = analyzer->has_pending = false;
    return ok;
}

static void stamp(vp_decoded *decoded)
{
    vp_analyzer *analyzer = decoded->analyzer;
    if (!analyzer->has_pending) {
        analyzer->event.time = decoded->now;
        analyzer->event.origin = (vp_origin){VP_AT_LINE, (int64_t)decoded->reading->input->line};
    }
    analyzer->event.end = VP_MAX(decoded->now, 0);
    analyzer->has_pending = true;
}

static bool begin(vp_decoded *decoded, vp_event event)
{
    bool ok = vp_decoded_end(decoded);
    decoded->analyzer->event = event;
    decoded->analyzer->open = true;
    stamp(decoded);
    return ok;
}

static bool add(vp_decoded *decoded, int byte)
{
    vp_analyzer *analyzer = decoded->analyzer;
    vp_event *event = &analyzer->event;
    bool paused = event->count && decoded->now - event->end > PAUSE && !vp_event_is_read(event);
    if ((paused || event->count == VP_DECODED_RUN) && !flush(decoded, analyzer))
        return false;
    stamp(decoded);
    analyzer->bytes[event->count++] = (uint8_t)byte;
    return true;
}

bool vp_decoded_end(vp_decoded *decoded)
{
    decoded->analyzer->open = false;
    return flush(decoded, decoded->analyzer);
}

bool vp_decoded_analyzer(vp_decoded *decoded, const char *name)
{
    vp_label label = vp_label_of("'%s'", name);
    for (vp_analyzer *analyzer = decoded->analyzers;
         analyzer < decoded->analyzers + VP_ANALYZER_LIMIT; analyzer++) {
        if (!analyzer->name.text[0] || vp_same_word(analyzer->name.text, label.text)) {
            analyzer->name = label;
            decoded->analyzer = analyzer;
            return true;
        }
    }
    return VP_REFUSE_LINE(decoded->reading,
                          "it has more than the limit of %d analyzers; export only the display's",
                          VP_ANALYZER_LIMIT);
}

bool vp_decoded_value(vp_decoded *decoded, const char *text, int *value)
{
    vp_radix_counts *radix = &decoded->learned.radix;
    *value = VP_NO_VALUE;
    if (!*text || (vp_cell_is_blank(text) && !vp_radix_is_ascii(radix)))
        return true;
    if (decoded->pass == VP_LEARN_RADIX) {
        vp_radix_count(radix, text);
        *value = 0;
        return true;
    }
    *value = vp_radix_parse(radix, text);
    return *value >= 0 ||
           VP_REFUSE_LINE(decoded->reading,
                          "%s is not a byte; set the analyzer's radix to hexadecimal and export "
                          "again",
                          vp_quote(text).text);
}

static bool check_byte(vp_decoded *decoded, int value)
{
    return (value >= 0 && value <= 0xFF) ||
           VP_REFUSE_LINE(decoded->reading, "a byte is missing, or has more than 8 bits; set the "
                                            "analyzer's radix to hexadecimal and export again");
}

bool vp_decoded_address(vp_decoded *decoded, int address, bool read, bool nacked)
{
    if (!check_byte(decoded, address))
        return false;
    /* 78 to 7F are reserved as 7-bit addresses, and an 8-bit write address is always even. */
    if (decoded->pass != VP_LEARN_RADIX) {
        decoded->learned.wide_address |= address >= 0x78;
        decoded->learned.odd_write |= (address & 1) && !read;
    }
    if (address > 0x7F || (decoded->learned.wide_address && !decoded->learned.odd_write))
        address >>= 1;
    decoded->learned.display_address |= address >> 2 == 0x3C >> 2;
    return begin(decoded, (vp_event){.kind = read ? VP_EVENT_I2C_READ : VP_EVENT_I2C_WRITE,
                                     .address = (uint8_t)address,
                                     .nacked = nacked});
}

bool vp_decoded_i2c_byte(vp_decoded *decoded, int byte)
{
    if (vp_decoded_in_i2c(decoded))
        return check_byte(decoded, byte) && add(decoded, byte);
    if (decoded->pass == VP_SEND_EVENTS && !decoded->orphan_bytes++)
        decoded->first_orphan_line = decoded->reading->input->line;
    return true;
}

static void count_value(vp_line_tally *line, int value)
{
    line->low += value == 0;
    line->high += value == 0xFF;
    line->other += value > 0 && value != 0xFF;
    line->nine_bit += value > 0xFF;
}

/* D/C reads as 00 or FF, except when it changes during the first bits of a byte. */
static bool reads_as_dc(const vp_line_tally *line)
{
    return line->low && line->high && 8 * line->other <= line->low + line->high;
}

static bool find_dc_source(vp_decoded *decoded)
{
    vp_reading *reading = decoded->reading;
    const vp_line_tally *lines = decoded->learned.lines;
    int data = decoded->data_line = !lines[MOSI].other && lines[MISO].other ? MISO : MOSI;
    if (lines[data].nine_bit || reading->map->spi.word_bits == 9) {
        decoded->dc = VP_DC_NINTH_BIT;
    } else if (reads_as_dc(&lines[!data])) {
        decoded->dc = VP_DC_OTHER_LINE;
        vp_say(reading, "using the %s column as D/C", data == MOSI ? "MISO" : "MOSI");
    } else if (!vp_same_word(reading->map->name[VP_ROLE_DC].text, "none")) {
        if (!reading->takes_bare_spi && !decoded->learned.display_address)
            return VP_REFUSE(reading, NO_DC);
        vp_say(reading, NO_DC);
    }
    return true;
}

bool vp_decoded_spi_word(vp_decoded *decoded, int mosi, int miso)
{
    int values[] = {mosi, miso};
    if (decoded->spi_analyzer && decoded->spi_analyzer != decoded->analyzer)
        return VP_REFUSE_LINE(decoded->reading,
                              "it has the bytes of two SPI analyzers; export only the display's");
    bool first = !decoded->spi_analyzer;
    decoded->spi_analyzer = decoded->analyzer;
    for (int line = MOSI; line <= MISO && decoded->pass == VP_LEARN_VALUES; line++)
        count_value(&decoded->learned.lines[line], values[line]);
    if (decoded->pass != VP_SEND_EVENTS)
        return true;
    if (first && !find_dc_source(decoded))
        return false;
    int word = values[decoded->data_line], other = values[!decoded->data_line];
    bool ninth_bit = decoded->dc == VP_DC_NINTH_BIT;
    if (word > (ninth_bit ? 0x1FF : 0xFF))
        return VP_REFUSE_LINE(decoded->reading, "a word is too wide; set the analyzer to 8 bits a "
                                                "transfer, or to 9 for 3-wire SPI");
    if (!check_byte(decoded, VP_MIN(word, 0)) ||
        (decoded->dc == VP_DC_OTHER_LINE && !check_byte(decoded, other)))
        return false;
    vp_event_kind kind = decoded->dc == VP_DC_MISSING          ? VP_EVENT_SPI
                         : (ninth_bit ? word >> 8 : other & 1) ? VP_EVENT_DATA
                                                               : VP_EVENT_COMMAND;
    bool goes_on = decoded->analyzer->open && decoded->analyzer->event.kind == kind;
    return (goes_on || begin(decoded, (vp_event){.kind = kind, .ninth_bit = ninth_bit})) &&
           add(decoded, word);
}

bool vp_decoded_heading(vp_decoded *decoded, vp_row_test *is_heading)
{
    vp_table *table = &decoded->table;
    if (!vp_table_seek(table, is_heading))
        return false;
    double unit;
    table->columns = table->count;
    table->time_column = vp_time_column(table, &unit);
    if (unit == VP_UNIT_SAMPLES && decoded->reading->sample_rate > 0)
        unit = 1 / decoded->reading->sample_rate;
    decoded->times.unit = (unit == VP_UNIT_UNSTATED ? 1 : unit) / VP_PICOSECOND;
    return true;
}

static bool read_time(vp_decoded *decoded)
{
    vp_table *table = &decoded->table;
    int64_t tick;
    if (table->time_column < 0 || decoded->times.unit < 0)
        return true;
    if (!vp_read_timestamp(&decoded->times, decoded->reading,
                           vp_table_cell(table, table->time_column), &tick))
        return false;
    vp_time time = VP_MAX(tick / TICKS_A_NS, 0);
    if (time < decoded->now - VP_MS)
        return VP_REFUSE_LINE(decoded->reading,
                              "time runs backwards; keep the rows in the order of the export");
    decoded->now = VP_MAX(time, decoded->now);
    return true;
}

bool vp_decoded_rows(vp_decoded *decoded, vp_decoded_reader *read_row, void *state)
{
    while (vp_table_next(&decoded->table)) {
        if (!decoded->table.count)
            return true;
        if (!read_time(decoded) || !read_row(decoded, state))
            break;
    }
    return false;
}

static bool run_pass(vp_decoded *decoded, vp_decoded_reader *read, void *state)
{
    vp_reading *reading = decoded->reading;
    decoded->table = (vp_table){reading};
    decoded->times = (vp_timestamps){0};
    decoded->now = VP_UNTIMED;
    memset(decoded->analyzers, 0, sizeof decoded->analyzers);
    decoded->analyzer = decoded->analyzers;
    decoded->spi_analyzer = NULL;
    bool ok = read(decoded, state);
    for (int i = 0; ok && i < VP_ANALYZER_LIMIT; i++)
        ok = flush(decoded, &decoded->analyzers[i]);
    vp_table_close(&decoded->table);
    return ok;
}

bool vp_read_decoded(vp_reading *reading, vp_decoded_reader *read, size_t state_size)
{
    void *state = vp_alloc(state_size);
    vp_input *whole = reading->input, start;
    size_t size = vp_input_fill(whole, VP_LINE_LIMIT);
    const char *head = vp_input_data(whole);
    while (!whole->exhausted && size && head[size - 1] != '\n' && head[size - 1] != '\r')
        size--;
    vp_decoded *decoded = vp_alloc(sizeof *decoded);
    decoded->reading = reading;
    bool ok = true;
    for (; ok && decoded->pass < VP_SEND_EVENTS; decoded->pass++) {
        vp_input_open_memory(reading->input = &start, whole->name, head, size);
        ok = run_pass(decoded, read, state);
        vp_input_close(&start);
    }
    reading->input = whole;
    ok = ok && run_pass(decoded, read, state) &&
         (decoded->any_traffic ||
          VP_REFUSE(reading, "it lists no I2C transfer with its address and no SPI word; export "
                             "those, or the raw levels"));
    if (ok && decoded->orphan_bytes)
        vp_say(reading,
               "skipped %" PRIu64 " I2C byte%s with no address, the first in line %" PRIu64
               ", as when an export begins within a transfer",
               decoded->orphan_bytes, vp_plural(decoded->orphan_bytes), decoded->first_orphan_line);
    free(decoded);
    free(state);
    return ok;
}
