/* The 8080 bus latches as WR or RD rises; the 6800 bus as E falls, with R/W high for a read.
 * The byte is taken from just before the edge: hold times are shorter than a sample. */
#include "bus/protocols.h"

static void take_byte(vp_wires *wires, const vp_level_word *word, int at, bool reading)
{
    uint8_t byte = 0;
    for (int bit = 0; bit < 8; bit++)
        byte |= (uint8_t)((word->before[VP_ROLE_D0 + bit] >> at & 1) << bit);
    bool data = word->before[VP_ROLE_DC] >> at & 1;
    vp_event_kind kind = reading ? (data ? VP_EVENT_DATA_READ : VP_EVENT_STATUS_READ)
                                 : (data ? VP_EVENT_DATA : VP_EVENT_COMMAND);
    int64_t tick = vp_tick_at(word, at);
    vp_run_begin(wires, &wires->run, kind, tick);
    vp_run_add(wires, &wires->run, byte, tick, tick);
}

void vp_parallel_decode(vp_wires *wires, const vp_level_word *word, uint64_t mask)
{
    const bool *has = wires->wiring.has;
    uint64_t strobes, reads, ends = 0;
    if (has[VP_ROLE_E]) {
        strobes = vp_falls(word, VP_ROLE_E);
        reads = has[VP_ROLE_RW] ? word->before[VP_ROLE_RW] : 0;
    } else {
        reads = has[VP_ROLE_RD] ? vp_rises(word, VP_ROLE_RD) : 0;
        strobes = reads | vp_rises(word, VP_ROLE_WR);
    }
    if (has[VP_ROLE_CS]) {
        strobes &= ~word->before[VP_ROLE_CS];
        ends = vp_rises(word, VP_ROLE_CS);
    }
    for (uint64_t marks = (strobes | ends) & mask; marks; marks &= marks - 1) {
        int at = __builtin_ctzll(marks);
        if (strobes >> at & 1)
            take_byte(wires, word, at, reads >> at & 1);
        if (ends >> at & 1)
            vp_run_end(wires, &wires->run);
    }
}
