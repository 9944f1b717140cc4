/* The MCU's time. Nothing ticks: a peripheral sets an alarm for the next thing that it will do. */
#ifndef TIMELINE_H
#define TIMELINE_H

#include "vpanel_types.h"

typedef int64_t picoseconds;

#define NANOSECOND ((picoseconds)1000)
#define MICROSECOND (1000 * NANOSECOND)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)
#define NEVER INT64_MAX

typedef struct timed_alarm {
    void (*ring)(void *context);
    void *context;
    bool ignores_clock; /* it keeps its time when the core's clock changes */
    bool is_set;
    picoseconds due;
    struct timed_alarm *next;
} timed_alarm;

extern struct timeline {
    picoseconds now;
    picoseconds attention; /* from then on, the CPU loop looks up before it runs a block */
    picoseconds cycle;     /* of the core's clock */
    timed_alarm *first;
    unsigned rung; /* counts alarms */
} timeline;

/* Counts cycles from 0 again. Time goes on. */
void timeline_reset(void);

void timeline_set_clock(uint32_t hertz);
int64_t timeline_cycles(void);

void alarm_set(timed_alarm *alarm, picoseconds delay);
void alarm_set_in_cycles(timed_alarm *alarm, uint64_t cycles);
void alarm_cancel(timed_alarm *alarm);

/* Rings the alarms that are due. While one rings, `now` is its own time. */
void timeline_ring(void);

/* Moves on to `time`, or to the next alarm if that comes first, and rings it. */
void timeline_skip(picoseconds time);

static inline picoseconds timeline_next(void)
{
    return timeline.first ? timeline.first->due : NEVER;
}

static inline void timeline_call_attention(void)
{
    timeline.attention = 0;
}

static inline vp_time timeline_nanoseconds(void)
{
    return timeline.now / NANOSECOND;
}

#endif
