#include "capture/decoded.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define PAUSE VP_MS /* a longer one cuts a run in two, as its bytes count as evenly spread */
#define NO_DC                                                                                      \
    "this SPI export has no D/C, so commands cannot be told from data; export the raw levels "     \
    "with the D/C channel, or give D/C to the analyzer as its MISO and export again"

enum { MOSI, MISO, TICKS_A_NS = 1000 };

static bool flush(vp_decoded *decoded, vp_lane *lane)
{
    vp_event *event = &lane->event;
    bool sound = true;
    if (lane->has_news && decoded->pass == VP_REAL_RUN) {
        if (event->time != VP_UNTIMED) { /* transfers of two analyzers may overlap */
            event->time = VP_MAX(event->time, decoded->latest);
            decoded->latest = event->end = VP_MAX(event->end, event->time);
        }
        event->bytes = lane->bytes;
        decoded->any_traffic = true;
        const vp_sink *sink = &decoded->reading->sink;
        sound = sink->take(sink->context, event, decoded->reading->error);
    }
    event->count = 0;
    event->continues = true;
    event->nacked = lane->has_news = false;
    return sound;
}

static void stamp(vp_decoded *decoded)
{
    vp_lane *lane = decoded->lane;
    if (!lane->has_news) {
        lane->event.time = decoded->now;
        lane->event.origin = (vp_origin){VP_AT_LINE, (int64_t)decoded->reading->input->line};
    }
    lane->event.end = VP_MAX(decoded->now, 0);
    lane->has_news = true;
}

static bool begin(vp_decoded *decoded, vp_event event)
{
    bool sound = vp_decoded_end(decoded);
    decoded->lane->event = event;
    decoded->lane->open = true;
    stamp(decoded);
    return sound;
}

static bool add(vp_decoded *decoded, int byte)
{
    vp_lane *lane = decoded->lane;
    vp_event *event = &lane->event;
    bool paused = event->count && decoded->now - event->end > PAUSE && !vp_event_is_read(event);
    if ((paused || event->count == VP_DECODED_RUN) && !flush(decoded, lane))
        return false;
    stamp(decoded);
    lane->bytes[event->count++] = (uint8_t)byte;
    return true;
}

bool vp_decoded_end(vp_decoded *decoded)
{
    decoded->lane->open = false;
    return flush(decoded, decoded->lane);
}

bool vp_decoded_analyzer(vp_decoded *decoded, const char *name)
{
    vp_label label = vp_label_of("'%s'", name);
    for (vp_lane *lane = decoded->lanes; lane < decoded->lanes + VP_ANALYZER_LIMIT; lane++) {
        if (!lane->name.text[0] || vp_same_word(lane->name.text, label.text)) {
            lane->name = label;
            decoded->lane = lane;
            return true;
        }
    }
    return VP_REFUSE_LINE(decoded->reading,
                          "it has more than the limit of %d analyzers; export only the display's",
                          VP_ANALYZER_LIMIT);
}

bool vp_decoded_value(vp_decoded *decoded, const char *text, int *value)
{
    vp_spelling *spelling = &decoded->learnt.spelling;
    *value = VP_NO_VALUE;
    if (!*text || (vp_cell_is_blank(text) && !vp_spelling_is_ascii(spelling)))
        return true;
    if (decoded->pass == VP_LEARN_SPELLING) {
        vp_spelling_note(spelling, text);
        *value = 0;
        return true;
    }
    *value = vp_spelled_value(spelling, text);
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
    /* 78 to 7B are no ordinary 7-bit addresses, and no 8-bit one is odd for a write. */
    if (decoded->pass != VP_LEARN_SPELLING) {
        decoded->learnt.wide_address |= address > 0x7F || address >> 2 == 0x78 >> 2;
        decoded->learnt.odd_write |= (address & 1) && !read;
    }
    if (address > 0x7F || (decoded->learnt.wide_address && !decoded->learnt.odd_write))
        address >>= 1;
    decoded->learnt.display_address |= address >> 2 == 0x3C >> 2;
    return begin(decoded, (vp_event){.kind = read ? VP_EVENT_I2C_READ : VP_EVENT_I2C_WRITE,
                                     .address = (uint8_t)address,
                                     .nacked = nacked});
}

bool vp_decoded_i2c_byte(vp_decoded *decoded, int byte)
{
    if (vp_decoded_in_i2c(decoded))
        return check_byte(decoded, byte) && add(decoded, byte);
    if (decoded->pass == VP_REAL_RUN && !decoded->strays++)
        decoded->first_stray_line = decoded->reading->input->line;
    return true;
}

static void tally(vp_line_tally *line, int value)
{
    line->low += value == 0;
    line->high += value == 0xFF;
    line->other += value > 0 && value != 0xFF;
    line->nine_bit += value > 0xFF;
}

/* D/C may move during the first bits of a byte now and then. */
static bool reads_as_dc(const vp_line_tally *line)
{
    return line->low && line->high && 8 * line->other <= line->low + line->high;
}

static bool settle_spi(vp_decoded *decoded)
{
    vp_reading *reading = decoded->reading;
    const vp_line_tally *lines = decoded->learnt.lines;
    int data = decoded->data_line = !lines[MOSI].other && lines[MISO].other ? MISO : MOSI;
    if (lines[data].nine_bit || reading->map->spi.word_bits == 9) {
        decoded->dc = VP_DC_NINTH_BIT;
    } else if (reads_as_dc(&lines[!data])) {
        decoded->dc = VP_DC_OTHER_LINE;
        vp_say(reading, "taking the %s column for D/C", data == MOSI ? "MISO" : "MOSI");
    } else if (!vp_same_word(reading->map->name[VP_ROLE_DC].text, "none")) {
        if (!reading->takes_bare_spi && !decoded->learnt.display_address)
            return VP_REFUSE(reading, NO_DC);
        vp_say(reading, NO_DC);
    }
    return true;
}

bool vp_decoded_spi_word(vp_decoded *decoded, int mosi, int miso)
{
    int values[] = {mosi, miso};
    if (decoded->spi_lane && decoded->spi_lane != decoded->lane)
        return VP_REFUSE_LINE(decoded->reading,
                              "it has the bytes of two SPI analyzers; export only the display's");
    bool first = !decoded->spi_lane;
    decoded->spi_lane = decoded->lane;
    for (int line = MOSI; line <= MISO && decoded->pass == VP_LEARN_VALUES; line++)
        tally(&decoded->learnt.lines[line], values[line]);
    if (decoded->pass != VP_REAL_RUN)
        return true;
    if (first && !settle_spi(decoded))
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
    bool goes_on = decoded->lane->open && decoded->lane->event.kind == kind;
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

bool vp_decoded_row(vp_decoded *decoded)
{
    vp_table *table = &decoded->table;
    int64_t tick;
    if (!vp_table_next(table))
        return false;
    if (!table->count || table->time_column < 0 || decoded->times.unit < 0)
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

static bool run_pass(vp_decoded *decoded, bool (*read)(vp_decoded *, void *), void *notes)
{
    vp_reading *reading = decoded->reading;
    decoded->table = (vp_table){reading};
    decoded->times = (vp_timestamps){0};
    decoded->now = VP_UNTIMED;
    memset(decoded->lanes, 0, sizeof decoded->lanes);
    decoded->lane = decoded->lanes;
    decoded->spi_lane = NULL;
    bool sound = read(decoded, notes);
    for (int i = 0; sound && i < VP_ANALYZER_LIMIT; i++)
        sound = flush(decoded, &decoded->lanes[i]);
    vp_table_close(&decoded->table);
    return sound;
}

bool vp_read_decoded(vp_reading *reading, const vp_reader *reader)
{
    void *notes = vp_alloc(reader->notes_size);
    vp_input *whole = reading->input, start;
    size_t size = vp_input_fill(whole, VP_LINE_LIMIT);
    const char *head = vp_input_data(whole);
    while (!whole->exhausted && size && head[size - 1] != '\n' && head[size - 1] != '\r')
        size--;
    vp_decoded *decoded = vp_alloc(sizeof *decoded);
    decoded->reading = reading;
    bool sound = true;
    for (; sound && decoded->pass < VP_REAL_RUN; decoded->pass++) {
        vp_input_open_memory(reading->input = &start, whole->name, head, size);
        sound = run_pass(decoded, reader->read_decoded, notes);
        vp_input_close(&start);
    }
    reading->input = whole;
    sound = sound && run_pass(decoded, reader->read_decoded, notes) &&
            (decoded->any_traffic ||
             VP_REFUSE(reading, "it lists no I2C transfer with its address and no SPI word; export "
                                "those, or the raw levels"));
    if (sound && decoded->strays)
        vp_say(reading,
               "skipped %" PRIu64 " I2C byte%s with no address, the first in line %" PRIu64
               ", as when an export begins within a transfer",
               decoded->strays, vp_plural(decoded->strays), decoded->first_stray_line);
    free(decoded);
    free(notes);
    return sound;
}
