#include "capture/inference/signal_stats.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { BRIEF_CLOCKS = 5, PAUSE_PERIODS = 3, PERIOD_SAMPLES = 255 };

void vp_count_edges(vp_rows rows, unsigned edges[VP_WATCHED])
{
    memset(edges, 0, VP_WATCHED * sizeof *edges);
    for (size_t i = 1; i < rows.count; i++)
        for (uint32_t moved = vp_edges_at(rows, i); moved; moved &= moved - 1)
            edges[__builtin_ctz(moved)]++;
}

int64_t vp_common_step(vp_rows rows)
{
    /* Times are rounded, so only short steps show whether they are multiples. */
    enum { SHORT_STEP = 4, SLACK = 8 };
    int64_t common = 0;
    for (size_t i = 1; i < rows.count; i++) {
        int64_t step = rows.ticks[i] - rows.ticks[i - 1];
        if (step > 0 && (!common || step < common))
            common = step;
    }
    for (size_t i = 1; common && i < rows.count; i++) {
        int64_t step = rows.ticks[i] - rows.ticks[i - 1];
        if (step / SHORT_STEP > common)
            continue;
        int64_t rest = VP_MIN(step % common, common - step % common);
        if (rest > common / SLACK + 1)
            common = rest;
    }
    return VP_MAX(common, 1);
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
        if (!(vp_edges_at(rows, i) & rows.bits[i] & clock))
            continue;
        if (seen)
            periods[count++] = rows.ticks[i] - last;
        last = rows.ticks[i];
        seen = true;
    }
    qsort(periods, count, sizeof *periods, compare_ticks);
    return count ? periods[count / 2] : 0;
}

static void end_stretch(vp_channel_stats *channel, int level, unsigned clocks, bool complete)
{
    channel->clocks[level] += clocks;
    if (!complete)
        return;
    channel->busy[level] += clocks > 0;
    channel->brief += clocks && clocks <= BRIEF_CLOCKS;
    channel->whole[0] += clocks && clocks % 8 == 0;
    channel->whole[1] += clocks && clocks % 9 == 0;
}

typedef struct {
    vp_clock_stats *stats;
    int64_t last_edge, last_rise;
    unsigned burst_start;
    unsigned since[VP_WATCHED]; /* the clocks at each channel's last change */
    vp_phase phase[VP_WATCHED]; /* of that change */
    int64_t changed[VP_WATCHED];
    uint32_t once, twice; /* the channels that have changed so often since the last clock */
} walk;

static void note_change(walk *w, int bit, uint32_t bits, bool clock_high, int64_t tick)
{
    vp_clock_stats *stats = w->stats;
    vp_channel_stats *channel = &stats->of[bit];
    uint32_t mask = (uint32_t)1 << bit;
    end_stretch(channel, !(bits & mask), stats->rises - w->since[bit], channel->changes++);
    w->since[bit] = channel->clocks_before_last_change = stats->rises;
    w->phase[bit] = !clock_high                                ? VP_WHILE_LOW
                    : tick == w->last_edge                     ? VP_WITH_RISE
                    : tick - w->last_edge <= stats->period / 6 ? VP_AFTER_RISE
                                                               : VP_WHILE_HIGH;
    w->changed[bit] = tick;
    channel->extra_changes += (w->twice & mask) && stats->rises;
    w->twice |= w->once & mask;
    w->once |= mask;
}

/* Data that is driven by the falling edge may reach the analyzer a little before it. */
static void note_fall(walk *w, int64_t tick)
{
    for (uint32_t left = w->once; left; left &= left - 1) {
        int bit = __builtin_ctz(left);
        if (w->phase[bit] == VP_WHILE_HIGH && tick - w->changed[bit] <= w->stats->period / 6)
            w->phase[bit] = VP_WHILE_LOW;
    }
}

static void note_rise(walk *w, int64_t tick)
{
    vp_clock_stats *stats = w->stats;
    int64_t gap = tick - w->last_rise;
    bool within_burst = stats->rises && gap - stats->period <= stats->period / 4;
    for (uint32_t lone = within_burst ? w->once & ~w->twice : 0; lone; lone &= lone - 1)
        stats->of[__builtin_ctz(lone)].at[w->phase[__builtin_ctz(lone)]]++;
    if (stats->rises && gap / PAUSE_PERIODS > stats->period) {
        stats->bursts++;
        stats->whole_bursts[0] += (stats->rises - w->burst_start) % 8 == 0;
        stats->whole_bursts[1] += (stats->rises - w->burst_start) % 9 == 0;
        w->burst_start = stats->rises;
    }
    stats->rises++;
    w->last_rise = tick;
    w->once = w->twice = 0;
}

void vp_measure_clock(vp_rows rows, int clock, vp_gate gate, int64_t resolution,
                      vp_clock_stats *stats)
{
    uint32_t mask = (uint32_t)1 << clock;
    *stats = (vp_clock_stats){.period = median_period(rows, mask)};
    if (!rows.count)
        return;
    walk w = {stats, rows.ticks[0], rows.ticks[0]};
    int high_rests = rows.bits[rows.count - 1] & rows.bits[0] & mask ? 1 : 0;
    for (size_t i = 1; i < rows.count; i++) {
        uint32_t moved = vp_edges_at(rows, i), bits = rows.bits[i];
        int64_t tick = rows.ticks[i], width = tick - w.last_edge;
        bool high = bits & mask, clocked = (bits & gate.mask) == gate.level;
        if (moved & mask) {
            stats->brief[!high] += clocked && width <= resolution + resolution / 2;
            stats->narrow[!high] += clocked && width <= stats->period / 8;
            high_rests += width <= stats->period ? 0 : high ? -1 : 1;
            w.last_edge = tick;
        }
        for (uint32_t others = moved & ~mask; others; others &= others - 1)
            note_change(&w, __builtin_ctz(others), bits, high, tick);
        if ((moved & mask) && high && clocked)
            note_rise(&w, tick);
        else if ((moved & mask) && !high)
            note_fall(&w, tick);
    }
    stats->idles_high = high_rests > 0;
    for (int bit = 0; bit < VP_WATCHED; bit++)
        end_stretch(&stats->of[bit], (int)(rows.bits[rows.count - 1] >> bit & 1),
                    stats->rises - w.since[bit], false);
}

bool vp_is_oscillator(vp_rows rows, int bit)
{
    int64_t period = median_period(rows, (uint32_t)1 << bit), last = rows.ticks[0];
    for (size_t i = 1; i < rows.count; i++) {
        if ((rows.ticks[i] - last) / PAUSE_PERIODS > period)
            return false;
        if (vp_edges_at(rows, i) >> bit & 1)
            last = rows.ticks[i];
    }
    return true;
}

bool vp_looks_like_fr(vp_rows rows, int bit, double tick_ns)
{
    unsigned pulses = 0, fitting = 0;
    int64_t rise = 0, fall = 0;
    for (size_t i = 1; i < rows.count; i++) {
        if (!(vp_edges_at(rows, i) >> bit & 1))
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
