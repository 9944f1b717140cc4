/* The interface of a file format. Each file in formats/ defines one vp_reader. */
#ifndef VP_READER_H
#define VP_READER_H

#include "capture/decoded.h"
#include "capture/levels.h"
#include "capture/log.h"

typedef struct {
    const char *name;
    bool is_text; /* any encoding is converted to UTF-8 first */

    /* Set one of these, to detect the format. */
    const char *member;                                /* a ZIP file with this member */
    bool (*recognises)(const char *head, size_t size); /* a test of the first 16 KiB or more */
    vp_row_test *is_heading;                           /* a test of a table's heading */

    /* Set one of these, to read it. */
    bool (*read)(vp_reading *reading);      /* sends events to the sink itself */
    bool (*read_levels)(vp_levels *levels); /* delivers the levels of channels */
    vp_decoded_reader *read_decoded;        /* delivers bytes that an analyzer has decoded */
    size_t state_size;                      /* of the state that `read_decoded` keeps */

    /* Or set this alone, for a log with transfers among other lines. */
    const vp_log_format *log;
} vp_reader;

#endif
