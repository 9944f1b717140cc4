/* The tokens and the header of a value change dump (IEEE 1364). */
#ifndef VP_VCD_HEADER_H
#define VP_VCD_HEADER_H

#include "capture/levels.h"

enum { VP_VCD_ID = 16, VP_VCD_TOKEN_LIMIT = 1 << 16 };

/* One watched bit of a variable. */
typedef struct {
    char id[VP_VCD_ID];
    int position; /* from the right of a vector's value */
    uint32_t mask;
} vp_vcd_bit;

typedef struct {
    vp_vcd_bit bits[VP_WATCHED];
    int count;
} vp_vcd_watch;

/* Reads up to and including $enddefinitions, and starts the levels. */
bool vp_vcd_read_header(vp_levels *levels, vp_vcd_watch *watch);

/* The next token, valid until the next call; "" at the end. Counts the lines that it passes. */
bool vp_vcd_token(vp_reading *reading, const char **token, size_t *length);

/* Reads up to $end and keeps as much of the text as fits, with one space between tokens. */
bool vp_vcd_block(vp_reading *reading, char *text, size_t size);

#endif
