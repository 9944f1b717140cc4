/* 4-wire and 3-wire SPI from levels. D/C is sampled at a word's last bit. Without CS, words are
 * found by counting bits, and the count restarts when D/C changes and after a long pause. */
#include "bus/protocols.h"

/* Long enough that an interrupt in the middle of a bit-banged byte does not count. */
#define LONG_PAUSE_NS 100e3
enum { LONG_PAUSE_CLOCKS = 32 };

void vp_spi_take_word(vp_wires *wires, unsigned value, bool dc, int64_t first_tick,
                      int64_t last_tick)
{
    const vp_wiring *wiring = &wires->wiring;
    bool ninth_bit = wiring->spi.word_bits == 9;
    if (ninth_bit)
        dc = value >> 8 & 1;
    vp_event_kind kind = !ninth_bit && !wiring->has[VP_ROLE_DC] ? VP_EVENT_SPI
                         : dc                                   ? VP_EVENT_DATA
                                                                : VP_EVENT_COMMAND;
    uint8_t byte = (uint8_t)value;
    if (!wires->run.open || wires->run.event.kind != kind)
        vp_run_begin(wires, &wires->run, kind, first_tick);
    wires->run.event.ninth_bit = ninth_bit;
    vp_run_add(wires, &wires->run, wiring->spi.lsb_first ? vp_reversed_byte(byte) : byte,
               first_tick, last_tick);
}

static void take_clocks(vp_wires *wires, const vp_level_word *word, uint64_t clocks)
{
    vp_shifter shifter = wires->spi;
    uint64_t data = word->level[VP_ROLE_MOSI];
    int word_bits = wires->wiring.spi.word_bits;
    for (; clocks; clocks &= clocks - 1) {
        int at = __builtin_ctzll(clocks);
        shifter.value = shifter.value << 1 | (data >> at & 1);
        if (++shifter.bits == 1) {
            shifter.first_tick = vp_tick_at(word, at);
        } else if (shifter.bits == word_bits) {
            vp_spi_take_word(wires, shifter.value, word->level[VP_ROLE_DC] >> at & 1,
                             shifter.first_tick, vp_tick_at(word, at));
            shifter.bits = 0;
        }
    }
    wires->spi = shifter;
}

static void end_period(vp_wires *wires)
{
    wires->clean_ends += wires->run.open && !wires->spi.bits;
    vp_run_end(wires, &wires->run);
    vp_shifter_drop(wires, &wires->spi, 0);
}

static void decode_with_cs(vp_wires *wires, const vp_level_word *word, uint64_t clocks,
                           uint64_t mask)
{
    uint64_t flip = wires->wiring.spi.cs_high ? 0 : ~(uint64_t)0;
    uint64_t selected = word->level[VP_ROLE_CS] ^ flip,
             was_selected = word->before[VP_ROLE_CS] ^ flip;
    uint64_t unselected = clocks & ~(selected | was_selected);
    if (unselected)
        wires->unselected_clocks += (uint64_t)__builtin_popcountll(unselected);
    clocks &= ~unselected;
    for (uint64_t ends = was_selected & ~selected & mask; ends; ends &= ends - 1) {
        uint64_t done = ends ^ (ends - 1);
        take_clocks(wires, word, clocks & done);
        clocks &= ~done;
        end_period(wires);
    }
    take_clocks(wires, word, clocks);
}

static void decode_by_counting(vp_wires *wires, const vp_level_word *word, uint64_t clocks,
                               uint64_t mask)
{
    const vp_wiring *wiring = &wires->wiring;
    uint64_t dc_changes =
        wiring->has[VP_ROLE_DC] ? (word->level[VP_ROLE_DC] ^ word->before[VP_ROLE_DC]) & mask : 0;
    for (uint64_t marks = clocks | dc_changes; marks; marks &= marks - 1) {
        uint64_t mark = marks & -marks;
        int64_t tick = vp_tick_at(word, __builtin_ctzll(marks)), gap = tick - wires->spi.last_tick;
        if ((mark & dc_changes) || (gap / LONG_PAUSE_CLOCKS > wiring->clock_ticks &&
                                    (double)gap * wiring->tick_ns > LONG_PAUSE_NS))
            end_period(wires);
        if (mark & clocks) {
            take_clocks(wires, word, mark);
            wires->spi.last_tick = tick;
        }
    }
}

void vp_spi_decode(vp_wires *wires, const vp_level_word *word, uint64_t mask)
{
    uint64_t edges =
        wires->wiring.spi.falling_edge ? vp_falls(word, VP_ROLE_CLK) : vp_rises(word, VP_ROLE_CLK);
    if (wires->wiring.has[VP_ROLE_CS])
        decode_with_cs(wires, word, edges & mask, mask);
    else
        decode_by_counting(wires, word, edges & mask, mask);
}
