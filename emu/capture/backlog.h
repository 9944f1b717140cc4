/* Keeps rows in a temporary file while inference is still looking for the display's bus. */
#ifndef VP_BACKLOG_H
#define VP_BACKLOG_H

#include "capture/rows.h"

#include <stdio.h>

enum { VP_BACKLOG_ROWS = 1 << 24 };

typedef struct {
    FILE *file;
    size_t count;
    size_t high_until[VP_WATCHED]; /* each channel counts as high before this row */
} vp_backlog;

/* Takes a multiple of 1024 rows. False if there is no room; then add no more. */
bool vp_backlog_add(vp_backlog *backlog, vp_rows rows);

/* Decodes all the rows, and closes the backlog. False if it cannot be read back. */
bool vp_backlog_feed(vp_backlog *backlog, vp_wires *wires, const vp_channel_map *map);
void vp_backlog_close(vp_backlog *backlog);

#endif
