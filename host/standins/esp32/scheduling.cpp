/* Waiting, locks and timers, on FreeRTOS. */
#include "arduino_internal.h"

static bool is_in_task()
{
    return xTaskGetSchedulerState() == taskSCHEDULER_RUNNING && !vps_in_interrupt();
}

/* Constructors of global objects run before the first task. */
void delay(unsigned long milliseconds)
{
    if (xTaskGetSchedulerState() == taskSCHEDULER_NOT_STARTED)
        vps_wait(static_cast<uint32_t>(milliseconds) * VPS_MS);
    else
        vTaskDelay(static_cast<uint32_t>(milliseconds) / portTICK_PERIOD_MS);
}

VPS_WEAK void yield()
{
    vps_poll();
    if (is_in_task())
        taskYIELD();
}

void vps_allow_interrupts(bool allowed)
{
    vps_mask_interrupts(!allowed);
}

void vps_halt(const char *call)
{
    vps_warn("the program called %s; vpanel does not start it again", call);
    vps_enter_critical();
    for (;;)
        vps_wait(VPS_SECOND);
}

static bool is_held(SemaphoreHandle_t mutex)
{
    return xSemaphoreGetMutexHolder(mutex) == xTaskGetCurrentTaskHandle();
}

void vps_lock_bus(void **lock)
{
    if (!is_in_task())
        return;
    if (!*lock)
        *lock = xSemaphoreCreateMutex();
    if (!is_held(static_cast<SemaphoreHandle_t>(*lock)))
        xSemaphoreTake(static_cast<SemaphoreHandle_t>(*lock), portMAX_DELAY);
}

void vps_unlock_bus(void **lock)
{
    if (is_in_task() && *lock && is_held(static_cast<SemaphoreHandle_t>(*lock)))
        xSemaphoreGive(static_cast<SemaphoreHandle_t>(*lock));
}

void vps_ticker_stop(vps_ticker *ticker)
{
    if (ticker->timer)
        esp_timer_stop(static_cast<esp_timer_handle_t>(ticker->timer));
    ticker->active = false;
}

void vps_ticker_start(vps_ticker *ticker)
{
    auto timer = static_cast<esp_timer_handle_t>(ticker->timer);
    esp_timer_create_args_t arguments = {};
    arguments.arg = ticker;
    arguments.name = "Ticker";
    arguments.callback = [](void *context) {
        auto *self = static_cast<vps_ticker *>(context);
        self->active = self->repeats;
        self->run(self->context);
    };
    vps_ticker_stop(ticker);
    if (!timer)
        esp_timer_create(&arguments, &timer);
    ticker->timer = timer;
    ticker->active = true;
    (ticker->repeats ? esp_timer_start_periodic : esp_timer_start_once)(timer,
                                                                        ticker->microseconds);
}
