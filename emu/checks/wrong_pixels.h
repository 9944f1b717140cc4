/* From the pixels that differ from the expected picture back to the bytes that wrote them. */
#ifndef VP_WRONG_PIXELS_H
#define VP_WRONG_PIXELS_H

#include "checks/findings.h"
#include "checks/quick_replay.h"

/* RAM at the end of the unchanged traffic, by cell. */
typedef struct {
    vp_chip chip;
    uint8_t wanted[VP_RAM_BYTES];   /* what it would hold for the expected picture */
    uint32_t writers[VP_RAM_BYTES]; /* the offset in the replay's bytes plus 1, or 0 for none */
    bool is_wrong[VP_RAM_BYTES];
    int wrong_count;           /* of cells that data has written */
    int first_cell, last_cell; /* of those, by the order of writing */
} vp_wrong_cells;

/* For free(). */
vp_wrong_cells *vp_find_wrong_cells(vp_quick_replay *replay);

/* Fills in a finding that names the bytes. Its id is NULL if no data has written a wrong pixel.
 * Returns true if it recognises the mistake. */
bool vp_describe_wrong_cells(const vp_wrong_cells *cells, const vp_quick_replay *replay,
                             vp_finding_entry *entry);

#endif
