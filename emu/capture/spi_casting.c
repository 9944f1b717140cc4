#include "capture/spi_casting.h"

#include "base/memory.h"

enum { LEAST_CLOCKS = 8 };

static unsigned busy_stretches(const vp_relation *relation)
{
    return relation->busy[0] + relation->busy[1];
}

static unsigned empty_stretches(const vp_relation *relation)
{
    return relation->empty[0] + relation->empty[1];
}

/* Data changes within words, and hardly ever twice without a clock in between. */
static bool is_data(const vp_relation *relation)
{
    return relation->brief >= 2 && 3 * empty_stretches(relation) <= 2 * busy_stretches(relation);
}

static bool loses_pulses(const vp_clock_survey *survey)
{
    return 4 * VP_MIN(survey->brief_highs, survey->brief_lows) > survey->rises;
}

/* CS and D/C change between words. One stray pulse at power-up is forgiven. */
static bool frames_words(const vp_clock_survey *survey, const vp_relation *relation)
{
    unsigned busy = busy_stretches(relation),
             whole = VP_MAX(relation->whole[0], relation->whole[1]);
    if (!relation->changes || 3 * relation->brief > busy + 2)
        return false;
    return 4 * (whole + 1) >= 3 * busy + (busy && !whole ? 2 : 0) || loses_pulses(survey);
}

static bool clocks_only_at(const vp_relation *relation, int level)
{
    return 200 * relation->clocks[!level] <= relation->clocks[level] &&
           relation->busy[!level] <= 2 && relation->clocks[!level] < LEAST_CLOCKS;
}

static bool has_nine_bit_words(const vp_relation *relation)
{
    return relation->whole[1] > relation->whole[0];
}

static bool is_cs(const vp_relation *relation)
{
    if (clocks_only_at(relation, 0))
        return true;
    /* On a shared bus the clock also runs while it is high, but it has idle pulses too. */
    return !clocks_only_at(relation, 1) &&
           (has_nine_bit_words(relation) || 2 * relation->empty[1] > relation->busy[1] + 2) &&
           2 * relation->empty[0] <= relation->busy[0];
}

static bool is_dc(const vp_relation *relation)
{
    return !clocks_only_at(relation, 0) && !clocks_only_at(relation, 1) &&
           !has_nine_bit_words(relation);
}

static bool is_active_high_cs(const vp_relation *relation)
{
    return clocks_only_at(relation, 1) && relation->busy[1] >= 2;
}

/* Only a pulse before all traffic is taken for reset: a later one might be anything. */
static bool is_reset(const vp_relation *relation)
{
    return clocks_only_at(relation, 1) && relation->clocks_before_last_change < LEAST_CLOCKS;
}

static void pick(const vp_clock_survey *survey, bool (*fits)(const vp_relation *), int *role,
                 uint32_t *available)
{
    if (*role != VP_UNSET)
        return;
    long best = -1;
    for (int bit = 0; bit < VP_WATCHED; bit++) {
        const vp_relation *relation = &survey->of[bit];
        bool data = fits == is_data;
        if (!(*available >> bit & 1) || !fits(relation) ||
            (!data && !frames_words(survey, relation)))
            continue;
        long score =
            data ? relation->brief
                 : 4L * VP_MAX(relation->whole[0], relation->whole[1]) + busy_stretches(relation);
        if (score > best) {
            best = score;
            *role = bit;
        }
    }
    if (*role != VP_UNSET)
        *available &= ~((uint32_t)1 << *role);
}

/* The share of word boundaries that agree with this clock, less those that do not. */
static double agreement(const vp_clock_survey *survey, const vp_cast *cast)
{
    double whole = VP_MAX(survey->whole_bursts[0], survey->whole_bursts[1]), all = survey->bursts;
    for (int role = VP_ROLE_DC; role <= VP_ROLE_CS; role++) {
        if (cast->bit[role] == VP_UNSET)
            continue;
        const vp_relation *relation = &survey->of[cast->bit[role]];
        whole += VP_MAX(relation->whole[0], relation->whole[1]) + 1;
        all += busy_stretches(relation) + 1;
    }
    /* A bus with D/C is more likely a display's than one without. */
    return whole / (all + 2) + (cast->bit[VP_ROLE_DC] != VP_UNSET ? 0.25 : 0);
}

void vp_find_spi(vp_rows rows, int64_t resolution, uint32_t available, const bool *ruled_out,
                 vp_cast *cast)
{
    vp_cast best = *cast;
    double best_score = -1;
    for (int clock = 0; clock < VP_WATCHED; clock++) {
        if (cast->bit[VP_ROLE_CLK] != VP_UNSET ? clock != cast->bit[VP_ROLE_CLK]
                                               : !(available >> clock & 1))
            continue;
        vp_clock_survey survey;
        vp_survey_clock(rows, clock, resolution, &survey);
        vp_cast trial = *cast;
        uint32_t left = available & ~((uint32_t)1 << clock);
        trial.bit[VP_ROLE_CLK] = clock;
        pick(&survey, is_data, &trial.bit[VP_ROLE_MOSI], &left);
        if (survey.rises < LEAST_CLOCKS || trial.bit[VP_ROLE_MOSI] == VP_UNSET)
            continue;
        if (!ruled_out[VP_ROLE_CS])
            pick(&survey, is_cs, &trial.bit[VP_ROLE_CS], &left);
        if (!ruled_out[VP_ROLE_DC])
            pick(&survey, is_dc, &trial.bit[VP_ROLE_DC], &left);
        if (!ruled_out[VP_ROLE_CS])
            pick(&survey, is_active_high_cs, &trial.bit[VP_ROLE_CS], &left);
        if (!ruled_out[VP_ROLE_RES])
            pick(&survey, is_reset, &trial.bit[VP_ROLE_RES], &left);
        double score = agreement(&survey, &trial);
        if (score > best_score) {
            best_score = score;
            best = trial;
        }
    }
    *cast = best;
}

bool vp_spi_is_credible(vp_rows rows, int64_t resolution, const vp_cast *cast)
{
    vp_clock_survey survey;
    vp_survey_clock(rows, cast->bit[VP_ROLE_CLK], resolution, &survey);
    const vp_relation *data = &survey.of[cast->bit[VP_ROLE_MOSI]];
    if (survey.rises < LEAST_CLOCKS || !is_data(data))
        return false;
    for (int role = VP_ROLE_DC; role <= VP_ROLE_CS; role++)
        if (cast->bit[role] != VP_UNSET && survey.of[cast->bit[role]].brief > data->brief)
            return false;
    if (cast->bit[VP_ROLE_DC] == VP_UNSET || cast->bit[VP_ROLE_CS] == VP_UNSET)
        return true;
    const vp_relation *dc = &survey.of[cast->bit[VP_ROLE_DC]],
                      *cs = &survey.of[cast->bit[VP_ROLE_CS]];
    bool swapped = dc->busy[0] >= 2 && clocks_only_at(dc, 0) && is_dc(cs);
    return !swapped;
}

void vp_find_spi_format(const vp_clock_survey *survey, const vp_cast *cast, vp_spi_format *format)
{
    const vp_relation *data = &survey->of[cast->bit[VP_ROLE_MOSI]];
    const vp_relation *cs =
        cast->bit[VP_ROLE_CS] == VP_UNSET ? NULL : &survey->of[cast->bit[VP_ROLE_CS]];
    /* Data that moves with the rising edge itself reads the same at either edge. */
    if (format->falling_edge == VP_UNSET)
        format->falling_edge = data->after[1] > 4 * data->after[0] &&
                               data->after[1] > data->with_rise && !loses_pulses(survey);
    if (format->cs_high == VP_UNSET)
        format->cs_high = cs && is_active_high_cs(cs);
    if (format->lsb_first == VP_UNSET)
        format->lsb_first = false;
    if (format->word_bits == VP_UNSET) {
        bool nine = cs && busy_stretches(cs) ? has_nine_bit_words(cs)
                    : survey->bursts         ? survey->whole_bursts[1] > survey->whole_bursts[0]
                                             : survey->rises % 9 == 0 && survey->rises % 8 != 0;
        format->word_bits = nine && cast->bit[VP_ROLE_DC] == VP_UNSET ? 9 : 8;
    }
}
