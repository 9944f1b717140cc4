/* What the I2C and SPI analyzers of Saleae and Kingst export: a row for each byte, or in KingstVIS
 * for each transfer. `Packet ID` is the only sign of START, STOP and CS. Where it never changes,
 * as in some versions of Logic 2, I2C transfers are told apart by the gaps between them. */
#include "base/memory.h"
#include "capture/reader.h"

#include <stdlib.h>
#include <string.h>

enum { GAP_SAMPLES = 1024 };

typedef struct {
    bool packets_vary;
    vp_time gaps[GAP_SAMPLES], long_gap; /* between two bytes of a transfer, the gap is shorter */
    size_t gap_count;
} file_traits;

typedef struct {
    vp_decoded *decoded;
    file_traits *found;
    int packet, address, data, direction, ack, mosi, miso; /* columns */
    vp_label last_packet, last_target;
    vp_time last_time;
    bool has_used_gaps;
    bool after_address; /* the last row had no byte */
} rows;

static bool is_heading(const vp_table *table)
{
    return vp_table_column(table, "packetid") >= 0 &&
           vp_table_column(table, "address|mosi|miso") >= 0;
}

static const char *cell(const rows *r, int column)
{
    return vp_table_cell(&r->decoded->table, column);
}

static bool packet_changes(rows *r)
{
    const char *packet = cell(r, r->packet);
    if (vp_cell_is_blank(packet))
        packet = "";
    bool changes = strcmp(packet, r->last_packet.text) != 0;
    if (changes) {
        r->found->packets_vary |= *packet && r->last_packet.text[0];
        r->last_packet = vp_label_of("%s", packet);
    }
    return changes;
}

/* The gap before a transfer's first byte is longer by an address. A stall looks the same, so for a
 * display the byte has to be a control byte too. Packet ID may also be empty in a part of a file.
 */
static bool gap_starts_transfer(rows *r, int byte)
{
    file_traits *found = r->found;
    vp_decoded *decoded = r->decoded;
    vp_time gap = decoded->now - r->last_time;
    if (decoded->pass == VP_LEARN_VALUES && gap > 0 && found->gap_count < GAP_SAMPLES)
        found->gaps[found->gap_count++] = gap;
    if (decoded->pass != VP_SEND_EVENTS || (found->packets_vary && r->last_packet.text[0]))
        return false;
    if (!r->has_used_gaps)
        vp_say(decoded->reading,
               "Packet ID %s, so transfers are split at the gaps between bytes; for an exact "
               "result, export the data table or the raw levels",
               found->packets_vary ? "is empty in some rows" : "never changes");
    r->has_used_gaps = true;
    bool to_display = decoded->analyzer->event.address >> 2 == 0x3C >> 2;
    return found->long_gap && gap > found->long_gap && !(to_display && (byte & 0x3F));
}

static bool read_more_bytes(vp_decoded *decoded, char *words)
{
    int byte;
    for (char *word; (word = strsep(&words, " "));)
        if (*word &&
            (!vp_decoded_value(decoded, word, &byte) || !vp_decoded_i2c_byte(decoded, byte)))
            return false;
    return true;
}

static bool read_i2c_row(vp_decoded *decoded, void *state)
{
    rows *r = state;
    char *data = (char *)cell(r, r->data), *more = NULL;
    if (vp_starts_with(data, "0x") && (more = strchr(data, ' ')))
        *more++ = '\0';
    int address, byte;
    if (!vp_decoded_value(decoded, cell(r, r->address), &address) ||
        !vp_decoded_value(decoded, data, &byte))
        return false;
    int direction = vp_word_index(cell(r, r->direction), "write|read|w|r|");
    if (direction < 0)
        return VP_REFUSE_LINE(decoded->reading, "%s is neither Read nor Write; export it again",
                              vp_quote(cell(r, r->direction)).text);
    bool read = direction & 1, alone = byte == VP_NO_VALUE;
    vp_label target = vp_label_of("%d %d", address, read);
    bool new_packet = packet_changes(r), paused = gap_starts_transfer(r, byte);
    bool new_target = address != VP_NO_VALUE && strcmp(target.text, r->last_target.text) != 0;
    /* If the address was not acknowledged, an acknowledged byte belongs to a retry. */
    bool nacked = r->ack >= 0 && !vp_same_word(cell(r, r->ack), "ack");
    bool retry = decoded->analyzer->event.nacked && !nacked;
    if (alone || new_target || !vp_decoded_in_i2c(decoded) ||
        (r->after_address ? retry : new_packet || paused)) {
        if (!vp_decoded_address(decoded, address, read, alone && nacked))
            return false;
        r->last_target = target;
    }
    r->after_address = alone;
    r->last_time = decoded->now;
    return alone || (vp_decoded_i2c_byte(decoded, byte) && read_more_bytes(decoded, more));
}

static bool read_spi_row(vp_decoded *decoded, void *state)
{
    rows *r = state;
    int mosi, miso;
    return (!packet_changes(r) || vp_decoded_end(decoded)) &&
           vp_decoded_value(decoded, cell(r, r->mosi), &mosi) &&
           vp_decoded_value(decoded, cell(r, r->miso), &miso) &&
           vp_decoded_spi_word(decoded, mosi, miso);
}

static int compare_times(const void *a, const void *b)
{
    vp_time first = *(const vp_time *)a, second = *(const vp_time *)b;
    return (first > second) - (first < second);
}

/* With no pauses, an address doubles the gap. Pauses after each byte make the step smaller, so it
 * is looked for among the sorted gaps. */
static void find_long_gap(file_traits *found)
{
    if (!found->gap_count)
        return;
    const vp_time *gaps = found->gaps;
    qsort(found->gaps, found->gap_count, sizeof *gaps, compare_times);
    size_t usual = found->gap_count / 4;
    found->long_gap = gaps[usual] + gaps[usual] / 4 * 3;
    for (size_t i = usual; i + 1 < found->gap_count && gaps[i] < found->long_gap; i++)
        if (gaps[i + 1] - gaps[i] > gaps[usual] / 5) {
            found->long_gap = VP_MIN(found->long_gap, gaps[i] + (gaps[i + 1] - gaps[i]) / 2);
            break;
        }
}

static bool read_rows(vp_decoded *decoded, void *state)
{
    const vp_table *table = &decoded->table;
    if (!vp_decoded_heading(decoded, is_heading))
        return false;
    rows r = {decoded,
              state,
              vp_table_column(table, "packetid"),
              vp_table_column(table, "address"),
              vp_table_column(table, "data"),
              vp_table_column(table, "readwrite|rw"),
              vp_table_column(table, "acknak|acknack|ack"),
              vp_table_column(table, "mosi"),
              vp_table_column(table, "miso")};
    if (r.address >= 0 && r.data < 0)
        return VP_REFUSE_LINE(decoded->reading, "the heading has no column Data; export it again");
    if (decoded->pass == VP_SEND_EVENTS)
        find_long_gap(state);
    return vp_decoded_rows(decoded, r.address >= 0 ? read_i2c_row : read_spi_row, &r);
}

const vp_reader vp_analyzer_export_reader = {.name = "Saleae or Kingst analyzer export",
                                             .is_heading = is_heading,
                                             .is_text = true,
                                             .read_decoded = read_rows,
                                             .state_size = sizeof(file_traits)};
