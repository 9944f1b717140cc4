#include "timeline.h"

#include "base/memory.h"

/* A later alarm rings after this time, and its owner sets it again. */
#define LONGEST_DELAY (60 * SECOND)

struct timeline timeline = {.cycle = 1};

/* When the clock last changed. */
static picoseconds base_time;
static int64_t base_cycles;

void alarm_cancel(timed_alarm *alarm)
{
    if (!alarm->is_set)
        return;
    timed_alarm **link = &timeline.first;
    while (*link != alarm)
        link = &(*link)->next;
    *link = alarm->next;
    alarm->is_set = false;
}

void alarm_set(timed_alarm *alarm, picoseconds delay)
{
    alarm_cancel(alarm);
    alarm->due = timeline.now + VP_MIN(VP_MAX(delay, 1), LONGEST_DELAY);
    timed_alarm **link = &timeline.first;
    while (*link && (*link)->due <= alarm->due)
        link = &(*link)->next;
    alarm->next = *link;
    alarm->is_set = true;
    *link = alarm;
    timeline.attention = VP_MIN(timeline.attention, alarm->due);
}

void alarm_set_in_cycles(timed_alarm *alarm, uint64_t cycles)
{
    uint64_t most = (uint64_t)(LONGEST_DELAY / timeline.cycle);
    alarm_set(alarm, (picoseconds)VP_MIN(cycles, most) * timeline.cycle);
}

void timeline_reset(void)
{
    base_time = timeline.now;
    base_cycles = 0;
}

int64_t timeline_cycles(void)
{
    return base_cycles + (timeline.now - base_time) / timeline.cycle;
}

void timeline_set_clock(uint32_t hertz)
{
    picoseconds before = timeline.cycle, cycle = (SECOND + hertz / 2) / hertz;
    if (cycle == before)
        return;
    base_cycles = timeline_cycles();
    base_time = timeline.now;
    timeline.cycle = cycle;
    timed_alarm *waiting = timeline.first;
    timeline.first = NULL;
    for (timed_alarm *alarm; (alarm = waiting);) {
        waiting = alarm->next;
        alarm->is_set = false;
        picoseconds left = VP_MAX(alarm->due - timeline.now, 0);
        if (alarm->ignores_clock)
            alarm_set(alarm, left);
        else
            alarm_set_in_cycles(alarm, (uint64_t)(left / before));
    }
}

void timeline_ring(void)
{
    picoseconds now = timeline.now;
    for (timed_alarm *alarm; (alarm = timeline.first) && alarm->due <= now;) {
        alarm_cancel(alarm);
        timeline.now = alarm->due;
        timeline.rung++;
        alarm->ring(alarm->context);
    }
    timeline.now = now;
}

void timeline_skip(picoseconds time)
{
    timeline.now = VP_MAX(timeline.now, VP_MIN(time, timeline_next()));
    timeline_ring();
}
