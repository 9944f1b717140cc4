/* Which part of RAM a panel's glass shows under the present registers, and which way round. */
#ifndef VP_VIEW_H
#define VP_VIEW_H

#include "glass/panel.h"

typedef struct {
    int row[VP_MAX_COMS]; /* the RAM row on each line along the COM axis, or VP_NOT_SCANNED */
    int dark_lines;
    /* +1 if RAM order runs with x or y, -1 if against it, 0 if the lines are out of order. */
    int row_direction, column_direction;
    int first_row;                   /* at the end where the RAM order begins; dark lines count */
    int first_address, last_address; /* along the SEG pads, in pixels, for data written now */
    int first_column, last_column;   /* the column addresses under the glass, on either axis */
} vp_view;

void vp_view_of(const vp_panel *panel, const vp_chip *chip, vp_view *view);

/* vp_ram_address_of_seg for the SEG that a pad shows. */
int vp_address_on_pad(const vp_chip *chip, int pad);

#endif
