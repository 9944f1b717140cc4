/* esp_timer, whose callbacks run in a task of their own. */
#include "esp_internal.h"

#include <esp_timer.h>

#define SHORTEST_PERIOD (50 * VPS_US)

struct esp_timer {
    vps_timer timer;
};

static vps_timer_service service = {"esp_timer", 22};

int64_t esp_timer_get_time(void)
{
    return vps_poll() / VPS_US;
}

esp_err_t esp_timer_create(const esp_timer_create_args_t *settings, esp_timer_handle_t *timer)
{
    if (!settings || !settings->callback || !timer)
        return ESP_ERR_INVALID_ARG;
    *timer = vps_allocate(sizeof **timer);
    (*timer)->timer = (vps_timer){settings->callback, settings->arg};
    return ESP_OK;
}

static esp_err_t start(esp_timer_handle_t timer, uint64_t microseconds, bool repeats)
{
    vps_kernel_enter();
    if (!timer || timer->timer.active)
        return timer ? ESP_ERR_INVALID_STATE : ESP_ERR_INVALID_ARG;
    vps_time delay = vps_microseconds(microseconds);
    timer->timer.period = !repeats ? 0 : delay > SHORTEST_PERIOD ? delay : SHORTEST_PERIOD;
    vps_timer_start(&service, &timer->timer, vps_now() + (repeats ? timer->timer.period : delay));
    return ESP_OK;
}

esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t microseconds)
{
    return start(timer, microseconds, false);
}

esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t microseconds)
{
    return start(timer, microseconds, true);
}

esp_err_t esp_timer_stop(esp_timer_handle_t timer)
{
    if (!timer || !timer->timer.active)
        return timer ? ESP_ERR_INVALID_STATE : ESP_ERR_INVALID_ARG;
    vps_timer_stop(&service, &timer->timer);
    return ESP_OK;
}

esp_err_t esp_timer_restart(esp_timer_handle_t timer, uint64_t microseconds)
{
    esp_err_t result = esp_timer_stop(timer);
    return result == ESP_OK ? start(timer, microseconds, timer->timer.period != 0) : result;
}

esp_err_t esp_timer_delete(esp_timer_handle_t timer)
{
    if (!timer || timer->timer.active)
        return timer ? ESP_ERR_INVALID_STATE : ESP_ERR_INVALID_ARG;
    free(timer);
    return ESP_OK;
}

bool esp_timer_is_active(esp_timer_handle_t timer)
{
    vps_poll();
    return timer && timer->timer.active;
}
