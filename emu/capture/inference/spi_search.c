/* Finds the wires and the format of an SPI bus. For each possible clock, the timing of the other
 * channels gives a few candidates for each role. Then every combination of them is decoded. */
#include "capture/inference/search.h"

#include "base/memory.h"

#include <math.h>

enum { LEAST_CLOCKS = 8, MOST_DATA_LINES = 2, MOST_FRAMING_LINES = 4 };

typedef struct {
    const vp_search_input *input;
    const vp_channel_map *fixed;
    uint32_t available;
    int clock;
    vp_clock_stats open, gated; /* of all clock pulses, and of those within the CS being tried */
    vp_candidate best;
} search;

static unsigned busy_stretches(const vp_channel_stats *channel)
{
    return channel->busy[0] + channel->busy[1];
}

static unsigned whole_stretches(const vp_channel_stats *channel)
{
    return VP_MAX(channel->whole[0], channel->whole[1]);
}

/* Data changes within words, at one phase of the clock, and between two words it may go to
 * rest and come back. */
static double rate_as_data(const vp_clock_stats *stats, const vp_channel_stats *channel)
{
    const unsigned *at = channel->at;
    unsigned out_of_phase = VP_MIN(at[VP_AFTER_RISE] + at[VP_WHILE_HIGH], at[VP_WHILE_LOW]);
    double lone = at[VP_WHILE_LOW] + at[VP_WITH_RISE] + at[VP_AFTER_RISE] + at[VP_WHILE_HIGH];
    double purity = 1 - channel->extra_changes / (channel->changes + 1.0) -
                    (vp_is_coarse(stats) ? 0 : 8 * out_of_phase / (lone + 4));
    return channel->brief * purity;
}

/* CS and D/C change between words. One stray pulse at power-up is allowed. */
static double rate_as_framing(const vp_clock_stats *stats, const vp_channel_stats *channel)
{
    unsigned busy = busy_stretches(channel), whole = whole_stretches(channel);
    if (!channel->changes || 3 * channel->brief > busy + 2)
        return 0;
    return 4 * whole + 4 >= 3 * busy || vp_is_coarse(stats) ? whole + 1 : 0;
}

static bool clocks_only_at(const vp_channel_stats *channel, int level)
{
    return 50 * channel->clocks[!level] <= channel->clocks[level] + 50 &&
           channel->clocks[!level] < LEAST_CLOCKS + channel->busy[!level];
}

/* On a shared bus only the stretches at one level have to be whole words. */
static double rate_as_cs(const vp_clock_stats *stats, const vp_channel_stats *channel)
{
    bool whole = 4 * whole_stretches(channel) >= 3 * channel->busy[0] && channel->busy[0] >= 3;
    return whole ? whole_stretches(channel) + 1 : rate_as_framing(stats, channel);
}

/* The role's own channel, or the `most` free ones that rate highest. */
static uint32_t shortlist(const search *s, const vp_clock_stats *stats, int role, int most,
                          double (*rate)(const vp_clock_stats *, const vp_channel_stats *))
{
    uint32_t left = vp_possible_channels(s->input, s->fixed, role, s->available), chosen = 0;
    if (vp_has_role(s->fixed, role))
        return left;
    for (left &= ~((uint32_t)1 << s->clock); most > 0; most--) {
        uint32_t best = 0;
        double highest = 0;
        for (int bit = 0; bit < VP_WATCHED; bit++) {
            double rating = (left & ~chosen) >> bit & 1 ? rate(stats, &stats->of[bit]) : 0;
            if (rating > highest) {
                highest = rating;
                best = (uint32_t)1 << bit;
            }
        }
        chosen |= best;
    }
    return chosen;
}

/* Data that moves with the rising edge of a clock that rests low reads the same at either edge,
 * and so does data that moves well after the rising edge of one that rests high. */
static bool is_valid_at_fall(const vp_clock_stats *stats, const vp_channel_stats *data)
{
    unsigned late = stats->idles_high ? data->at[VP_WITH_RISE] + data->at[VP_AFTER_RISE]
                                      : data->at[VP_AFTER_RISE] + data->at[VP_WHILE_HIGH];
    unsigned others = data->at[VP_WHILE_LOW] + (stats->idles_high ? data->at[VP_WHILE_HIGH] : 0);
    return late > 4 * others && late + data->at[VP_WITH_RISE] >= 2;
}

static vp_decode_counts decode(const search *s, const vp_candidate *v)
{
    vp_wiring wiring = s->input->wiring;
    wiring.spi = v->spi;
    wiring.clock_ticks = s->open.period;
    vp_channel_map map = vp_empty_channel_map();
    for (int role = VP_ROLE_CLK; role <= VP_ROLE_CS; role++)
        map.bit[role] = v->map.bit[role];
    return vp_test_decode(s->input, &map, wiring);
}

/* The score for the CS channel; negative if it is not a CS. If it excludes clock pulses, those must
 * belong to another device: a pin that only marks frames would pass every other test. */
static double score_cs(const search *s, const vp_candidate *v, const vp_decode_counts *inside)
{
    if (!vp_has_role(&v->map, VP_ROLE_CS))
        return 0;
    const vp_channel_stats *cs = &s->open.of[v->map.bit[VP_ROLE_CS]];
    if (clocks_only_at(cs, v->spi.cs_high) &&
        cs->clocks[!v->spi.cs_high] <= cs->busy[v->spi.cs_high] / 2)
        return 1 - 0.2 / (1 + cs->busy[v->spi.cs_high]);
    vp_candidate inverse = *v;
    inverse.spi.cs_high = !v->spi.cs_high;
    vp_decode_counts outside = decode(s, &inverse);
    bool has_dc = v->spi.word_bits == 9 || (vp_has_role(&v->map, VP_ROLE_DC) &&
                                            s->gated.of[v->map.bit[VP_ROLE_DC]].whole[0] >= 3);
    bool has_picture = inside->data.count > inside->commands.count &&
                       3 * vp_command_likeness(&inside->data) <=
                           VP_MAX(vp_command_likeness(&inside->commands), VP_DRIVER_THRESHOLD);
    bool shared =
        v->is_display && has_dc && has_picture && inside->clean_ends >= 3 &&
        2 * vp_command_likeness(&outside.commands) <= vp_command_likeness(&inside->commands);
    return shared ? 0.6 : vp_has_role(s->fixed, VP_ROLE_CS) ? 0 : -1;
}

static void rate_candidate(search *s, vp_candidate v)
{
    const vp_clock_stats *stats = &s->gated;
    const vp_channel_stats *data = &stats->of[v.map.bit[VP_ROLE_MOSI]];
    bool has_dc = vp_has_role(&v.map, VP_ROLE_DC), has_cs = vp_has_role(&v.map, VP_ROLE_CS);
    bool nine = v.spi.word_bits == 9, coarse = vp_is_coarse(stats);
    vp_decode_counts counts = decode(s, &v);
    double likeness = vp_command_likeness(&counts.commands);
    double broken = (double)counts.broken / (counts.clean_ends + counts.broken + 1);

    /* Counts the bursts and transfers that end on a word boundary, unless chance explains them. */
    unsigned bursts = stats->whole_bursts[nine];
    unsigned framed = bursts >= 2 && 4 * bursts >= 3 * stats->bursts ? bursts : 0;
    if (has_cs && broken < 0.5)
        framed += counts.clean_ends;
    const vp_channel_stats *dc = has_dc ? &stats->of[v.map.bit[VP_ROLE_DC]] : NULL;
    unsigned dc_framed = dc ? dc->whole[0] : 0;
    /* An init and then one long picture change D/C only once, which is weak evidence. */
    bool starts_well =
        dc && (vp_starts_like_init(&counts.commands) || !vp_free_channels(s->input, &v.map)) &&
        dc->changes && dc->clocks_before_last_change % 8 == 0 && dc_framed == busy_stretches(dc);
    bool dc_holds = has_dc ? dc_framed >= 3 || starts_well || vp_has_role(s->fixed, VP_ROLE_DC)
                           : nine && framed >= 3 && broken < 0.2;
    bool moves = rate_as_data(stats, data) > (framed + dc_framed >= 3 ? 0 : data->brief / 2.0);
    v.bytes = counts.bytes;
    v.is_display = moves && counts.commands.count && counts.data.count &&
                   (dc_holds || likeness > VP_DRIVER_THRESHOLD);
    v.is_bus = moves && counts.bytes && (v.is_display || framed || likeness > VP_DRIVER_THRESHOLD);
    if (nine && s->input->wiring.spi.word_bits == VP_UNSET && broken > 0.3 && !coarse)
        return;
    if (has_dc && !v.is_display && !vp_has_role(s->fixed, VP_ROLE_DC))
        return;
    double cs_score = score_cs(s, &v, &counts);
    if (cs_score < 0)
        return;
    v.score = v.is_bus + cs_score + 4 * likeness - (coarse ? 1 : 2) * broken;
    if (v.is_display)
        v.score += (nine && likeness <= VP_DRIVER_THRESHOLD ? -0.1 : 0.5) +
                   0.5 * counts.data.count / counts.bytes;
    else if (nine)
        v.score -= 0.2;
    if (v.spi.falling_edge)
        v.score += coarse ? -0.05 : 0.25;
    v.score += 0.05 * log2(1 + dc_framed) + 0.01 * log2(1 + VP_MAX(rate_as_data(stats, data), 0));
    if (v.is_bus != s->best.is_bus ? v.is_bus : v.score > s->best.score)
        s->best = v;
}

static void try_word_lengths(search *s, vp_candidate v)
{
    const vp_spi_format *given_spi = &s->input->wiring.spi;
    for (v.spi.word_bits = 8; v.spi.word_bits <= 9; v.spi.word_bits++) {
        bool has_dc = vp_has_role(&v.map, VP_ROLE_DC);
        /* A D/C pin that never moves may be the unused one of a 3-wire bus. */
        bool uses_dc = has_dc && s->input->edges[v.map.bit[VP_ROLE_DC]];
        if (given_spi->word_bits == VP_UNSET ? v.spi.word_bits == 8 || !uses_dc
                                             : v.spi.word_bits == given_spi->word_bits)
            rate_candidate(s, v);
    }
}

/* Simulators and slow analyzers put changes of data on the sampling edge, so then the rising one
 * is tried too. */
static void try_edges(search *s, vp_candidate v)
{
    if (v.spi.falling_edge == VP_UNSET) {
        const vp_channel_stats *data = &s->gated.of[v.map.bit[VP_ROLE_MOSI]];
        v.spi.falling_edge = is_valid_at_fall(&s->gated, data);
        if (v.spi.falling_edge && (data->at[VP_WITH_RISE] || vp_is_coarse(&s->gated))) {
            try_word_lengths(s, v);
            v.spi.falling_edge = false;
        }
    }
    try_word_lengths(s, v);
}

/* Steps through a shortlist, and then "no channel" unless the role is fixed. False at the end. */
static bool next_choice(const search *s, int role, uint32_t *left, vp_channel_map *map)
{
    if (!*left)
        return false;
    int bit = __builtin_ctz(*left);
    *left &= vp_has_role(s->fixed, role) ? 0 : *left - 1;
    map->bit[role] = bit == VP_WATCHED ? VP_UNSET : bit;
    return true;
}

static void try_within_cs(search *s, vp_candidate v)
{
    uint32_t cs = vp_has_role(&v.map, VP_ROLE_CS) ? (uint32_t)1 << v.map.bit[VP_ROLE_CS] : 0;
    s->gated = s->open;
    if (cs && s->open.of[v.map.bit[VP_ROLE_CS]].clocks[!v.spi.cs_high])
        vp_measure_clock(s->input->rows, s->clock, (vp_gate){cs, v.spi.cs_high ? cs : 0},
                         s->input->wiring.resolution, &s->gated);
    uint32_t lines = shortlist(s, &s->open, VP_ROLE_MOSI, MOST_DATA_LINES, rate_as_data) & ~cs;
    uint32_t dcs = shortlist(s, &s->gated, VP_ROLE_DC, MOST_FRAMING_LINES, rate_as_framing) & ~cs;
    if (v.spi.word_bits == 9 && !vp_has_role(s->fixed, VP_ROLE_DC))
        dcs = 0;
    while (next_choice(s, VP_ROLE_MOSI, &lines, &v.map)) {
        v.map.bit[VP_ROLE_DC] = VP_UNSET;
        uint32_t left = (dcs & ~vp_mapped_bits(&v.map)) | (uint32_t)1 << VP_WATCHED;
        while (next_choice(s, VP_ROLE_DC, &left, &v.map))
            try_edges(s, v);
    }
}

static void try_clock(search *s)
{
    vp_measure_clock(s->input->rows, s->clock, (vp_gate){0}, s->input->wiring.resolution, &s->open);
    if (!shortlist(s, &s->open, VP_ROLE_MOSI, 1, rate_as_data))
        return;
    vp_candidate v = {*s->fixed, s->input->wiring.spi};
    v.map.bit[VP_ROLE_CLK] = s->clock;
    v.spi.lsb_first = v.spi.lsb_first == true;
    v.spi.idles_high = s->open.idles_high;
    uint32_t left = shortlist(s, &s->open, VP_ROLE_CS, MOST_FRAMING_LINES, rate_as_cs);
    for (left |= (uint32_t)1 << VP_WATCHED; next_choice(s, VP_ROLE_CS, &left, &v.map);) {
        const vp_channel_stats *cs =
            vp_has_role(&v.map, VP_ROLE_CS) ? &s->open.of[v.map.bit[VP_ROLE_CS]] : NULL;
        if (s->input->wiring.spi.cs_high == VP_UNSET)
            v.spi.cs_high = cs && clocks_only_at(cs, 1) && cs->busy[1] >= 2;
        try_within_cs(s, v);
    }
}

/* Only a pulse before all traffic counts as reset: a later one could be anything. */
static void find_reset(search *s, vp_channel_map *map)
{
    enum { MOST_CHANGES = 3 };
    uint32_t left =
        vp_possible_channels(s->input, map, VP_ROLE_RES, vp_free_channels(s->input, map));
    if (!left || vp_has_role(map, VP_ROLE_RES))
        return;
    vp_measure_clock(s->input->rows, map->bit[VP_ROLE_CLK], (vp_gate){0},
                     s->input->wiring.resolution, &s->open);
    int found = 0;
    for (; left; left &= left - 1) {
        const vp_channel_stats *channel = &s->open.of[__builtin_ctz(left)];
        if (channel->changes <= MOST_CHANGES && clocks_only_at(channel, 1) &&
            channel->clocks_before_last_change < LEAST_CLOCKS)
            map->bit[VP_ROLE_RES] = found++ ? VP_UNSET : __builtin_ctz(left);
    }
}

vp_candidate vp_find_spi(const vp_search_input *input, const vp_channel_map *map)
{
    search s = {input, map, vp_free_channels(input, map), .best = {*map, .score = -INFINITY}};
    uint32_t clocks = vp_possible_channels(input, map, VP_ROLE_CLK, s.available);
    for (s.clock = 0; s.clock < VP_WATCHED; s.clock++)
        if ((clocks >> s.clock & 1) &&
            (input->edges[s.clock] >= 2 * LEAST_CLOCKS - 1 || vp_has_role(map, VP_ROLE_CLK)))
            try_clock(&s);
    if (s.best.is_display)
        find_reset(&s, &s.best.map);
    if (!s.best.is_bus) {
        s.best.map = *map;
        s.best.score = 0;
    }
    return s.best;
}
