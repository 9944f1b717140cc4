#ifndef VPS_PICO_TIME_H
#define VPS_PICO_TIME_H

#include <pico.h>

__BEGIN_DECLS

#define nil_time ((absolute_time_t)0)
#define at_the_end_of_time ((absolute_time_t)INT64_MAX)

uint64_t time_us_64(void);
void sleep_us(uint64_t microseconds);
void sleep_ms(uint32_t milliseconds);
void sleep_until(absolute_time_t time);
#define get_absolute_time time_us_64
void busy_wait_us(uint64_t microseconds);
#define busy_wait_us_32 busy_wait_us
#define busy_wait_ms(milliseconds) busy_wait_us((uint64_t)(milliseconds)*1000)
#define busy_wait_at_least_cycles(cycles) busy_wait_us((cycles) / 125)
#define busy_wait_until sleep_until

#define time_us_32() ((uint32_t)time_us_64())
#define to_us_since_boot(time) ((uint64_t)(time))
#define to_ms_since_boot(time) ((uint32_t)((time) / 1000))
#define from_us_since_boot(microseconds) ((absolute_time_t)(microseconds))
#define us_to_ms(microseconds) ((uint32_t)((microseconds) / 1000))
#define delayed_by_us(time, microseconds) ((absolute_time_t)((time) + (microseconds)))
#define delayed_by_ms(time, milliseconds) delayed_by_us(time, (uint64_t)(milliseconds)*1000)
#define make_timeout_time_us(microseconds) delayed_by_us(time_us_64(), microseconds)
#define make_timeout_time_ms(milliseconds) delayed_by_ms(time_us_64(), milliseconds)
#define absolute_time_diff_us(from, to) ((int64_t)((to) - (from)))
#define time_reached(time) (time_us_64() >= (time))
#define absolute_time_min(a, b) MIN(a, b)
#define is_nil_time(time) ((time) == nil_time)

typedef int32_t alarm_id_t;
typedef int64_t (*alarm_callback_t)(alarm_id_t id, void *user_data);

alarm_id_t add_alarm_in_us(uint64_t microseconds, alarm_callback_t callback, void *user_data,
                           bool fire_if_past);
bool cancel_alarm(alarm_id_t id);
#define add_alarm_at(time, ...)                                                                    \
    add_alarm_in_us(MAX(absolute_time_diff_us(time_us_64(), time), 0), __VA_ARGS__)
#define add_alarm_in_ms(milliseconds, ...)                                                         \
    add_alarm_in_us((uint64_t)(milliseconds)*1000, __VA_ARGS__)

typedef struct repeating_timer repeating_timer_t;
typedef bool (*repeating_timer_callback_t)(repeating_timer_t *timer);

struct repeating_timer {
    int64_t delay_us; /* negative: from start to start; positive: from end to start */
    alarm_id_t alarm_id;
    repeating_timer_callback_t callback;
    void *user_data;
};

bool add_repeating_timer_us(int64_t microseconds, repeating_timer_callback_t callback,
                            void *user_data, repeating_timer_t *timer);
bool cancel_repeating_timer(repeating_timer_t *timer);
#define add_repeating_timer_ms(milliseconds, ...)                                                  \
    add_repeating_timer_us((int64_t)(milliseconds)*1000, __VA_ARGS__)

__END_DECLS

#endif
