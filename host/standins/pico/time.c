/* Time and alarms. */
#include "pico_internal.h"

#include <stdlib.h>

enum { ALARMS = 16 }; /* as many as the SDK's default pool */

typedef struct {
    vps_task task;
    alarm_id_t id; /* 0 when it is free */
    alarm_callback_t callback;
    void *user_data;
} alarm_slot;

static alarm_slot alarms[ALARMS];

uint64_t time_us_64(void)
{
    return (uint64_t)(vps_poll() / VPS_US);
}

void sleep_us(uint64_t microseconds)
{
    vps_wait(0);
    /* The alarm that would end the sleep cannot interrupt a handler. */
    if (vps_in_interrupt() && microseconds >= 1000)
        vps_finding(
            VPS_MISUSE, "use busy_wait_ms there, or let the handler set a flag",
            "an interrupt handler or a timer's callback sleeps, which hangs or panics the board");
    vps_pico_sleep_until(vps_now() + vps_microseconds(microseconds));
}

void busy_wait_us(uint64_t microseconds)
{
    vps_wait(vps_microseconds(microseconds));
}

void sleep_ms(uint32_t milliseconds)
{
    sleep_us((uint64_t)milliseconds * 1000);
}

void sleep_until(absolute_time_t time)
{
    vps_pico_sleep_until(vps_microseconds(time));
}

void tight_loop_contents(void)
{
    vps_poll();
}

static void ring(void *context)
{
    alarm_slot *slot = context;
    alarm_id_t id = slot->id;
    int64_t again = slot->callback(id, slot->user_data);
    if (slot->id != id)
        return;
    if (again == 0)
        slot->id = 0;
    else
        vps_schedule(&slot->task, (again < 0 ? slot->task.due : vps_now()) +
                                      vps_microseconds((uint64_t)llabs(again)));
}

static alarm_slot *find_alarm(alarm_id_t id)
{
    for (size_t i = 0; i < ALARMS; i++)
        if (alarms[i].id == id)
            return &alarms[i];
    return NULL;
}

alarm_id_t add_alarm_in_us(uint64_t microseconds, alarm_callback_t callback, void *user_data,
                           bool fire_if_past)
{
    static alarm_id_t last_id;
    vps_time due = vps_poll() + vps_microseconds(microseconds);
    alarm_slot *slot = find_alarm(0);
    if (!slot)
        return PICO_ERROR_GENERIC;
    last_id = last_id % INT32_MAX + 1;
    *slot = (alarm_slot){{.run = ring, .context = slot}, last_id, callback, user_data};
    vps_schedule(&slot->task, due);
    return last_id;
}

bool cancel_alarm(alarm_id_t id)
{
    alarm_slot *slot = id > 0 ? find_alarm(id) : NULL;
    if (!slot)
        return false;
    vps_cancel(&slot->task);
    slot->id = 0;
    return true;
}

static int64_t repeat(alarm_id_t id, void *user_data)
{
    repeating_timer_t *timer = user_data;
    return timer->callback(timer) ? timer->delay_us : 0;
}

bool add_repeating_timer_us(int64_t microseconds, repeating_timer_callback_t callback,
                            void *user_data, repeating_timer_t *timer)
{
    *timer = (repeating_timer_t){microseconds ? microseconds : 1, 0, callback, user_data};
    timer->alarm_id = add_alarm_in_us((uint64_t)llabs(timer->delay_us), repeat, timer, true);
    return timer->alarm_id > 0;
}

bool cancel_repeating_timer(repeating_timer_t *timer)
{
    return cancel_alarm(timer->alarm_id);
}
