/* What a controller drives: a level for each crossing of a COM pad and a SEG pad. */
#ifndef VP_PADS_H
#define VP_PADS_H

#include "controllers/chip.h"

typedef struct {
    uint8_t level[VP_MAX_COMS][VP_MAX_SEGS];
} vp_pads;

/* The picture as the scan finds it: each row as it was in RAM when it was scanned. */
typedef struct {
    vp_pads pads;
    int steps_done;
    uint64_t frame;
} vp_scan;

/* The settled picture. */
void vp_chip_drive(const vp_chip *chip, vp_pads *pads);

/* Non-zero where a scanned pad shows RAM that was never written, whether or not it is lit. */
void vp_chip_drive_unwritten(const vp_chip *chip, vp_pads *pads);

/* The RAM row that each COM pad shows, or VP_NOT_SCANNED. Of two rows, it gives the later one. */
void vp_chip_rows_on_coms(const vp_chip *chip, int rows[VP_MAX_COMS]);

/* The RAM position along a row that a SEG pad shows. */
int vp_chip_seg_on_pad(const vp_chip *chip, int pad);

/* Calls vp_chip_advance, and keeps the rows that are scanned in that time in `scan`. */
void vp_scan_advance(vp_scan *scan, vp_chip *chip, vp_time now);

/* The scan in progress, completed from the present RAM. */
void vp_scan_picture(const vp_scan *scan, const vp_chip *chip, vp_pads *pads);

#endif
