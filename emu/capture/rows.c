#include "capture/rows.h"

#include "base/memory.h"
#include "capture/planes.h"

#include <string.h>

enum { BLOCK = 64 * VP_BLOCK_WORDS };

vp_channel_map vp_empty_channel_map(void)
{
    vp_channel_map map;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        map.bit[role] = VP_UNSET;
    return map;
}

uint32_t vp_mapped_bits(const vp_channel_map *map)
{
    uint32_t bits = 0;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (map->bit[role] != VP_UNSET)
            bits |= (uint32_t)1 << map->bit[role];
    return bits;
}

static bool is_idle(const vp_wires *wires, const vp_channel_map *map, const uint8_t *samples,
                    size_t count, size_t unit)
{
    for (int i = 0; i < wires->role_count; i++) {
        int bit = map->bit[wires->roles[i]];
        if ((samples[bit / 8] >> bit % 8 & 1) != wires->last[wires->roles[i]])
            return false;
    }
    return wires->started && memcmp(samples, samples + unit, (count - 1) * unit) == 0;
}

static void feed_block(vp_wires *wires, const vp_channel_map *map, const uint8_t *samples,
                       size_t count, int unit, const int64_t *ticks, int64_t first_tick)
{
    vp_block block;
    block.count = (int)count;
    block.ticks = ticks;
    block.first_tick = first_tick;
    _Alignas(64) uint8_t buffer[BLOCK];
    const uint8_t *bytes = NULL;
    for (int i = 0, byte = -1; i < wires->role_count + (ticks != NULL); i++) {
        bool is_role = i < wires->role_count;
        int bit = is_role ? map->bit[wires->roles[i]] : VP_WATCHED;
        if (bit / 8 != byte)
            bytes = vp_narrow_samples(samples, count, unit, byte = bit / 8, buffer);
        vp_gather_plane(bytes, count, bit % 8,
                        is_role ? vp_plane_to_fill(&block, wires->roles[i]) : block.quiet);
    }
    vp_decode_block(wires, &block);
}

void vp_feed_rows(vp_wires *wires, const vp_channel_map *map, vp_rows rows)
{
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "rows are read as samples");
    for (size_t at = 0; at < rows.count && !wires->stopped; at += BLOCK)
        feed_block(wires, map, (const uint8_t *)(rows.bits + at), VP_MIN(rows.count - at, BLOCK),
                   sizeof *rows.bits, rows.ticks + at, 0);
}

void vp_feed_samples(vp_wires *wires, const vp_channel_map *map, const uint8_t *samples,
                     size_t count, int unit, int64_t first_tick)
{
    for (size_t at = 0; at < count && !wires->stopped; at += BLOCK) {
        const uint8_t *block = samples + at * (size_t)unit;
        size_t size = VP_MIN(count - at, BLOCK);
        if (!is_idle(wires, map, block, size, (size_t)unit))
            feed_block(wires, map, block, size, unit, NULL, first_tick + (int64_t)at);
    }
}
