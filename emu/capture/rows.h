/* A list of changes: for each, a time and the level of every watched channel. */
#ifndef VP_ROWS_H
#define VP_ROWS_H

#include "bus/wires.h"

enum { VP_WATCHED = 31 };

/* In a row: its changes are no edges, because the wires were undefined before. */
#define VP_QUIET_ROW ((uint32_t)1 << VP_WATCHED)

typedef struct {
    int64_t *ticks;
    uint32_t *bits;
    size_t count;
} vp_rows;

/* Which bit of a row plays each role, or VP_UNSET. */
typedef struct {
    int bit[VP_ROLE_COUNT];
} vp_cast;

static inline bool vp_cast_has(const vp_cast *cast, int role)
{
    return cast->bit[role] != VP_UNSET;
}

vp_cast vp_empty_cast(void);
uint32_t vp_cast_bits(const vp_cast *cast);

/* Run rows, or evenly spaced samples, through the decoders. */
void vp_feed_rows(vp_wires *wires, const vp_cast *cast, vp_rows rows);
void vp_feed_samples(vp_wires *wires, const vp_cast *cast, const uint8_t *samples, size_t count,
                     int unit, int64_t first_tick);

#endif
