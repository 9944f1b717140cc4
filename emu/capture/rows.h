/* A list of changes: for each, a time and the level of every watched channel. */
#ifndef VP_ROWS_H
#define VP_ROWS_H

#include "bus/decoder.h"

enum { VP_WATCHED = 31 };

/* In a row: its changes are not edges, because the wires were undefined before. */
#define VP_QUIET_ROW ((uint32_t)1 << VP_WATCHED)

typedef struct {
    int64_t *ticks;
    uint32_t *bits;
    size_t count;
} vp_rows;

/* For each role, its bit in a row, or VP_UNSET. */
typedef struct {
    int bit[VP_ROLE_COUNT];
} vp_channel_map;

static inline bool vp_has_role(const vp_channel_map *map, int role)
{
    return map->bit[role] != VP_UNSET;
}

vp_channel_map vp_empty_channel_map(void);
uint32_t vp_mapped_bits(const vp_channel_map *map);

/* Run rows, or evenly spaced samples, through the decoders. */
void vp_feed_rows(vp_wires *wires, const vp_channel_map *map, vp_rows rows);
void vp_feed_samples(vp_wires *wires, const vp_channel_map *map, const uint8_t *samples,
                     size_t count, int unit, int64_t first_tick);

#endif
