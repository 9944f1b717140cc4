/* Writes timed events as a bus script. */
#ifndef VP_SCRIPT_WRITER_H
#define VP_SCRIPT_WRITER_H

#include "bus/event.h"

#include <stdio.h>

enum { VP_WRITER_RUN = 1 << 16 };

typedef struct {
    FILE *file;
    bool exact;  /* keep every pause and clock; otherwise round them for easy reading */
    vp_time now; /* the time that a replay of the lines so far would reach */
    vp_time latest;
    vp_clocks clocks;
    bool holding; /* `held` is a transfer that may still be continued */
    vp_event held;
    uint8_t bytes[VP_WRITER_RUN];
} vp_script_writer;

void vp_script_writer_add(vp_script_writer *writer, const vp_event *event);

/* Writes the held transfer, and a wait up to `end`. */
void vp_script_writer_finish(vp_script_writer *writer, vp_time end);

/* " A8 3F": a space before each byte. */
void vp_write_hex(FILE *file, const uint8_t *bytes, size_t count);

#endif
