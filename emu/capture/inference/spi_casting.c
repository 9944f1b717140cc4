/* The wires and the format of an SPI bus. How the channels move against each possible clock leaves
 * a few candidates for each role; then every combination of them is tried. */
#include "capture/inference/trial.h"

#include "base/memory.h"

#include <math.h>

enum { LEAST_CLOCKS = 8, MOST_DATA_LINES = 2, MOST_FRAMING_LINES = 4 };

typedef struct {
    const vp_evidence *evidence;
    const vp_cast *fixed;
    uint32_t available;
    int clock;
    vp_clock_survey open, gated; /* of all clock pulses, and of those within the CS being tried */
    vp_verdict best;
} search;

static unsigned busy_stretches(const vp_relation *relation)
{
    return relation->busy[0] + relation->busy[1];
}

static unsigned whole_stretches(const vp_relation *relation)
{
    return VP_MAX(relation->whole[0], relation->whole[1]);
}

/* Data changes within words, at one phase of the clock, and between two words it may go to
 * rest and come back. */
static double rate_as_data(const vp_clock_survey *survey, const vp_relation *relation)
{
    const unsigned *at = relation->at;
    unsigned out_of_phase = VP_MIN(at[VP_AFTER_RISE] + at[VP_WHILE_HIGH], at[VP_WHILE_LOW]);
    double lone = at[VP_WHILE_LOW] + at[VP_WITH_RISE] + at[VP_AFTER_RISE] + at[VP_WHILE_HIGH];
    double purity = 1 - relation->wild / (relation->changes + 1.0) -
                    (vp_is_coarse(survey) ? 0 : 8 * out_of_phase / (lone + 4));
    return relation->brief * purity;
}

/* CS and D/C change between words. One stray pulse at power-up is forgiven. */
static double rate_as_framing(const vp_clock_survey *survey, const vp_relation *relation)
{
    unsigned busy = busy_stretches(relation), whole = whole_stretches(relation);
    if (!relation->changes || 3 * relation->brief > busy + 2)
        return 0;
    return 4 * whole + 4 >= 3 * busy || vp_is_coarse(survey) ? whole + 1 : 0;
}

static bool clocks_only_at(const vp_relation *relation, int level)
{
    return 50 * relation->clocks[!level] <= relation->clocks[level] + 50 &&
           relation->clocks[!level] < LEAST_CLOCKS + relation->busy[!level];
}

/* On a shared bus only the stretches at one level have to be whole words. */
static double rate_as_cs(const vp_clock_survey *survey, const vp_relation *relation)
{
    bool whole = 4 * whole_stretches(relation) >= 3 * relation->busy[0] && relation->busy[0] >= 3;
    return whole ? whole_stretches(relation) + 1 : rate_as_framing(survey, relation);
}

/* The role's own channel, or the `most` free ones that rate highest. */
static uint32_t shortlist(const search *s, const vp_clock_survey *survey, int role, int most,
                          double (*rate)(const vp_clock_survey *, const vp_relation *))
{
    uint32_t left = vp_candidates(s->evidence, s->fixed, role, s->available), chosen = 0;
    if (vp_cast_has(s->fixed, role))
        return left;
    for (left &= ~((uint32_t)1 << s->clock); most > 0; most--) {
        uint32_t best = 0;
        double highest = 0;
        for (int bit = 0; bit < VP_WATCHED; bit++) {
            double rating = (left & ~chosen) >> bit & 1 ? rate(survey, &survey->of[bit]) : 0;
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
static bool is_valid_at_fall(const vp_clock_survey *survey, const vp_relation *data)
{
    unsigned late = survey->idles_high ? data->at[VP_WITH_RISE] + data->at[VP_AFTER_RISE]
                                       : data->at[VP_AFTER_RISE] + data->at[VP_WHILE_HIGH];
    unsigned others = data->at[VP_WHILE_LOW] + (survey->idles_high ? data->at[VP_WHILE_HIGH] : 0);
    return late > 4 * others && late + data->at[VP_WITH_RISE] >= 2;
}

static vp_trial decode(const search *s, const vp_verdict *v)
{
    vp_wiring wiring = s->evidence->wiring;
    wiring.spi = v->spi;
    wiring.clock_ticks = s->open.period;
    vp_cast cast = vp_empty_cast();
    for (int role = VP_ROLE_CLK; role <= VP_ROLE_CS; role++)
        cast.bit[role] = v->cast.bit[role];
    return vp_try_cast(s->evidence, &cast, wiring);
}

/* What a CS is worth; less than 0 if it is none. One that shuts clock pulses out has to prove that
 * they are another device's: a pin that only marks frames would pass every other test. */
static double worth_of_cs(const search *s, const vp_verdict *v, const vp_trial *inside)
{
    if (!vp_cast_has(&v->cast, VP_ROLE_CS))
        return 0;
    const vp_relation *cs = &s->open.of[v->cast.bit[VP_ROLE_CS]];
    if (clocks_only_at(cs, v->spi.cs_high) &&
        cs->clocks[!v->spi.cs_high] <= cs->busy[v->spi.cs_high] / 2)
        return 1 - 0.2 / (1 + cs->busy[v->spi.cs_high]);
    vp_verdict inverse = *v;
    inverse.spi.cs_high = !v->spi.cs_high;
    vp_trial outside = decode(s, &inverse);
    bool has_dc = v->spi.word_bits == 9 || (vp_cast_has(&v->cast, VP_ROLE_DC) &&
                                            s->gated.of[v->cast.bit[VP_ROLE_DC]].whole[0] >= 3);
    bool has_picture = inside->data.count > inside->commands.count &&
                       3 * vp_command_likeness(&inside->data) <=
                           VP_MAX(vp_command_likeness(&inside->commands), VP_LIKE_A_DRIVER);
    bool shared =
        v->is_display && has_dc && has_picture && inside->clean_ends >= 3 &&
        2 * vp_command_likeness(&outside.commands) <= vp_command_likeness(&inside->commands);
    return shared ? 0.6 : vp_cast_has(s->fixed, VP_ROLE_CS) ? 0 : -1;
}

static void judge(search *s, vp_verdict v)
{
    const vp_clock_survey *survey = &s->gated;
    const vp_relation *data = &survey->of[v.cast.bit[VP_ROLE_MOSI]];
    bool has_dc = vp_cast_has(&v.cast, VP_ROLE_DC), has_cs = vp_cast_has(&v.cast, VP_ROLE_CS);
    bool nine = v.spi.word_bits == 9, coarse = vp_is_coarse(survey);
    vp_trial trial = decode(s, &v);
    double likeness = vp_command_likeness(&trial.commands);
    double broken = (double)trial.broken / (trial.clean_ends + trial.broken + 1);

    /* How many times something has fallen on the border of a word, less chance. */
    unsigned bursts = survey->whole_bursts[nine];
    unsigned framed = bursts >= 2 && 4 * bursts >= 3 * survey->bursts ? bursts : 0;
    if (has_cs && broken < 0.5)
        framed += trial.clean_ends;
    const vp_relation *dc = has_dc ? &survey->of[v.cast.bit[VP_ROLE_DC]] : NULL;
    unsigned dc_framed = dc ? dc->whole[0] : 0;
    /* A set-up and then one long picture move D/C only once, which does not prove much. */
    bool opens_well =
        dc &&
        (vp_opens_like_a_driver(&trial.commands) || !vp_free_channels(s->evidence, &v.cast)) &&
        dc->changes && dc->clocks_before_last_change % 8 == 0 && dc_framed == busy_stretches(dc);
    bool dc_holds = has_dc ? dc_framed >= 3 || opens_well || vp_cast_has(s->fixed, VP_ROLE_DC)
                           : nine && framed >= 3 && broken < 0.2;
    bool moves = rate_as_data(survey, data) > (framed + dc_framed >= 3 ? 0 : data->brief / 2.0);
    v.bytes = trial.bytes;
    v.is_display = moves && trial.commands.count && trial.data.count &&
                   (dc_holds || likeness > VP_LIKE_A_DRIVER);
    v.is_bus = moves && trial.bytes && (v.is_display || framed || likeness > VP_LIKE_A_DRIVER);
    if (nine && s->evidence->wiring.spi.word_bits == VP_UNSET && broken > 0.3 && !coarse)
        return;
    if (has_dc && !v.is_display && !vp_cast_has(s->fixed, VP_ROLE_DC))
        return;
    double cs_worth = worth_of_cs(s, &v, &trial);
    if (cs_worth < 0)
        return;
    v.score = v.is_bus + cs_worth + 4 * likeness - (coarse ? 1 : 2) * broken;
    if (v.is_display)
        v.score += (nine && likeness <= VP_LIKE_A_DRIVER ? -0.1 : 0.5) +
                   0.5 * trial.data.count / trial.bytes;
    else if (nine)
        v.score -= 0.2;
    if (v.spi.falling_edge)
        v.score += coarse ? -0.05 : 0.25;
    v.score += 0.05 * log2(1 + dc_framed) + 0.01 * log2(1 + VP_MAX(rate_as_data(survey, data), 0));
    if (v.is_bus != s->best.is_bus ? v.is_bus : v.score > s->best.score)
        s->best = v;
}

static void try_word_lengths(search *s, vp_verdict v)
{
    const vp_spi_format *told = &s->evidence->wiring.spi;
    for (v.spi.word_bits = 8; v.spi.word_bits <= 9; v.spi.word_bits++) {
        bool has_dc = vp_cast_has(&v.cast, VP_ROLE_DC);
        /* A D/C pin that never moves may be the unused one of a 3-wire bus. */
        bool uses_dc = has_dc && s->evidence->edges[v.cast.bit[VP_ROLE_DC]];
        if (told->word_bits == VP_UNSET ? v.spi.word_bits == 8 || !uses_dc
                                        : v.spi.word_bits == told->word_bits)
            judge(s, v);
    }
}

/* Simulators and slow analyzers put changes of data on the sampling edge, so then the rising one
 * is tried too. */
static void try_edges(search *s, vp_verdict v)
{
    if (v.spi.falling_edge == VP_UNSET) {
        const vp_relation *data = &s->gated.of[v.cast.bit[VP_ROLE_MOSI]];
        v.spi.falling_edge = is_valid_at_fall(&s->gated, data);
        if (v.spi.falling_edge && (data->at[VP_WITH_RISE] || vp_is_coarse(&s->gated))) {
            try_word_lengths(s, v);
            v.spi.falling_edge = false;
        }
    }
    try_word_lengths(s, v);
}

/* The channels of a shortlist and then, unless the role is fixed, none. False after the last. */
static bool next_choice(const search *s, int role, uint32_t *left, vp_cast *cast)
{
    if (!*left)
        return false;
    int bit = __builtin_ctz(*left);
    *left &= vp_cast_has(s->fixed, role) ? 0 : *left - 1;
    cast->bit[role] = bit == VP_WATCHED ? VP_UNSET : bit;
    return true;
}

static void try_within_cs(search *s, vp_verdict v)
{
    uint32_t cs = vp_cast_has(&v.cast, VP_ROLE_CS) ? (uint32_t)1 << v.cast.bit[VP_ROLE_CS] : 0;
    s->gated = s->open;
    if (cs && s->open.of[v.cast.bit[VP_ROLE_CS]].clocks[!v.spi.cs_high])
        vp_survey_clock(s->evidence->rows, s->clock, (vp_gate){cs, v.spi.cs_high ? cs : 0},
                        s->evidence->wiring.resolution, &s->gated);
    uint32_t lines = shortlist(s, &s->open, VP_ROLE_MOSI, MOST_DATA_LINES, rate_as_data) & ~cs;
    uint32_t dcs = shortlist(s, &s->gated, VP_ROLE_DC, MOST_FRAMING_LINES, rate_as_framing) & ~cs;
    if (v.spi.word_bits == 9 && !vp_cast_has(s->fixed, VP_ROLE_DC))
        dcs = 0;
    while (next_choice(s, VP_ROLE_MOSI, &lines, &v.cast)) {
        v.cast.bit[VP_ROLE_DC] = VP_UNSET;
        uint32_t left = (dcs & ~vp_cast_bits(&v.cast)) | (uint32_t)1 << VP_WATCHED;
        while (next_choice(s, VP_ROLE_DC, &left, &v.cast))
            try_edges(s, v);
    }
}

static void try_clock(search *s)
{
    vp_survey_clock(s->evidence->rows, s->clock, (vp_gate){0}, s->evidence->wiring.resolution,
                    &s->open);
    if (!shortlist(s, &s->open, VP_ROLE_MOSI, 1, rate_as_data))
        return;
    vp_verdict v = {*s->fixed, s->evidence->wiring.spi};
    v.cast.bit[VP_ROLE_CLK] = s->clock;
    v.spi.lsb_first = v.spi.lsb_first == true;
    v.spi.idles_high = s->open.idles_high;
    uint32_t left = shortlist(s, &s->open, VP_ROLE_CS, MOST_FRAMING_LINES, rate_as_cs);
    for (left |= (uint32_t)1 << VP_WATCHED; next_choice(s, VP_ROLE_CS, &left, &v.cast);) {
        const vp_relation *cs =
            vp_cast_has(&v.cast, VP_ROLE_CS) ? &s->open.of[v.cast.bit[VP_ROLE_CS]] : NULL;
        if (s->evidence->wiring.spi.cs_high == VP_UNSET)
            v.spi.cs_high = cs && clocks_only_at(cs, 1) && cs->busy[1] >= 2;
        try_within_cs(s, v);
    }
}

/* Only a pulse before all traffic is taken for reset: a later one might be anything. */
static void find_reset(search *s, vp_cast *cast)
{
    enum { MOST_CHANGES = 3 };
    uint32_t left =
        vp_candidates(s->evidence, cast, VP_ROLE_RES, vp_free_channels(s->evidence, cast));
    if (!left || vp_cast_has(cast, VP_ROLE_RES))
        return;
    vp_survey_clock(s->evidence->rows, cast->bit[VP_ROLE_CLK], (vp_gate){0},
                    s->evidence->wiring.resolution, &s->open);
    int found = 0;
    for (; left; left &= left - 1) {
        const vp_relation *relation = &s->open.of[__builtin_ctz(left)];
        if (relation->changes <= MOST_CHANGES && clocks_only_at(relation, 1) &&
            relation->clocks_before_last_change < LEAST_CLOCKS)
            cast->bit[VP_ROLE_RES] = found++ ? VP_UNSET : __builtin_ctz(left);
    }
}

vp_verdict vp_find_spi(const vp_evidence *evidence, const vp_cast *cast)
{
    search s = {evidence, cast, vp_free_channels(evidence, cast),
                .best = {*cast, .score = -INFINITY}};
    uint32_t clocks = vp_candidates(evidence, cast, VP_ROLE_CLK, s.available);
    for (s.clock = 0; s.clock < VP_WATCHED; s.clock++)
        if ((clocks >> s.clock & 1) &&
            (evidence->edges[s.clock] >= 2 * LEAST_CLOCKS - 1 || vp_cast_has(cast, VP_ROLE_CLK)))
            try_clock(&s);
    if (s.best.is_display)
        find_reset(&s, &s.best.cast);
    if (!s.best.is_bus) {
        s.best.cast = *cast;
        s.best.score = 0;
    }
    return s.best;
}
