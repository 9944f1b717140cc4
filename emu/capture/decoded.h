/* Turns bytes that an analyzer has decoded into bus events.
 *
 * Such files do not state their radix, the width of an address, or where D/C is. So the reader
 * first runs twice over the start of the file to learn these. Only the third pass sends events. */
#ifndef VP_DECODED_H
#define VP_DECODED_H

#include "capture/radix.h"
#include "capture/timestamps.h"

enum { VP_NO_VALUE = -1, VP_ANALYZER_LIMIT = 8, VP_DECODED_RUN = 4096 };

typedef enum { VP_LEARN_RADIX, VP_LEARN_VALUES, VP_SEND_EVENTS } vp_decoded_pass;

/* The traffic of one analyzer. */
typedef struct {
    vp_label name;
    vp_event event;
    bool open, has_pending;
    uint8_t bytes[VP_DECODED_RUN];
} vp_analyzer;

/* Counts the values seen on MOSI or on MISO. */
typedef struct {
    unsigned low, high, other, nine_bit;
} vp_line_tally;

typedef struct {
    vp_reading *reading;
    vp_decoded_pass pass;
    vp_table table;      /* for the readers of tables */
    vp_timestamps times; /* the reader may set its unit */
    vp_time now;         /* of the present row, or VP_UNTIMED */

    struct {
        vp_radix_counts radix;
        bool wide_address, odd_write, display_address;
        vp_line_tally lines[2];
    } learned;

    vp_analyzer analyzers[VP_ANALYZER_LIMIT], *analyzer, *spi_analyzer;
    int data_line;
    enum { VP_DC_MISSING, VP_DC_OTHER_LINE, VP_DC_NINTH_BIT } dc;
    vp_time latest;
    bool any_traffic;
    uint64_t orphan_bytes, first_orphan_line; /* I2C bytes with no address before them */
} vp_decoded;

/* Called once for each pass. `state` starts zeroed, and is kept from pass to pass. */
typedef bool vp_decoded_reader(vp_decoded *decoded, void *state);

bool vp_read_decoded(vp_reading *reading, vp_decoded_reader *read, size_t state_size);

/* Reads a table up to its heading, and finds its time column. */
bool vp_decoded_heading(vp_decoded *decoded, vp_row_test *is_heading);

/* Calls `read_row` for each row below the heading, with `table` and `now` set. */
bool vp_decoded_rows(vp_decoded *decoded, vp_decoded_reader *read_row, void *state);

/* A value in the file's radix; VP_NO_VALUE for an empty cell. */
bool vp_decoded_value(vp_decoded *decoded, const char *text, int *value);

/* Selects the analyzer that the next bytes come from. */
bool vp_decoded_analyzer(vp_decoded *decoded, const char *name);

/* Begins an I2C transfer; the address may have 7 bits or 8. */
bool vp_decoded_address(vp_decoded *decoded, int address, bool read, bool nacked);
bool vp_decoded_i2c_byte(vp_decoded *decoded, int byte);
bool vp_decoded_spi_word(vp_decoded *decoded, int mosi, int miso);

/* A STOP, or the end of a chip-select period. */
bool vp_decoded_end(vp_decoded *decoded);

static inline bool vp_decoded_in_i2c(const vp_decoded *decoded)
{
    return decoded->analyzer->open && vp_event_is_i2c(&decoded->analyzer->event);
}

#endif
