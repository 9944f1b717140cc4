#include "capture/levels.h"

#include "base/memory.h"
#include "capture/inference/signal_stats.h"
#include "capture/level_messages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How many rows inference looks at. A short window is enough to check the channel names. Without
 * names it needs a long one, because D/C or a second bus may be idle for a whole frame. */
enum { SHORT_WINDOW = 1 << 12, LONG_WINDOW = 1 << 19, STREAM_ROWS = SHORT_WINDOW };

#define ASSUMED_SAMPLE_RATE 1e6

bool vp_levels_start(vp_levels *levels, vp_time_base base)
{
    vp_wiring *wiring = &levels->time_base;
    wiring->tick_ns = base.tick_seconds * 1e9;
    wiring->ticks_are_samples = base.ticks_are_samples;
    if (!(base.sample_rate > 0))
        base.sample_rate = levels->reading->sample_rate;
    double ticks_a_sample = base.sample_rate > 0 ? 1 / (base.sample_rate * base.tick_seconds) : 0;
    wiring->resolution = base.ticks_are_samples ? 1 : llround(VP_MIN(ticks_a_sample, 1e15));
    const vp_channels *channels = &levels->channels;
    vp_wire_trace *trace = levels->reading->trace;
    bool chosen = vp_channels_choose(&levels->channels, levels->reading, &levels->hints);
    for (int bit = 0; trace && bit < VP_MIN(channels->watched_count, VP_TRACE_CHANNELS); bit++) {
        trace->channels[bit] = vp_channels_map_name(channels, vp_watched_channel(channels, bit));
        trace->channel_count = bit + 1;
    }
    return chosen;
}

bool vp_levels_start_sampled(vp_levels *levels, double sample_rate)
{
    if (!(sample_rate > 0))
        sample_rate = levels->reading->sample_rate;
    if (!(sample_rate > 0)) {
        sample_rate = ASSUMED_SAMPLE_RATE;
        vp_say(levels->reading, "the file states no sample rate; assuming --sample-rate 1MHz");
    }
    return vp_levels_start(levels, (vp_time_base){1 / sample_rate, true});
}

static bool refuse_no_bus(vp_levels *levels)
{
    char names[500];
    vp_channels_list(&levels->channels, names, sizeof names);
    return VP_REFUSE(levels->reading,
                     "found no I2C, SPI or parallel bus on its channels (%s); name them, as in "
                     "--map scl=D0,sda=D1 or --map clk=D0,mosi=D1,dc=D2,cs=D3",
                     names);
}

static void make_room_for(vp_levels *levels, size_t count)
{
    vp_rows *rows = &levels->rows;
    rows->ticks = vp_grow(rows->ticks, &(size_t){levels->row_room}, count, sizeof *rows->ticks);
    rows->bits = vp_grow(rows->bits, &(size_t){levels->row_room}, count, sizeof *rows->bits);
    levels->row_room = count;
}

static bool decode_rows(vp_levels *levels)
{
    vp_feed_rows(&levels->wires, &levels->guess.map, levels->rows);
    levels->rows.count = 0;
    return !levels->wires.stopped;
}

static bool start_decoding(vp_levels *levels)
{
    vp_bus_guess *guess = &levels->guess;
    /* A pin for which the file gives no level counts as not connected. */
    for (int role = VP_ROLE_RES; role <= VP_ROLE_IRQ; role++) {
        if (guess->wiring.has[role] && (levels->unstated >> guess->map.bit[role] & 1)) {
            guess->wiring.has[role] = false;
            guess->map.bit[role] = VP_UNSET;
        }
    }
    levels->decoding = true;
    levels->row_room = STREAM_ROWS;
    vp_say_inferred_options(levels->reading, &levels->channels, &levels->hints, guess);
    vp_wires_start(&levels->wires, &guess->wiring, levels->reading->sink, levels->reading->error);
    vp_wire_trace *trace = levels->wires.trace = levels->reading->trace;
    for (int role = 0; trace && role < VP_ROLE_COUNT; role++) {
        trace->wires[role].is_used = guess->wiring.has[role];
        trace->wires[role].channel = guess->map.bit[role];
    }
    if (guess->wiring.has[VP_ROLE_CLK] && guess->wiring.spi.falling_edge)
        vp_wires_flaw(&levels->wires, (vp_event){.flaw = VP_FLAW_SPI_MODE}, levels->first_tick);
    if (!vp_backlog_feed(&levels->backlog, &levels->wires, &guess->map))
        return VP_REFUSE(levels->reading, "cannot read a temporary file back; name the channels "
                                          "with --map, which needs none");
    return decode_rows(levels);
}

/* Infers the bus from the buffered rows, and keeps the best guess so far. */
static void guess_bus(vp_levels *levels)
{
    vp_bus_guess guess = {.wiring = levels->time_base};
    guess.wiring.spi = levels->reading->map->spi;
    if (!guess.wiring.resolution)
        guess.wiring.resolution = vp_common_step(levels->rows);
    if (!levels->backlog.count && levels->rows.count)
        levels->first_tick = levels->rows.ticks[0];
    /* A capture's own times are kept, unless they start before 0 or at a time of day. */
    if (!guess.wiring.ticks_are_samples &&
        (levels->first_tick < 0 || (double)levels->first_tick * guess.wiring.tick_ns > 1e15))
        guess.wiring.zero_tick = levels->first_tick;
    bool found = vp_assign_roles(levels->rows, &levels->hints, &guess);
    /* Until rows move to the backlog, each window contains the previous one. */
    if (!levels->backlog.count ||
        (found && (!levels->found || guess.is_certain || guess.score > levels->guess.score))) {
        levels->guess = guess;
        levels->found = found;
    }
}

/* Drops the changes of the muted channels. Returns whether that freed enough room. */
static bool drop_muted_changes(vp_levels *levels)
{
    vp_rows *rows = &levels->rows;
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) {
        uint32_t bits = rows->bits[i] & ~levels->muted;
        if (kept && bits == rows->bits[kept - 1] && i + 1 < rows->count)
            continue;
        rows->ticks[kept] = rows->ticks[i];
        rows->bits[kept++] = bits;
    }
    rows->count = kept;
    return kept < LONG_WINDOW / 4 * 3;
}

/* An oscillator on a spare channel would fill every window before the display's traffic starts. */
static bool mute_oscillators(vp_levels *levels)
{
    uint32_t needed = vp_mapped_bits(&levels->hints.given) |
                      (levels->guess.score > 0 ? vp_mapped_bits(&levels->guess.map) : 0);
    unsigned edges[VP_WATCHED];
    vp_count_edges(levels->rows, edges);
    for (int bit = 0; bit < VP_WATCHED; bit++)
        if (!(needed >> bit & 1) && edges[bit] > LONG_WINDOW / 16 &&
            vp_is_oscillator(levels->rows, bit))
            levels->muted |= (uint32_t)1 << bit;
    return levels->muted && drop_muted_changes(levels);
}

/* Windows overlap by half, so that one of them contains the whole start of the traffic. */
static bool move_to_backlog(vp_levels *levels)
{
    vp_rows *rows = &levels->rows;
    size_t half = LONG_WINDOW / 2;
    if (!vp_backlog_add(&levels->backlog, (vp_rows){rows->ticks, rows->bits, half}))
        return false;
    rows->count -= half;
    memmove(rows->ticks, rows->ticks + half, rows->count * sizeof *rows->ticks);
    memmove(rows->bits, rows->bits + half, rows->count * sizeof *rows->bits);
    return true;
}

bool vp_levels_make_room(vp_levels *levels)
{
    if (levels->decoding)
        return decode_rows(levels);
    if (levels->muted && drop_muted_changes(levels))
        return true;
    guess_bus(levels);
    const vp_bus_guess *guess = &levels->guess;
    uint32_t map = levels->found ? vp_mapped_bits(&guess->map) : 0;
    if (levels->found && guess->complete && !(levels->unstated & map))
        return start_decoding(levels);
    if (levels->row_room == SHORT_WINDOW) {
        make_room_for(levels, LONG_WINDOW);
        return true;
    }
    bool no_choice = __builtin_popcount(map) == levels->channels.watched_count ||
                     map == vp_mapped_bits(&levels->hints.given);
    if (levels->found && (guess->is_certain || (no_choice && guess->score > 0)))
        return start_decoding(levels);
    if (mute_oscillators(levels) || move_to_backlog(levels))
        return true;
    return levels->found ? start_decoding(levels) : refuse_no_bus(levels);
}

void vp_levels_set_initial(vp_levels *levels, uint32_t mask, bool was_high)
{
    levels->unstated &= ~mask;
    for (size_t i = 0; was_high && i < levels->rows.count; i++)
        levels->rows.bits[i] |= mask;
    for (uint32_t left = was_high ? mask : 0; left; left &= left - 1)
        levels->backlog.high_until[__builtin_ctz(left)] = levels->backlog.count;
}

static uint32_t row_of_sample(const vp_channels *channels, const uint8_t *sample)
{
    uint32_t bits = 0;
    for (int bit = 0; bit < channels->watched_count; bit++) {
        int number = vp_watched_channel(channels, bit)->number;
        bits |= (uint32_t)(sample[number / 8] >> number % 8 & 1) << bit;
    }
    return bits;
}

/* The first sample after `at` that differs from it, or `count`. */
static size_t next_change(const uint8_t *samples, size_t at, size_t count, size_t unit)
{
    enum { NEAR = 64, STRIDE = 1024 };
    size_t byte = at * unit, end = (count - 1) * unit;
    while (byte < end) {
        for (size_t near = VP_MIN(byte + NEAR, end); byte < near; byte++)
            if (samples[byte] != samples[byte + unit])
                return byte / unit + 1;
        while (byte + STRIDE <= end && memcmp(samples + byte, samples + byte + unit, STRIDE) == 0)
            byte += STRIDE;
    }
    return count;
}

bool vp_levels_samples(vp_levels *levels, const uint8_t *samples, size_t count, int unit)
{
    int64_t first = levels->samples_seen;
    size_t at = 0;
    while (at < count && !levels->decoding) {
        const vp_rows *rows = &levels->rows;
        uint32_t bits = row_of_sample(&levels->channels, samples + at * (size_t)unit);
        if ((!rows->count || bits != rows->bits[rows->count - 1]) &&
            !vp_levels_row(levels, first + (int64_t)at, bits))
            return false;
        at = next_change(samples, at, count, (size_t)unit);
    }
    if (at < count) {
        vp_channel_map map = vp_empty_channel_map();
        for (int role = 0; role < VP_ROLE_COUNT; role++)
            if (levels->guess.wiring.has[role])
                map.bit[role] = levels->hints.numbers[levels->guess.map.bit[role]];
        vp_feed_samples(&levels->wires, &map, samples + at * (size_t)unit, count - at, unit,
                        first + (int64_t)at);
    }
    levels->samples_seen += (int64_t)count;
    levels->last_tick = VP_MAX(levels->samples_seen - 1, 0);
    return !levels->wires.stopped;
}

static bool finish(vp_levels *levels)
{
    enum { LEAST_BROKEN = 3 };
    if (!levels->decoding) {
        guess_bus(levels);
        if (!levels->found)
            return refuse_no_bus(levels);
    }
    if (!(levels->decoding ? decode_rows(levels) : start_decoding(levels)))
        return false;
    vp_wires *wires = &levels->wires;
    vp_wires_finish(wires, levels->last_tick);
    /* A generated waveform may be just as coarse, but it has no broken words. */
    if (levels->guess.coarse && wires->broken_words >= LEAST_BROKEN)
        vp_wires_undersampled(wires, levels->last_tick);
    if (!wires->stopped)
        vp_say_signal_problems(levels->reading, &levels->hints, wires);
    return !wires->stopped;
}

bool vp_read_levels(vp_reading *reading, bool (*read)(vp_levels *levels))
{
    vp_levels *levels = vp_alloc(sizeof *levels);
    levels->reading = reading;
    make_room_for(levels, SHORT_WINDOW);
    bool done = read(levels) && finish(levels);
    vp_backlog_close(&levels->backlog);
    vp_channels_free(&levels->channels);
    free(levels->rows.ticks);
    free(levels->rows.bits);
    free(levels);
    return done;
}
