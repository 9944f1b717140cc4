#include "capture/levels.h"

#include "base/memory.h"
#include "capture/survey.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Names are checked against a short survey. Signals alone need a long one: D/C, or a second bus,
 * may lie still for a whole frame. */
enum { SHORT_SURVEY = 1 << 12, LONG_SURVEY = 1 << 19, STREAM_ROWS = 1 << 12 };

#define ASSUMED_SAMPLE_RATE 1e6

bool vp_levels_start(vp_levels *levels, vp_time_base base)
{
    vp_wiring *wiring = &levels->casting.wiring;
    wiring->tick_ns = base.tick_seconds * 1e9;
    wiring->ticks_are_samples = base.ticks_are_samples;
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

static const vp_channel *channel_of(const vp_levels *levels, int role)
{
    return &levels->channels.items[levels->channels.watched[levels->casting.cast.bit[role]]];
}

/* A word for the shell: in single quotes unless it is harmless. */
static void append_shell_word(char *text, size_t size, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_=,.-/";
    bool quoted = word[strspn(word, plain)];
    vp_append(text, size, quoted ? "'" : "");
    for (; *word; word++)
        vp_append(text, size, *word == '\'' ? "'\\''" : "%c", *word);
    vp_append(text, size, quoted ? "'" : "");
}

static void append_map_option(const vp_levels *levels, char *text, size_t size)
{
    char map[400] = "";
    for (int role = 0; role < VP_ROLE_COUNT; role++) {
        if (!levels->casting.wiring.has[role])
            continue;
        const vp_channel *channel = channel_of(levels, role);
        vp_append(map, sizeof map, "%s%s=", *map ? "," : "", vp_role_label(role).text);
        if (strchr(channel->name, ','))
            vp_append(map, sizeof map, "%d", channel->number);
        else
            vp_append(map, sizeof map, "%.32s", channel->name);
    }
    vp_append(text, size, " --map ");
    append_shell_word(text, size, map);
}

static void tell_guesses(const vp_levels *levels)
{
    const vp_casting *casting = &levels->casting;
    const vp_spi_format *told = &levels->reading->map->spi, *spi = &casting->wiring.spi;
    char options[800] = "", format[64] = "";
    if (vp_cast_bits(&casting->cast) & ~vp_cast_bits(&levels->hints.given))
        append_map_option(levels, options, sizeof options);
    if (casting->wiring.has[VP_ROLE_CLK])
        vp_append(format, sizeof format, "%s%s%s",
                  spi->falling_edge && told->falling_edge == VP_UNSET ? ",mode=1" : "",
                  spi->word_bits == 9 && told->word_bits == VP_UNSET ? ",bits=9" : "",
                  spi->cs_high && told->cs_high == VP_UNSET ? ",cs-high" : "");
    if (*format)
        vp_append(options, sizeof options, " --spi %s", format + 1);
    if (*options)
        vp_say(levels->reading, "%s:%s",
               casting->names_mislead ? "the channel names do not fit the signals; inferred"
               : casting->from_signals || *format ? "inferred from the signals"
                                                  : "inferred from the channel names",
               options);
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

static bool drain(vp_levels *levels)
{
    vp_feed_rows(&levels->wires, &levels->casting.cast, levels->rows);
    levels->rows.count = 0;
    return !levels->wires.stopped;
}

static bool end_survey(vp_levels *levels, bool last_chance)
{
    vp_casting casting = {.wiring = levels->casting.wiring};
    casting.wiring.spi = levels->reading->map->spi;
    if (!casting.wiring.resolution)
        casting.wiring.resolution = vp_shortest_step(levels->rows);
    /* A capture's own times are kept, unless they start before 0 or at a time of day. */
    int64_t first = levels->rows.count ? levels->rows.ticks[0] : 0;
    if (!casting.wiring.ticks_are_samples &&
        (first < 0 || (double)first * casting.wiring.tick_ns > 1e15))
        casting.wiring.zero_tick = first;
    bool found = vp_cast_roles(levels->rows, &levels->hints, &casting);
    if (!last_chance && !(found && casting.complete)) {
        levels->row_room = LONG_SURVEY;
        return true;
    }
    if (!found)
        return refuse_busless(levels);
    levels->casting = casting;
    levels->decoding = true;
    levels->row_room = STREAM_ROWS;
    tell_guesses(levels);
    vp_wires_start(&levels->wires, &casting.wiring, levels->reading->sink, levels->reading->error);
    if (casting.wiring.has[VP_ROLE_CLK] && casting.wiring.spi.falling_edge)
        vp_wires_flaw(&levels->wires, (vp_event){.flaw = VP_FLAW_SPI_MODE}, first);
    return drain(levels);
}

bool vp_levels_make_room(vp_levels *levels)
{
    return levels->decoding ? drain(levels) : end_survey(levels, levels->row_room == LONG_SURVEY);
}

void vp_levels_backdate(vp_levels *levels, uint32_t mask, bool level)
{
    for (size_t i = 0; !levels->decoding && i < levels->rows.count; i++)
        levels->rows.bits[i] = (levels->rows.bits[i] & ~mask) | (level ? mask : 0);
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
            cast.bit[levels->wires.roles[i]] = channel_of(levels, levels->wires.roles[i])->number;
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
    if (!(levels->decoding ? drain(levels) : end_survey(levels, true)))
        return false;
    vp_wires *wires = &levels->wires;
    /* A made-up waveform may be as coarse, but then no word is broken. */
    if (levels->casting.coarse && wires->broken_words >= LEAST_BROKEN) {
        double rate = 1e9 / (wires->wiring.tick_ns * (double)wires->wiring.resolution);
        vp_wires_flaw(
            wires,
            (vp_event){.flaw = VP_FLAW_UNDERSAMPLED, .hertz = rate, .count = wires->broken_words},
            wires->wiring.zero_tick);
    }
    vp_wires_finish(wires, levels->last_tick);
    return !wires->stopped;
}

bool vp_read_levels(vp_reading *reading, bool (*read)(vp_levels *levels))
{
    vp_levels *levels = vp_alloc(sizeof *levels);
    levels->reading = reading;
    levels->row_room = SHORT_SURVEY;
    levels->rows.ticks = vp_alloc(LONG_SURVEY * sizeof *levels->rows.ticks);
    levels->rows.bits = vp_alloc(LONG_SURVEY * sizeof *levels->rows.bits);
    bool done = read(levels) && finish(levels);
    vp_channels_free(&levels->channels);
    free(levels->rows.ticks);
    free(levels->rows.bits);
    free(levels);
    return done;
}
