#include "capture/levels.h"

#include "base/memory.h"
#include "capture/inference/survey.h"
#include "capture/remarks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Names are checked against a short survey. Signals alone need a long one: D/C, or a second bus,
 * may lie still for a whole frame. */
enum { SHORT_SURVEY = 1 << 12, LONG_SURVEY = 1 << 19, STREAM_ROWS = SHORT_SURVEY };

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
    return vp_channels_choose(&levels->channels, levels->reading, &levels->hints);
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

static bool refuse_busless(vp_levels *levels)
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

static bool drain(vp_levels *levels)
{
    vp_feed_rows(&levels->wires, &levels->casting.cast, levels->rows);
    levels->rows.count = 0;
    return !levels->wires.stopped;
}

static bool start_decoding(vp_levels *levels)
{
    vp_casting *casting = &levels->casting;
    /* A pin of which the file never says a word is not there. */
    for (int role = VP_ROLE_RES; role <= VP_ROLE_IRQ; role++) {
        if (casting->wiring.has[role] && (levels->unstated >> casting->cast.bit[role] & 1)) {
            casting->wiring.has[role] = false;
            casting->cast.bit[role] = VP_UNSET;
        }
    }
    levels->decoding = true;
    levels->row_room = STREAM_ROWS;
    vp_tell_guesses(levels);
    vp_wires_start(&levels->wires, &casting->wiring, levels->reading->sink, levels->reading->error);
    if (casting->wiring.has[VP_ROLE_CLK] && casting->wiring.spi.falling_edge)
        vp_wires_flaw(&levels->wires, (vp_event){.flaw = VP_FLAW_SPI_MODE}, levels->first_tick);
    if (!vp_backlog_feed(&levels->backlog, &levels->wires, &casting->cast))
        return VP_REFUSE(levels->reading, "cannot read a temporary file back; name the channels "
                                          "with --map, which needs none");
    return drain(levels);
}

/* Tries the rows at hand, and keeps the best casting so far. */
static void survey(vp_levels *levels)
{
    vp_casting casting = {.wiring = levels->time_base};
    casting.wiring.spi = levels->reading->map->spi;
    if (!casting.wiring.resolution)
        casting.wiring.resolution = vp_common_step(levels->rows);
    if (!levels->backlog.count && levels->rows.count)
        levels->first_tick = levels->rows.ticks[0];
    /* A capture's own times are kept, unless they start before 0 or at a time of day. */
    if (!casting.wiring.ticks_are_samples &&
        (levels->first_tick < 0 || (double)levels->first_tick * casting.wiring.tick_ns > 1e15))
        casting.wiring.zero_tick = levels->first_tick;
    bool found = vp_cast_roles(levels->rows, &levels->hints, &casting);
    /* Until rows are set aside, each survey sees all that the last one saw. */
    if (!levels->backlog.count || (found && (!levels->found || casting.convincing ||
                                             casting.score > levels->casting.score))) {
        levels->casting = casting;
        levels->found = found;
    }
}

/* Drops the changes of the muted channels. Returns whether that has made room worth having. */
static bool squeeze(vp_levels *levels)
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
    return kept < LONG_SURVEY / 4 * 3;
}

/* An oscillator on a spare channel would fill every survey before the display is spoken to. */
static bool mute_free_runners(vp_levels *levels)
{
    uint32_t needed = vp_cast_bits(&levels->hints.given) |
                      (levels->casting.score > 0 ? vp_cast_bits(&levels->casting.cast) : 0);
    unsigned edges[VP_WATCHED];
    vp_count_edges(levels->rows, edges);
    for (int bit = 0; bit < VP_WATCHED; bit++)
        if (!(needed >> bit & 1) && edges[bit] > LONG_SURVEY / 16 &&
            vp_runs_free(levels->rows, bit))
            levels->muted |= (uint32_t)1 << bit;
    return levels->muted && squeeze(levels);
}

/* Surveys overlap by half, so that the start of the traffic is seen whole by one of them. */
static bool set_rows_aside(vp_levels *levels)
{
    vp_rows *rows = &levels->rows;
    size_t half = LONG_SURVEY / 2;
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
        return drain(levels);
    if (levels->muted && squeeze(levels))
        return true;
    survey(levels);
    const vp_casting *casting = &levels->casting;
    uint32_t cast = levels->found ? vp_cast_bits(&casting->cast) : 0;
    if (levels->found && casting->complete && !(levels->unstated & cast))
        return start_decoding(levels);
    if (levels->row_room == SHORT_SURVEY) {
        make_room_for(levels, LONG_SURVEY);
        return true;
    }
    bool no_choice = __builtin_popcount(cast) == levels->channels.watched_count ||
                     cast == vp_cast_bits(&levels->hints.given);
    if (levels->found && (casting->convincing || (no_choice && casting->score > 0)))
        return start_decoding(levels);
    if (mute_free_runners(levels) || set_rows_aside(levels))
        return true;
    return levels->found ? start_decoding(levels) : refuse_busless(levels);
}

void vp_levels_state_first(vp_levels *levels, uint32_t mask, bool was_high)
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
        int number = channels->items[channels->watched[bit]].number;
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
        vp_cast cast = vp_empty_cast();
        for (int i = 0; i < levels->wires.role_count; i++)
            cast.bit[levels->wires.roles[i]] =
                vp_levels_channel(levels, levels->wires.roles[i])->number;
        vp_feed_samples(&levels->wires, &cast, samples + at * (size_t)unit, count - at, unit,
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
        survey(levels);
        if (!levels->found)
            return refuse_busless(levels);
    }
    if (!(levels->decoding ? drain(levels) : start_decoding(levels)))
        return false;
    vp_wires *wires = &levels->wires;
    vp_wires_finish(wires, levels->last_tick);
    /* A made-up waveform may be as coarse, but then no word is broken. */
    if (levels->casting.coarse && wires->broken_words >= LEAST_BROKEN)
        vp_wires_undersampled(wires, levels->last_tick);
    if (!wires->stopped)
        vp_tell_leftovers(levels);
    return !wires->stopped;
}

bool vp_read_levels(vp_reading *reading, bool (*read)(vp_levels *levels))
{
    vp_levels *levels = vp_alloc(sizeof *levels);
    levels->reading = reading;
    make_room_for(levels, SHORT_SURVEY);
    bool done = read(levels) && finish(levels);
    vp_backlog_close(&levels->backlog);
    vp_channels_free(&levels->channels);
    free(levels->rows.ticks);
    free(levels->rows.bits);
    free(levels);
    return done;
}
