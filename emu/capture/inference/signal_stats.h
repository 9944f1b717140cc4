/* Statistics on part of a capture: when each channel changes, relative to a clock. */
#ifndef VP_SIGNAL_STATS_H
#define VP_SIGNAL_STATS_H

#include "capture/rows.h"

typedef enum { VP_WHILE_LOW, VP_WITH_RISE, VP_AFTER_RISE, VP_WHILE_HIGH, VP_PHASES } vp_phase;

/* A stretch is the time between two changes of a channel, measured in the clock's rising edges. */
typedef struct {
    unsigned changes;
    unsigned clocks[2];     /* at each of its levels */
    unsigned busy[2];       /* stretches with clocks, by level */
    unsigned extra_changes; /* changes beyond the second between two clocks */
    unsigned brief;         /* stretches shorter than a word: typical of a data line */
    unsigned whole[2];      /* stretches of whole 8-bit and 9-bit words: typical of CS and D/C */
    unsigned at[VP_PHASES]; /* lone changes between two clocks of a burst */
    unsigned clocks_before_last_change;
} vp_channel_stats;

typedef struct {
    unsigned rises;
    int64_t period; /* the median, in ticks */
    unsigned bursts, whole_bursts[2];
    unsigned brief[2];  /* lows and highs of one sample */
    unsigned narrow[2]; /* of an eighth of the period or less */
    bool idles_high;
    vp_channel_stats of[VP_WATCHED];
} vp_clock_stats;

/* Only rows with `(bits & mask) == level` count as clocked. */
typedef struct {
    uint32_t mask, level;
} vp_gate;

static inline uint32_t vp_edges_at(vp_rows rows, size_t i)
{
    return rows.bits[i] & VP_QUIET_ROW ? 0 : (rows.bits[i] ^ rows.bits[i - 1]) & ~VP_QUIET_ROW;
}

void vp_count_edges(vp_rows rows, unsigned edges[VP_WATCHED]);

/* The step that the times are multiples of: the sample period, where the file does not state it. */
int64_t vp_common_step(vp_rows rows);

void vp_measure_clock(vp_rows rows, int clock, vp_gate gate, int64_t resolution,
                      vp_clock_stats *stats);

/* The clock's highs and lows are both about one sample long, so that pulses may be lost. */
static inline bool vp_is_coarse(const vp_clock_stats *stats)
{
    return 4 * stats->brief[0] > stats->rises && 4 * stats->brief[1] > stats->rises;
}

/* Whether a channel pulses without any pause, like an oscillator or PWM and unlike a bus. */
bool vp_is_oscillator(vp_rows rows, int bit);

/* Whether a channel has the steady pulses of an FR output. */
bool vp_looks_like_fr(vp_rows rows, int bit, double tick_ns);

#endif
