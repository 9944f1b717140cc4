#include "capture/survey.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { BRIEF_CLOCKS = 5, PAUSE_PERIODS = 3, PERIOD_SAMPLES = 255, TRIAL_ROWS = 1 << 16 };

static uint32_t edges_at(vp_rows rows, size_t i)
{
    return rows.bits[i] & VP_QUIET_ROW ? 0 : (rows.bits[i] ^ rows.bits[i - 1]) & ~VP_QUIET_ROW;
}

void vp_count_edges(vp_rows rows, unsigned edges[VP_WATCHED])
{
    memset(edges, 0, VP_WATCHED * sizeof *edges);
    for (size_t i = 1; i < rows.count; i++)
        for (uint32_t moved = edges_at(rows, i); moved; moved &= moved - 1)
            edges[__builtin_ctz(moved)]++;
}

int64_t vp_shortest_step(vp_rows rows)
{
    int64_t shortest = 0;
    for (size_t i = 1; i < rows.count; i++) {
        int64_t step = rows.ticks[i] - rows.ticks[i - 1];
        if (step > 0 && (!shortest || step < shortest))
            shortest = step;
    }
    return VP_MAX(shortest, 1);
}

static int compare_ticks(const void *a, const void *b)
{
    int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

static int64_t median_period(vp_rows rows, uint32_t clock)
{
    int64_t periods[PERIOD_SAMPLES], last = 0;
    size_t count = 0;
    bool seen = false;
    for (size_t i = 1; i < rows.count && count < PERIOD_SAMPLES; i++) {
        if (!(edges_at(rows, i) & rows.bits[i] & clock))
            continue;
        if (seen)
            periods[count++] = rows.ticks[i] - last;
        last = rows.ticks[i];
        seen = true;
    }
    qsort(periods, count, sizeof *periods, compare_ticks);
    return count ? periods[count / 2] : 0;
}

static void end_stretch(vp_relation *relation, int level, unsigned clocks, bool complete)
{
    relation->clocks[level] += clocks;
    if (!complete)
        return;
    (clocks ? relation->busy : relation->empty)[level]++;
    relation->brief += clocks && clocks <= BRIEF_CLOCKS;
    relation->whole[0] += clocks && clocks % 8 == 0;
    relation->whole[1] += clocks && clocks % 9 == 0;
}

void vp_survey_clock(vp_rows rows, int clock, int64_t resolution, vp_clock_survey *survey)
{
    uint32_t mask = (uint32_t)1 << clock;
    *survey = (vp_clock_survey){.period = median_period(rows, mask)};
    unsigned since[VP_WATCHED] = {0}, burst_start = 0;
    int64_t last_edge = rows.count ? rows.ticks[0] : 0, last_rise = last_edge;
    for (size_t i = 1; i < rows.count; i++) {
        uint32_t moved = edges_at(rows, i), bits = rows.bits[i];
        int64_t tick = rows.ticks[i];
        bool high = bits & mask;
        if (moved & mask) {
            *(high ? &survey->brief_lows : &survey->brief_highs) +=
                tick - last_edge <= resolution + resolution / 2;
            last_edge = tick;
        }
        for (uint32_t others = moved & ~mask; others; others &= others - 1) {
            int bit = __builtin_ctz(others);
            vp_relation *relation = &survey->of[bit];
            end_stretch(relation, !(bits >> bit & 1), survey->rises - since[bit],
                        relation->changes++);
            since[bit] = relation->clocks_before_last_change = survey->rises;
            relation->after[high] += tick - last_edge < survey->period;
            relation->with_rise += high && tick == last_edge;
        }
        if (!(moved & bits & mask))
            continue;
        if (survey->rises && (tick - last_rise) / PAUSE_PERIODS > survey->period) {
            survey->bursts++;
            survey->whole_bursts[0] += (survey->rises - burst_start) % 8 == 0;
            survey->whole_bursts[1] += (survey->rises - burst_start) % 9 == 0;
            burst_start = survey->rises;
        }
        survey->rises++;
        last_rise = tick;
    }
    for (int bit = 0; rows.count && bit < VP_WATCHED; bit++)
        end_stretch(&survey->of[bit], (int)(rows.bits[rows.count - 1] >> bit & 1),
                    survey->rises - since[bit], false);
}

typedef struct {
    unsigned transfers, bytes, flaws, display_transfers;
} i2c_tally;

static bool tally_i2c(void *context, const vp_event *event, vp_error *error)
{
    i2c_tally *tally = context;
    tally->flaws += event->kind == VP_EVENT_FLAW && event->flaw == VP_FLAW_LOST_BITS;
    /* A chip select, read as SDA, gives nothing but zeros. */
    if (vp_event_is_i2c(event) && event->address) {
        tally->transfers += !event->continues;
        tally->bytes += (unsigned)event->count + 1;
        tally->display_transfers +=
            event->address >= 0x3C && event->address <= 0x3F && event->count;
    }
    return true;
}

unsigned vp_try_i2c(vp_rows rows, const vp_wiring *wiring, int scl, int sda, bool *has_display)
{
    size_t first = 1;
    while (first < rows.count && !(edges_at(rows, first) >> sda & 1))
        first++;
    first--;
    rows = (vp_rows){rows.ticks + first, rows.bits + first, VP_MIN(rows.count - first, TRIAL_ROWS)};

    vp_cast cast = vp_empty_cast();
    cast.bit[VP_ROLE_SCL] = scl;
    cast.bit[VP_ROLE_SDA] = sda;
    vp_wiring trial = {.has = {[VP_ROLE_SCL] = true, [VP_ROLE_SDA] = true},
                       .tick_ns = wiring->tick_ns,
                       .resolution = wiring->resolution};
    i2c_tally tally = {0};
    vp_wires wires;
    vp_wires_start(&wires, &trial, (vp_sink){&tally, tally_i2c}, NULL);
    vp_feed_rows(&wires, &cast, rows);
    vp_wires_finish(&wires, 0);

    /* Most clock pulses have to be part of whole transfers. */
    unsigned rises = 0;
    for (size_t i = 1; i < rows.count; i++)
        rises += (edges_at(rows, i) & rows.bits[i]) >> scl & 1;
    bool sound = tally.transfers > 2 * tally.flaws && 9 * tally.bytes > rises / 2;
    *has_display = tally.transfers > tally.flaws && 2 * tally.display_transfers > tally.flaws;
    return sound || *has_display ? tally.bytes + (*has_display ? TRIAL_ROWS : 0) : 0;
}

bool vp_looks_like_fr(vp_rows rows, int bit, double tick_ns)
{
    unsigned pulses = 0, fitting = 0;
    int64_t rise = 0, fall = 0;
    for (size_t i = 1; i < rows.count; i++) {
        if (!(edges_at(rows, i) >> bit & 1))
            continue;
        if (!(rows.bits[i] >> bit & 1)) {
            fall = rows.ticks[i];
            continue;
        }
        double period = (double)(rows.ticks[i] - rise), share = (double)(fall - rise);
        fitting += pulses++ && period * tick_ns > 5e6 && period * tick_ns < 20e6 &&
                   share > 0.22 * period && share < 0.27 * period;
        rise = rows.ticks[i];
    }
    return fitting >= 2 && fitting >= pulses * 3 / 4;
}
