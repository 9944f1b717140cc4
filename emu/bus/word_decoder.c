/* One word of levels: runs the decoders of its buses, and reports pin changes and glitches. */
#include "bus/protocols.h"

static void report_pins(vp_wires *wires, const vp_level_word *word, int at)
{
    for (int pin = 0; pin < VP_PIN_COUNT; pin++) {
        bool level = word->level[VP_ROLE_RES + pin] >> at & 1;
        if (!wires->wiring.has[VP_ROLE_RES + pin] || level == wires->pins[pin])
            continue;
        wires->pins[pin] = level;
        if (pin >= VP_PIN_FR && (word->quiet >> at & 1))
            continue;
        vp_run_flush(wires, &wires->run);
        if (pin == VP_PIN_RES)
            vp_run_flush(wires, &wires->i2c.run);
        if (pin == VP_PIN_RES && !level) /* reset empties the chip's shift register */
            wires->spi.bits = 0;
        int64_t tick = vp_tick_at(word, at);
        vp_wires_emit(wires, &(vp_event){.kind = VP_EVENT_PIN, .pin = (vp_pin)pin, .level = level},
                      tick, tick);
    }
}

/* Counts the glitches that end at a position in `mask`. */
static void count_glitches(vp_wires *wires, const vp_level_word *word, vp_role role, uint64_t valid,
                           uint64_t mask)
{
    uint64_t edges = (vp_rises(word, role) | vp_falls(word, role)) & valid, ends = 0;
    if (!edges)
        return;
    int64_t *last = &wires->last_edge[role];
    if (!word->ticks) {
        ends = edges & (edges << 1 | (*last == word->first_tick - 1));
        *last = word->first_tick + 63 - __builtin_clzll(edges);
    }
    for (; word->ticks && edges; edges &= edges - 1) {
        int64_t tick = word->ticks[__builtin_ctzll(edges)];
        ends |= tick - *last <= wires->wiring.glitch_ticks ? edges & -edges : 0;
        *last = tick;
    }
    ends &= mask;
    if (!ends || !wires->whole_words) /* lines bounce at power-up */
        return;
    if (!wires->glitches)
        wires->first_glitch = vp_tick_at(word, __builtin_ctzll(ends));
    wires->glitches += (uint64_t)__builtin_popcountll(ends);
}

static void look_for_glitches(vp_wires *wires, const vp_level_word *word, uint64_t valid)
{
    if (wires->wiring.has[VP_ROLE_CLK]) {
        count_glitches(wires, word, VP_ROLE_CLK, valid, valid);
        return;
    }
    count_glitches(wires, word, VP_ROLE_SCL, valid, valid);
    count_glitches(wires, word, VP_ROLE_SDA, valid,
                   word->level[VP_ROLE_SCL] & word->before[VP_ROLE_SCL]);
}

static void decode(vp_wires *wires, const vp_level_word *word, uint64_t display, uint64_t i2c)
{
    if (display && wires->wiring.has[VP_ROLE_CLK])
        vp_spi_decode(wires, word, display);
    else if (display)
        vp_parallel_decode(wires, word, display);
    if (i2c)
        vp_i2c_decode(wires, word, i2c);
}

void vp_decode_word(vp_wires *wires, vp_level_word *word)
{
    uint64_t valid = ~(uint64_t)0 >> (64 - word->count), display = 0, i2c = 0, pins = 0;
    if (!wires->started) { /* the first levels are not edges */
        word->quiet |= pins = 1;
        wires->i2c.high_since = vp_tick_at(word, 0);
        wires->started = true;
    }
    for (int i = 0; i < wires->role_count; i++) {
        int role = wires->roles[i];
        word->before[role] = word->level[role] << 1 | wires->last[role];
        wires->last[role] = word->level[role] >> (word->count - 1) & 1;
        uint64_t changes = (word->level[role] ^ word->before[role]) & valid;
        if (role <= VP_ROLE_SDA)
            i2c |= changes;
        else if (role >= VP_ROLE_RES && role <= VP_ROLE_IRQ)
            pins |= changes;
        else
            display |= changes;
    }
    /* If pins change, or both buses do, decode change by change to keep the events in order. */
    for (uint64_t stops = pins | (display ? i2c : 0); stops; stops &= stops - 1) {
        int at = __builtin_ctzll(stops);
        uint64_t done = ~(uint64_t)0 >> (63 - at);
        decode(wires, word, display & done, i2c & done);
        display &= ~done;
        i2c &= ~done;
        if (pins >> at & 1)
            report_pins(wires, word, at);
    }
    decode(wires, word, display, i2c);
    if (wires->wiring.glitch_ticks)
        look_for_glitches(wires, word, valid);
}
