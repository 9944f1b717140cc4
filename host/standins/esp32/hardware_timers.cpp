/* The hardware timers, with the calls of versions 2 and 3 of the core. They count up. */
#include "arduino_internal.h"

struct hw_timer_t {
    double hertz;
    vps_time zero, stopped_at; /* when the count was 0; 0 while it runs */
    uint64_t alarm;
    bool repeats, enabled;
    void (*handler)();
    vps_task interrupt;
};

static vps_time duration_of(const hw_timer_t *timer, uint64_t ticks)
{
    return static_cast<vps_time>(static_cast<double>(ticks) * 1e9 / timer->hertz);
}

static void plan(hw_timer_t *timer)
{
    vps_cancel(&timer->interrupt);
    if (timer->enabled && !timer->stopped_at)
        vps_schedule(&timer->interrupt,
                     max(timer->zero + duration_of(timer, timer->alarm), vps_now() + VPS_US));
}

static void ring(void *context)
{
    auto *timer = static_cast<hw_timer_t *>(context);
    vps_time period = max(duration_of(timer, timer->alarm), VPS_US);
    timer->enabled = timer->repeats;
    if (timer->repeats)
        timer->zero += (vps_now() - timer->zero) / period * period;
    plan(timer);
    if (timer->handler)
        timer->handler();
}

hw_timer_t *timerBegin(uint32_t hertz)
{
    auto *timer = static_cast<hw_timer_t *>(vps_allocate(sizeof(hw_timer_t)));
    timer->hertz = max(hertz, 1U);
    timer->zero = vps_now();
    timer->interrupt = {ring, timer};
    return timer;
}

hw_timer_t *timerBegin(uint8_t number, uint16_t divider, bool counts_up)
{
    return timerBegin(80000000 / max(divider, 2));
}

void timerAttachInterrupt(hw_timer_t *timer, void (*handler)(), bool edge)
{
    timer->handler = handler;
}

void timerAlarmWrite(hw_timer_t *timer, uint64_t ticks, bool repeats)
{
    timer->alarm = ticks;
    timer->repeats = repeats;
    plan(timer);
}

void timerAlarmEnable(hw_timer_t *timer, bool enabled)
{
    timer->enabled = enabled;
    plan(timer);
}

uint64_t timerRead(hw_timer_t *timer)
{
    vps_time now = timer->stopped_at ? timer->stopped_at : vps_poll();
    return static_cast<uint64_t>(static_cast<double>(now - timer->zero) * timer->hertz / 1e9);
}

void timerWrite(hw_timer_t *timer, uint64_t ticks)
{
    timer->zero = (timer->stopped_at ? timer->stopped_at : vps_now()) - duration_of(timer, ticks);
    plan(timer);
}

void timerStart(hw_timer_t *timer)
{
    timer->zero += timer->stopped_at ? vps_now() - timer->stopped_at : 0;
    timer->stopped_at = 0;
    plan(timer);
}

void timerStop(hw_timer_t *timer)
{
    timer->stopped_at = timer->stopped_at ? timer->stopped_at : vps_poll();
    plan(timer);
}
