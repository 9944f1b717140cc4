/* The general-purpose timers. Their count is computed from the time. */
#include "esp_internal.h"

#include <driver/gptimer.h>

struct gptimer_t {
    double step; /* counts in a nanosecond; negative when it counts down */
    bool is_running, has_alarm;
    uint64_t count;
    vps_time counted_at;
    gptimer_alarm_config_t alarm;
    gptimer_alarm_cb_t callback;
    void *context;
    vps_task interrupt;
};

static uint64_t count_of(gptimer_handle_t timer)
{
    double elapsed = timer->is_running ? (double)(vps_now() - timer->counted_at) : 0;
    return timer->count + (uint64_t)(int64_t)(elapsed * timer->step);
}

static esp_err_t count_from(gptimer_handle_t timer, uint64_t count, vps_time time)
{
    double left = (double)(int64_t)(timer->alarm.alarm_count - count) / timer->step;
    timer->count = count;
    timer->counted_at = time;
    vps_cancel(&timer->interrupt);
    if (timer->is_running && timer->has_alarm && left < (double)VPS_FOREVER)
        vps_schedule(&timer->interrupt, time + (left > VPS_US ? (vps_time)left : VPS_US));
    return ESP_OK;
}

static void ring(void *context)
{
    gptimer_handle_t timer = context;
    timer->has_alarm = timer->alarm.flags.auto_reload_on_alarm;
    if (timer->has_alarm)
        count_from(timer, timer->alarm.reload_count, timer->interrupt.due);
    gptimer_alarm_event_data_t event = {count_of(timer), timer->alarm.alarm_count};
    if (timer->callback && timer->callback(timer, &event, timer->context))
        vPortYield();
}

esp_err_t gptimer_new_timer(const gptimer_config_t *config, gptimer_handle_t *timer)
{
    REQUIRE(config->resolution_hz, ESP_ERR_INVALID_ARG, "resolution_hz is 0", "set resolution_hz");
    *timer = vps_allocate(sizeof **timer);
    (*timer)->step = config->resolution_hz * (config->direction == GPTIMER_COUNT_UP ? 1e-9 : -1e-9);
    (*timer)->interrupt = (vps_task){ring, *timer};
    return ESP_OK;
}

esp_err_t gptimer_del_timer(gptimer_handle_t timer)
{
    vps_cancel(&timer->interrupt);
    free(timer);
    return ESP_OK;
}

esp_err_t gptimer_register_event_callbacks(gptimer_handle_t timer,
                                           const gptimer_event_callbacks_t *callbacks,
                                           void *context)
{
    timer->callback = callbacks->on_alarm;
    timer->context = context;
    return ESP_OK;
}

esp_err_t gptimer_set_alarm_action(gptimer_handle_t timer, const gptimer_alarm_config_t *alarm)
{
    timer->has_alarm = alarm != NULL;
    if (alarm)
        timer->alarm = *alarm;
    return gptimer_set_raw_count(timer, count_of(timer));
}

esp_err_t gptimer_set_raw_count(gptimer_handle_t timer, uint64_t count)
{
    return count_from(timer, count, vps_now());
}

esp_err_t gptimer_get_raw_count(gptimer_handle_t timer, uint64_t *count)
{
    vps_poll();
    *count = count_of(timer);
    return ESP_OK;
}

static esp_err_t set_running(gptimer_handle_t timer, bool running)
{
    uint64_t count;
    gptimer_get_raw_count(timer, &count);
    if (timer->is_running == running)
        return ESP_ERR_INVALID_STATE;
    timer->is_running = running;
    return gptimer_set_raw_count(timer, count);
}

esp_err_t gptimer_start(gptimer_handle_t timer)
{
    return set_running(timer, true);
}

esp_err_t gptimer_stop(gptimer_handle_t timer)
{
    return set_running(timer, false);
}
