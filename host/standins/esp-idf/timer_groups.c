/* The timer groups of ESP-IDF 4, on top of the general-purpose timers. */
#include "esp_internal.h"

#include <driver/timer.h>

typedef struct {
    gptimer_handle_t handle;
    timer_config_t config;
    timer_isr_t handler;
    void *argument;
} group_timer;

static group_timer timers[2][2];

static group_timer *timer_at(timer_group_t group, timer_idx_t index)
{
    return &timers[group != 0][index != 0];
}

gptimer_handle_t vps_group_timer(timer_group_t group, timer_idx_t index)
{
    if (!timer_at(group, index)->handle)
        vps_fault("a timer is used before timer_init");
    return timer_at(group, index)->handle;
}

static bool on_alarm(gptimer_handle_t handle, const gptimer_alarm_event_data_t *event,
                     void *context)
{
    const group_timer *timer = context;
    return timer->handler && timer->handler(timer->argument);
}

esp_err_t timer_init(timer_group_t group, timer_idx_t index, const timer_config_t *config)
{
    group_timer *timer = timer_at(group, index);
    REQUIRE(config->divider >= 2, ESP_ERR_INVALID_ARG, "the divider is below 2", "set the divider");
    if (timer->handle)
        gptimer_del_timer(timer->handle);
    timer->config = *config;
    gptimer_new_timer(&(gptimer_config_t){.direction = config->counter_dir,
                                          .resolution_hz = TIMER_BASE_CLK / config->divider},
                      &timer->handle);
    gptimer_register_event_callbacks(timer->handle, &(gptimer_event_callbacks_t){on_alarm}, timer);
    return config->counter_en ? gptimer_start(timer->handle) : ESP_OK;
}

esp_err_t timer_set_alarm_value(timer_group_t group, timer_idx_t index, uint64_t count)
{
    const timer_config_t *config = &timer_at(group, index)->config;
    gptimer_alarm_config_t alarm = {count, 0, {config->auto_reload != 0}};
    return gptimer_set_alarm_action(vps_group_timer(group, index),
                                    config->alarm_en ? &alarm : NULL);
}

esp_err_t timer_isr_callback_add(timer_group_t group, timer_idx_t index, timer_isr_t handler,
                                 void *argument, int flags)
{
    timer_at(group, index)->handler = handler;
    timer_at(group, index)->argument = argument;
    return ESP_OK;
}
