/* Rows that wait in a temporary file while the search for the display's bus goes on. */
#ifndef VP_BACKLOG_H
#define VP_BACKLOG_H

#include "capture/rows.h"

#include <stdio.h>

enum { VP_BACKLOG_ROWS = 1 << 24 };

typedef struct {
    FILE *file;
    size_t count;
    size_t high_until[VP_WATCHED]; /* rows in which a channel was high, whatever they say */
} vp_backlog;

/* Takes a multiple of 1024 rows. False if there is no room; then add no more. */
bool vp_backlog_add(vp_backlog *backlog, vp_rows rows);

/* Plays all of it, and closes it. False if it cannot be read back. */
bool vp_backlog_feed(vp_backlog *backlog, vp_wires *wires, const vp_cast *cast);
void vp_backlog_close(vp_backlog *backlog);

#endif
