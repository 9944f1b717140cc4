/* Where every reader of an analyzer's decoded bytes delivers them.
 *
 * Such files leave things unsaid: the radix, the width of an address, where D/C is. So a reader
 * is first rehearsed on the start of its file, and nothing is passed on until the real run. */
#ifndef VP_DECODED_H
#define VP_DECODED_H

#include "capture/spelling.h"
#include "capture/timestamps.h"

enum { VP_NO_VALUE = -1, VP_ANALYZER_LIMIT = 8, VP_DECODED_RUN = 4096 };

typedef enum { VP_LEARN_SPELLING, VP_LEARN_VALUES, VP_REAL_RUN } vp_decoded_pass;

/* The traffic of one analyzer. */
typedef struct {
    vp_label name;
    vp_event event;
    bool open, has_news;
    uint8_t bytes[VP_DECODED_RUN];
} vp_lane;

/* What one of MOSI and MISO has carried. */
typedef struct {
    unsigned low, high, other, nine_bit;
} vp_line_tally;

struct vp_decoded {
    vp_reading *reading;
    vp_decoded_pass pass;
    vp_table table;      /* for the readers of tables */
    vp_timestamps times; /* its unit is the reader's to set */
    vp_time now;         /* of the present row, or VP_UNTIMED */

    struct {
        vp_spelling spelling;
        bool wide_address, odd_write, display_address;
        vp_line_tally lines[2];
    } learnt;

    vp_lane lanes[VP_ANALYZER_LIMIT], *lane, *spi_lane;
    int data_line;
    enum { VP_DC_MISSING, VP_DC_OTHER_LINE, VP_DC_NINTH_BIT } dc;
    vp_time latest;
    bool any_traffic;
    uint64_t strays, first_stray_line; /* I2C bytes with no address before them */
};

/* Runs every pass. The reader's notes start zeroed, and last through them all. */
bool vp_read_decoded(vp_reading *reading, const vp_reader *reader);

/* Reads a table up to its heading, and finds its time column. */
bool vp_decoded_heading(vp_decoded *decoded, vp_row_test *is_heading);

/* The table's next row, and its time. */
bool vp_decoded_row(vp_decoded *decoded);

/* A value in the file's radix; VP_NO_VALUE for an empty cell. */
bool vp_decoded_value(vp_decoded *decoded, const char *text, int *value);

/* What follows comes from the analyzer of this name. */
bool vp_decoded_analyzer(vp_decoded *decoded, const char *name);

/* Begins an I2C transfer; the address may have 7 bits or 8. */
bool vp_decoded_address(vp_decoded *decoded, int address, bool read, bool nacked);
bool vp_decoded_i2c_byte(vp_decoded *decoded, int byte);
bool vp_decoded_spi_word(vp_decoded *decoded, int mosi, int miso);

/* A STOP, or the end of a chip-select period. */
bool vp_decoded_end(vp_decoded *decoded);

static inline bool vp_decoded_in_i2c(const vp_decoded *decoded)
{
    return decoded->lane->open && vp_event_is_i2c(&decoded->lane->event);
}

#endif
