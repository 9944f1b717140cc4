/* The CSV export of Total Phase's Data Center, for I2C. The heading is a comment, and a '*' marks
 * what was not acknowledged. Unverified: no real I2C export was seen. */
#include "base/memory.h"
#include "capture/reader.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    vp_table table;
    int time, length, address, record, data; /* columns */
} state;

static void find_heading(state *s, const char *line)
{
    vp_table *table = &s->table;
    char *copy = vp_copy_text(line);
    table->count = 0; /* the cells of an earlier line are gone */
    table->separator = line[strcspn(line, "\t;|,")];
    if (table->separator)
        vp_table_split(table, copy);
    s->time = vp_table_column(table, "msmsus|msmsusns|minsecmsus|minsecmsusns");
    s->length = vp_table_column(table, "len");
    s->address = vp_table_column(table, "addr");
    s->record = vp_table_column(table, "record");
    s->data = vp_table_column(table, "data");
    s->data = s->data < 0 ? vp_table_column(table, "summary") : s->data;
    if (s->address < 0 || s->record < 0 || s->data < 0)
        table->separator = '\0';
    table->count = 0;
    free(copy);
}

/* "1:02.345.678" or "1:02.345.678.900" */
static vp_time time_of(const char *text)
{
    vp_time time = 0, unit = 60 * VP_SECOND;
    for (char *end; unit; text = end + 1, unit = unit > VP_SECOND ? VP_SECOND : unit / 1000) {
        unsigned long part = strtoul(text, &end, 10);
        if (end == text || part > 1000000)
            return VP_UNTIMED;
        time += (vp_time)part * unit;
        if (*end != ':' && *end != '.')
            break;
    }
    return unit > VP_US ? VP_UNTIMED : time;
}

static void read_line(vp_log *log, void *self, char *line)
{
    state *s = self;
    vp_table *table = &s->table;
    log->reading->pasted = VP_NOT_PASTED;
    if (!line) {
        table->separator = '\0';
        return;
    }
    if (!table->separator) {
        find_heading(s, line);
        log->is_sure |= table->separator;
        return;
    }
    vp_table_split(table, line);
    const char *address = vp_table_cell(table, s->address),
               *record = vp_table_cell(table, s->record);
    bool reads = vp_starts_with(record, "Read");
    if ((!reads && !vp_starts_with(record, "Write")) || !vp_log_digits[(uint8_t)*address])
        return;
    long number = strtol(address, NULL, 16) & 0xFF;
    vp_log_begin(log, reads ? VP_EVENT_I2C_READ : VP_EVENT_I2C_WRITE,
                 (int)(number >= 0x78 ? number >> 1 : number));
    log->event.nacked = strchr(address, '*');
    log->true_count = strtoul(vp_table_cell(table, s->length), NULL, 10);
    const char *at = vp_table_cell(table, s->data);
    for (int byte; (byte = vp_hex_pair(at)) >= 0;) {
        vp_log_byte(log, byte);
        for (at += 2; *at == ' ' || *at == '*';)
            at++;
    }
    vp_time time = time_of(vp_table_cell(table, s->time));
    log->event.time = time;
    log->event.end = time < 0 ? 0 : time + vp_event_duration(&log->event, &(vp_clocks){0});
}

static const vp_log_format format = {"Record", sizeof(state), read_line,
                                     "export the columns Addr, Record and Data, not Summary"};

const vp_reader vp_beagle_reader = {.name = "Total Phase CSV", .is_text = true, .log = &format};
