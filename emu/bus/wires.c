#include "bus/wires.h"

#include "base/memory.h"

#include <string.h>

/* A longer pause cuts a run in two, so that the bytes of each piece are evenly spread. */
#define PAUSE_NS 200e3

void vp_wires_start(vp_wires *wires, const vp_wiring *wiring, vp_sink sink, vp_error *error)
{
    *wires = (vp_wires){.wiring = *wiring, .sink = sink, .error = error};
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (wiring->has[role])
            wires->roles[wires->role_count++] = (uint8_t)role;
    wires->pins[VP_PIN_RES] = wires->pins[VP_PIN_TRES] = true;
}

vp_time vp_wires_time(const vp_wires *wires, int64_t tick)
{
    double time = ((double)tick - (double)wires->wiring.zero_tick) * wires->wiring.tick_ns + 0.5;
    return (vp_time)VP_MAX(0, VP_MIN(time, (double)VP_TIME_LIMIT));
}

static vp_origin origin_of(const vp_wires *wires, int64_t tick)
{
    return wires->wiring.ticks_are_samples ? (vp_origin){VP_AT_SAMPLE, tick}
                                           : (vp_origin){VP_AT_TIME, vp_wires_time(wires, tick)};
}

static void send(vp_wires *wires, const vp_event *event)
{
    if (!wires->stopped)
        wires->stopped = !wires->sink.take(wires->sink.context, event, wires->error);
}

static void emit(vp_wires *wires, vp_event *event, int64_t first_tick, int64_t last_tick)
{
    event->time = vp_wires_time(wires, first_tick);
    event->end = vp_wires_time(wires, last_tick);
    event->origin = origin_of(wires, first_tick);
    /* The transfers of two buses may overlap, and events may not. */
    event->time = VP_MAX(event->time, wires->latest);
    wires->latest = event->end = VP_MAX(event->end, event->time);
    send(wires, event);
}

/* Passes on what has come, and leaves the transfer open. */
static void flush(vp_wires *wires, vp_run *run)
{
    if (!run->has_news)
        return;
    vp_event *event = &run->event;
    double periods = (double)event->count * (event->ninth_bit ? 8 : 7);
    /* One sample more than measured, so that a clock at its limit never reads as above it. */
    double ticks =
        (double)run->byte_ticks + (double)event->count * (double)wires->wiring.resolution;
    event->hertz = run->byte_ticks ? periods / ticks / wires->wiring.tick_ns * 1e9 : 0;
    event->bytes = run->bytes;
    emit(wires, event, run->first_tick, run->last_tick);
    event->count = 0;
    event->continues = true;
    event->nacked = run->has_news = false;
    run->byte_ticks = 0;
}

void vp_run_end(vp_wires *wires, vp_run *run)
{
    flush(wires, run);
    run->open = false;
}

void vp_run_begin(vp_wires *wires, vp_run *run, vp_event_kind kind, int64_t tick)
{
    if (run->open && run->event.kind == kind)
        return;
    vp_run_end(wires, run);
    run->event = (vp_event){.kind = kind};
    run->open = run->has_news = true;
    run->first_tick = run->last_tick = tick;
}

void vp_run_make_room(vp_wires *wires, vp_run *run, int64_t first_tick)
{
    bool paused = (double)(first_tick - run->last_tick) * wires->wiring.tick_ns > PAUSE_NS &&
                  run->event.count && !vp_event_is_read(&run->event);
    if (paused || run->event.count == VP_RUN_BYTES)
        flush(wires, run);
}

void vp_wires_flaw(vp_wires *wires, vp_event flaw, int64_t tick)
{
    flaw.kind = VP_EVENT_FLAW;
    emit(wires, &flaw, tick, tick);
}

void vp_wires_undersampled(vp_wires *wires, int64_t end_tick)
{
    vp_time end = vp_wires_time(wires, end_tick);
    send(wires,
         &(vp_event){.kind = VP_EVENT_FLAW,
                     .time = end,
                     .end = end,
                     .origin = origin_of(wires, wires->first_broken),
                     .flaw = VP_FLAW_UNDERSAMPLED,
                     .hertz = 1e9 / (wires->wiring.tick_ns * (double)wires->wiring.resolution),
                     .count = wires->broken_words});
}

void vp_shifter_drop(vp_wires *wires, vp_shifter *shifter, int harmless)
{
    if (shifter->bits > harmless) {
        if (!wires->broken_words++)
            wires->first_broken = shifter->first_tick;
        vp_wires_flaw(wires, (vp_event){.flaw = VP_FLAW_LOST_BITS, .count = (size_t)shifter->bits},
                      shifter->first_tick);
    }
    shifter->bits = 0;
}

static void report_pins(vp_wires *wires, const vp_word *word, int at)
{
    for (int pin = 0; pin < VP_PIN_COUNT; pin++) {
        bool level = word->level[VP_ROLE_RES + pin] >> at & 1;
        if (!wires->wiring.has[VP_ROLE_RES + pin] || level == wires->pins[pin])
            continue;
        wires->pins[pin] = level;
        if (pin >= VP_PIN_FR && (word->quiet >> at & 1))
            continue;
        flush(wires, &wires->run);
        if (pin == VP_PIN_RES)
            flush(wires, &wires->i2c.run);
        if (pin == VP_PIN_RES && !level) /* reset empties the chip's shift register */
            wires->spi.bits = 0;
        int64_t tick = vp_word_tick(word, at);
        emit(wires, &(vp_event){.kind = VP_EVENT_PIN, .pin = (vp_pin)pin, .level = level}, tick,
             tick);
    }
}

/* Counts the glitches that end at a position in `mask`. */
static void count_glitches(vp_wires *wires, const vp_word *word, vp_role role, uint64_t valid,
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
    if (!ends || !wires->whole_words) /* lines chatter as the power comes up */
        return;
    if (!wires->glitches)
        wires->first_glitch = vp_word_tick(word, __builtin_ctzll(ends));
    wires->glitches += (uint64_t)__builtin_popcountll(ends);
}

static void look_for_glitches(vp_wires *wires, const vp_word *word, uint64_t valid)
{
    if (wires->wiring.has[VP_ROLE_CLK]) {
        count_glitches(wires, word, VP_ROLE_CLK, valid, valid);
        return;
    }
    count_glitches(wires, word, VP_ROLE_SCL, valid, valid);
    count_glitches(wires, word, VP_ROLE_SDA, valid,
                   word->level[VP_ROLE_SCL] & word->before[VP_ROLE_SCL]);
}

static void decode(vp_wires *wires, const vp_word *word, uint64_t display, uint64_t i2c)
{
    if (display && wires->wiring.has[VP_ROLE_CLK])
        vp_spi_decode(wires, word, display);
    else if (display)
        vp_parallel_decode(wires, word, display);
    if (i2c)
        vp_i2c_decode(wires, word, i2c);
}

void vp_wires_feed(vp_wires *wires, vp_word *word)
{
    uint64_t valid = ~(uint64_t)0 >> (64 - word->count), display = 0, i2c = 0, pins = 0;
    if (!wires->started) { /* the first levels are no edges */
        word->quiet |= pins = 1;
        wires->i2c.high_since = vp_word_tick(word, 0);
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
    /* Where pins or both buses move, go from change to change, to keep the events in order. */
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

void vp_wires_finish(vp_wires *wires, int64_t end_tick)
{
    vp_run_end(wires, &wires->run);
    vp_run_end(wires, &wires->i2c.run);
    emit(wires, &(vp_event){.kind = VP_EVENT_WAIT}, end_tick, end_tick);
}
