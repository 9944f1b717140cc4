/* I2C from levels. START and STOP need SCL high both before and after SDA changes. A bit is the
 * level of SDA just after SCL rises. Decoding continues after a NACK, because a simulation with no
 * device on the bus acknowledges nothing. */
#include "bus/protocols.h"

enum { BYTE_BITS = 8, LEAST_IDLE_SAMPLES = 8 };

static void take_byte(vp_wires *wires, uint8_t byte, int64_t first_tick, int64_t last_tick)
{
    vp_run *run = &wires->i2c.run;
    if (wires->i2c.state == VP_I2C_BYTES) {
        vp_run_add(wires, run, byte, first_tick, last_tick);
        return;
    }
    if (!wires->wiring.has[VP_ROLE_CS]) /* without CS, this ends the other bus's run */
        vp_run_end(wires, &wires->run);
    vp_run_begin(wires, run, byte & 1 ? VP_EVENT_I2C_READ : VP_EVENT_I2C_WRITE,
                 wires->i2c.start_tick);
    if (wires->trace)
        vp_wires_trace_byte(wires, byte, true, first_tick, last_tick);
    run->event.address = byte >> 1;
    run->last_tick = last_tick;
}

static inline void take_bit(vp_wires *wires, vp_shifter *shifter, bool bit, int64_t tick)
{
    shifter->value = shifter->value << 1 | bit;
    if (++shifter->bits == 1) {
        shifter->first_tick = tick;
    } else if (shifter->bits == BYTE_BITS) {
        take_byte(wires, (uint8_t)shifter->value, shifter->first_tick, tick);
    } else if (shifter->bits > BYTE_BITS) {
        if (wires->i2c.state == VP_I2C_ADDRESS)
            wires->i2c.run.event.nacked = bit;
        wires->i2c.state = VP_I2C_BYTES;
        shifter->bits = 0;
    }
}

/* SCL and SDA fell together on a free bus. If SCL is back one sample later, that was a dip on SCL
 * during a START, and this rise is not a bit. Returns the clock edges that remain. */
static uint64_t resolve_joint_fall(vp_wires *wires, const vp_level_word *word, uint64_t clocks)
{
    int at = __builtin_ctzll(clocks);
    int64_t start = wires->i2c.start_tick, sample = wires->wiring.resolution;
    bool dip = (vp_tick_at(word, at) - start) <= sample + sample / 2 &&
               !(word->level[VP_ROLE_SDA] >> at & 1);
    bool was_free = wires->i2c.seen_stop ||
                    (dip && (start - wires->i2c.high_since) / LEAST_IDLE_SAMPLES >= sample);
    wires->i2c.state = was_free ? VP_I2C_ADDRESS : VP_I2C_UNKNOWN;
    if (!was_free || !dip)
        return clocks;
    vp_wires_flaw(wires, (vp_event){.flaw = VP_FLAW_HIDDEN_START}, start);
    return clocks & (clocks - 1);
}

static void take_clocks(vp_wires *wires, const vp_level_word *word, uint64_t clocks)
{
    if (wires->i2c.state == VP_I2C_MAYBE_START)
        clocks = resolve_joint_fall(wires, word, clocks);
    if (wires->i2c.state < VP_I2C_ADDRESS) {
        wires->i2c.stray_clocks += (uint64_t)__builtin_popcountll(clocks);
        if (clocks)
            wires->i2c.high_since = vp_tick_at(word, 63 - __builtin_clzll(clocks));
        return;
    }
    for (; clocks; clocks &= clocks - 1) {
        int at = __builtin_ctzll(clocks);
        take_bit(wires, &wires->i2c.shifter, word->level[VP_ROLE_SDA] >> at & 1,
                 vp_tick_at(word, at));
    }
}

static void end_transfer(vp_wires *wires)
{
    vp_shifter *shifter = &wires->i2c.shifter;
    bool clean = wires->i2c.state == VP_I2C_BYTES && shifter->bits == 1;
    wires->clean_ends += clean && wires->i2c.run.event.address;
    wires->i2c.odd_ends += !clean && wires->i2c.state >= VP_I2C_ADDRESS;
    vp_run_end(wires, &wires->i2c.run);
    /* The pulse before a STOP or a repeated START looks like the first bit of a byte. */
    vp_shifter_drop(wires, shifter, shifter->bits == BYTE_BITS ? BYTE_BITS : 1);
}

void vp_i2c_decode(vp_wires *wires, const vp_level_word *word, uint64_t mask)
{
    uint64_t high = word->level[VP_ROLE_SCL] & word->before[VP_ROLE_SCL];
    uint64_t starts = high & vp_falls(word, VP_ROLE_SDA),
             stops = high & vp_rises(word, VP_ROLE_SDA);
    uint64_t joint_falls = vp_falls(word, VP_ROLE_SCL) & vp_falls(word, VP_ROLE_SDA);
    while (mask) {
        bool free_bus = wires->i2c.state <= VP_I2C_MAYBE_START;
        uint64_t marks = (starts | stops | (free_bus ? joint_falls : 0)) & mask;
        uint64_t mark = marks & -marks, clocks = vp_rises(word, VP_ROLE_SCL) & mask & (mark - 1);
        if (clocks)
            take_clocks(wires, word, clocks);
        if (!mark)
            return;
        mask &= ~(mark | (mark - 1));
        if ((mark & joint_falls) && wires->i2c.state >= VP_I2C_ADDRESS)
            continue;
        end_transfer(wires);
        wires->i2c.start_tick = vp_tick_at(word, __builtin_ctzll(mark));
        wires->i2c.state = mark & stops    ? VP_I2C_IDLE
                           : mark & starts ? VP_I2C_ADDRESS
                                           : VP_I2C_MAYBE_START;
        wires->i2c.seen_stop |= (mark & stops) != 0;
    }
}
