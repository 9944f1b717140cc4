/* The bytes that a program sent just before and after one byte, as its source would list them. */
#ifndef VP_SENT_BYTES_H
#define VP_SENT_BYTES_H

#include "board/tape.h"

enum { VP_SENT_SIDE = 12 };

/* One byte of recorded traffic. */
typedef struct {
    const vp_tape *tape; /* NULL if the traffic there is not kept */
    size_t event, offset;
    uint32_t site;
} vp_traffic_place;

/* Without I2C control bytes and runs of pixels. */
typedef struct {
    uint8_t values[2 * VP_SENT_SIDE + 1];
    uint32_t sites[2 * VP_SENT_SIDE + 1];
    int count;
    int before;    /* how many came before the byte */
    bool has_byte; /* it follows those; false for a pixel or a control byte */
} vp_sent_bytes;

vp_sent_bytes vp_sent_bytes_around(vp_traffic_place place);

#endif
