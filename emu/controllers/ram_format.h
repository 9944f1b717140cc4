/* A RAM format says which bit of RAM holds which bit of which pixel. It is data, so a controller
 * can bring its own.
 *
 * RAM is a number of lines (pages or rows), and a line is a number of columns. One column of one
 * line has one address, and holds a small block of pixels. */
#ifndef VP_RAM_FORMAT_H
#define VP_RAM_FORMAT_H

#include "vpanel_types.h"

enum { VP_LEVEL_BITS = 4, VP_LEVELS = 1 << VP_LEVEL_BITS, VP_FULL = VP_LEVELS - 1 };

/* How a byte is moved and changed on its way from the bus into RAM. */
typedef struct {
    bool reverses_columns, reverses_lines;
    bool swaps_nibbles, reverses_bits;
    uint8_t byte_xor; /* reorders the bytes inside a column */
} vp_remap;

typedef struct {
    const char *line_name; /* "page" or "row" */
    uint8_t depth;         /* bits per pixel */

    /* One address has `column_bytes` bytes. Its block of pixels is `column_pixels` wide (along the
     * line) and `line_pixels` high. */
    uint8_t column_bytes, column_pixels, line_pixels;

    /* The distance of each bit of a level, lowest first, from the pixel's first bit. */
    uint8_t level_bits[VP_LEVEL_BITS];

    /* Columns usually run along the SEG pads. If this is set, each column is one COM line. */
    bool columns_on_com;

    vp_remap remaps[2][2]; /* by VP_REG_NIBBLE_REMAP, then by VP_REG_SEG_REMAP */
} vp_ram_format;

/* Formats that several controllers use. */
extern const vp_ram_format vp_page_format;   /* a byte is 8 rows of one SEG */
extern const vp_ram_format vp_nibble_format; /* a byte is two SEGs of one row */

#endif
