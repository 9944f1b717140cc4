/* In most words of a block nothing changes, or only the clock and the data line do. The first kind
 * is skipped, the second takes the fast path, and only the rest takes the general path. */
#include "bus/decoder.h"

#include "base/memory.h"
#include "bus/protocols.h"

static uint64_t changes(const uint64_t *plane, int at)
{
    return plane[at] ^ vp_plane_before(plane, at);
}

static void mark_changes(const uint64_t *restrict plane, int words, uint64_t *restrict marks)
{
    for (int at = 0; at < words; at++)
        marks[at] |= changes(plane, at);
}

/* Marks pulses that are one sample long, including those that span two words. */
static void mark_glitches(const uint64_t *restrict plane, int words, uint64_t *restrict marks)
{
    for (int at = 0; at < words; at++) {
        uint64_t edges = changes(plane, at);
        marks[at] |= edges & (edges >> 1 | (plane[at] >> 63 ^ plane[at + 1]) << 63);
        marks[at] |= edges & (plane[at - 1] ^ plane[at - 1] << 1) >> 63;
    }
}

static void mark_i2c_conditions(const uint64_t *restrict scl, const uint64_t *restrict sda,
                                int words, uint64_t *restrict marks)
{
    for (int at = 0; at < words; at++)
        marks[at] |= scl[at] & vp_plane_before(scl, at) & changes(sda, at);
}

/* Marks the words that need the general path. */
static void mark_complex_words(const vp_wires *wires, const vp_block *block, int clock, int words,
                               uint64_t *marks)
{
    for (int i = 0; i < wires->role_count; i++) {
        int role = wires->roles[i];
        if (clock == VP_UNSET || (role != clock && role != clock + 1))
            mark_changes(vp_plane(block, role), words, marks);
    }
    if (clock == VP_UNSET)
        return;
    if (clock == VP_ROLE_SCL)
        mark_i2c_conditions(vp_plane(block, clock), vp_plane(block, VP_ROLE_SDA), words, marks);
    if (wires->wiring.glitch_ticks) {
        mark_glitches(vp_plane(block, clock), words, marks);
        if (clock == VP_ROLE_SCL)
            mark_glitches(vp_plane(block, VP_ROLE_SDA), words, marks);
    }
}

static void feed_word(vp_wires *wires, const vp_block *block, int at)
{
    vp_level_word word;
    word.level[VP_ROLE_DC] = 0;
    for (int i = 0; i < wires->role_count; i++) {
        const uint64_t *plane = vp_plane(block, wires->roles[i]);
        word.level[wires->roles[i]] = plane[at];
        wires->last[wires->roles[i]] = plane[at - 1] >> 63;
    }
    word.quiet = block->ticks ? block->quiet[at] : 0;
    word.ticks = block->ticks ? block->ticks + 64 * at : NULL;
    word.first_tick = block->first_tick + 64 * (int64_t)at;
    word.count = VP_MIN(block->count - 64 * at, 64);
    vp_decode_word(wires, &word);
}

/* The role of the bus's clock, or VP_UNSET if the fast path cannot be used. */
static int fast_path_clock(const vp_wires *wires, const vp_block *block)
{
    const bool *has = wires->wiring.has;
    if (block->ticks || !vp_has_fast_path())
        return VP_UNSET;
    if (has[VP_ROLE_CLK])
        return has[VP_ROLE_CS] ? VP_ROLE_CLK : VP_UNSET;
    return has[VP_ROLE_SCL] ? VP_ROLE_SCL : VP_UNSET;
}

static bool is_in_transfer(const vp_wires *wires, const vp_block *block, int clock, int at)
{
    if (clock == VP_ROLE_SCL)
        return wires->i2c.state == VP_I2C_BYTES;
    return (int)(vp_plane(block, VP_ROLE_CS)[at] & 1) == wires->wiring.spi.cs_high;
}

static void trace_edges(vp_wires *wires, const vp_block *block, vp_role role)
{
    const uint64_t *plane = vp_plane(block, role);
    if (!wires->started)
        wires->trace->wires[role].starts_high = *plane & 1;
    for (int word = 0; word * 64 < block->count; word++)
        for (uint64_t edges = changes(plane, word); edges; edges &= edges - 1) {
            int at = word * 64 + __builtin_ctzll(edges);
            if (at < block->count && (at || wires->started))
                vp_trace_edge(
                    wires->trace, role,
                    vp_wires_time(wires, block->ticks ? block->ticks[at] : block->first_tick + at));
        }
}

void vp_decode_block(vp_wires *wires, vp_block *block)
{
    int words = (block->count + 63) / 64, clock = fast_path_clock(wires, block);
    uint64_t marks[VP_BLOCK_WORDS] = {!wires->started};
    for (int i = 0; i < wires->role_count; i++) {
        uint64_t *plane = vp_plane_to_fill(block, wires->roles[i]);
        plane[-1] = wires->last[wires->roles[i]] ? ~(uint64_t)0 : 0;
        plane[words] = 0;
        if (wires->trace)
            trace_edges(wires, block, wires->roles[i]);
    }
    mark_complex_words(wires, block, clock, words, marks);
    /* A glitch may span two blocks, and the last word must save its levels for the next block. */
    marks[0] |= wires->wiring.glitch_ticks != 0;
    marks[words - 1] = 1;
    for (int at = 0; at < words; at++) {
        if (!marks[at] && clock != VP_UNSET && is_in_transfer(wires, block, clock, at)) {
            int from = at;
            while (!marks[at])
                at++;
            vp_decode_fast(wires, block, from, at);
        }
        if (marks[at] || (clock != VP_UNSET && (changes(vp_plane(block, clock), at) |
                                                changes(vp_plane(block, clock + 1), at))))
            feed_word(wires, block, at);
    }
}
