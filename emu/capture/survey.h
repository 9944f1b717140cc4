/* Measurements on the first changes of a capture: how each channel moves against a clock. */
#ifndef VP_SURVEY_H
#define VP_SURVEY_H

#include "capture/rows.h"

/* A stretch is the time between two changes of a channel, measured in the clock's rising edges. */
typedef struct {
    unsigned changes;
    unsigned clocks[2]; /* at each of its levels */
    unsigned busy[2];   /* stretches with clocks, by level */
    unsigned empty[2];  /* stretches without */
    unsigned brief;     /* stretches shorter than a word: the mark of a data line */
    unsigned whole[2];  /* stretches of whole 8-bit and 9-bit words: the mark of CS and D/C */
    unsigned after[2];  /* changes within a burst that follow a falling and a rising edge */
    unsigned with_rise; /* of the latter, those at the very time of the edge */
    unsigned clocks_before_last_change;
} vp_relation;

typedef struct {
    unsigned rises;
    int64_t period; /* the median, in ticks */
    unsigned bursts, whole_bursts[2];
    unsigned brief_highs, brief_lows; /* one sample long */
    vp_relation of[VP_WATCHED];
} vp_clock_survey;

void vp_count_edges(vp_rows rows, unsigned edges[VP_WATCHED]);

/* The shortest time between two rows: the sample period, where the file does not state it. */
int64_t vp_shortest_step(vp_rows rows);

void vp_survey_clock(vp_rows rows, int clock, int64_t resolution, vp_clock_survey *survey);

/* How well two channels read as I2C: 0 for not at all; more for more, and for a display. */
unsigned vp_try_i2c(vp_rows rows, const vp_wiring *wiring, int scl, int sda, bool *has_display);

/* Whether a channel has the steady pulses of an FR output. */
bool vp_looks_like_fr(vp_rows rows, int bit, double tick_ns);

#endif
