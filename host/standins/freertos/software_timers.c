/* Tasks that make calls at set times, and FreeRTOS's software timers on one of them. */
#include <standin/kernel.h>
#include <stdlib.h>

void vps_timer_stop(vps_timer_service *service, vps_timer *timer)
{
    vps_timer **place = &service->first;
    while (*place && *place != timer)
        place = &(*place)->next;
    if (*place)
        *place = timer->next;
    timer->active = false;
}

static void insert(vps_timer_service *service, vps_timer *timer, vps_time due)
{
    vps_timer_stop(service, timer);
    vps_timer **place = &service->first;
    while (*place && (*place)->due <= due)
        place = &(*place)->next;
    timer->due = due;
    timer->active = true;
    timer->precedes_scheduler = xTaskGetSchedulerState() == taskSCHEDULER_NOT_STARTED;
    timer->next = *place;
    *place = timer;
}

static void serve(void *context)
{
    vps_timer_service *service = context;
    /* Ticks are counted from the start of the scheduler, which was unknown for these timers. */
    for (vps_timer *timer = service->first; timer; timer = timer->next)
        timer->due += timer->precedes_scheduler ? vps_time_of_tick(0) : 0;
    for (;;) {
        vps_timer *timer = service->first;
        if (vps_block(&(vps_wait_reason){service, "a timer"}, timer ? timer->due : VPS_FOREVER))
            continue;
        if (!timer)
            continue;
        if (timer->period)
            insert(service, timer, timer->due + timer->period);
        else
            vps_timer_stop(service, timer);
        timer->call(timer->context);
        vps_kernel_enter();
    }
}

void vps_timer_start(vps_timer_service *service, vps_timer *timer, vps_time due)
{
    static StaticTask_t memory;
    insert(service, timer, due);
    if (!service->is_started) {
        service->is_started = true;
        xTaskCreateStaticPinnedToCore(serve, service->name, 0, service, service->priority, NULL,
                                      &memory, 0)
            ->is_service = true;
    }
    vps_wake_first(service);
    vps_kernel_leave(NULL);
    if (vps_in_interrupt())
        vPortYield();
}

struct tmrTimerControl {
    vps_timer timer;
    const char *name;
    TickType_t period;
    bool reloads;
    void *id;
    TimerCallbackFunction_t callback;
    PendedFunction_t pended;
};

static vps_timer_service daemon_task = {"Tmr Svc"};

static TimerHandle_t checked(TimerHandle_t timer)
{
    vps_kernel_require(timer, "of a timer");
    return timer;
}

static void expire(void *context)
{
    TimerHandle_t timer = context;
    if (timer->pended) {
        timer->pended(timer->id, timer->period);
        free(timer);
    } else {
        timer->callback(timer);
    }
}

TimerHandle_t xTimerCreate(const char *name, TickType_t period, UBaseType_t reloads, void *id,
                           TimerCallbackFunction_t callback)
{
    TimerHandle_t timer = vps_allocate(sizeof *timer);
    *timer = (struct tmrTimerControl){{expire, timer}, name, period, reloads, id, callback};
    daemon_task.priority = vps_kernel.timer_priority;
    return timer;
}

void vTimerSetReloadMode(TimerHandle_t timer, UBaseType_t reloads)
{
    checked(timer)->reloads = reloads;
    timer->timer.period = reloads ? vps_time_of_tick(timer->period) - vps_time_of_tick(0) : 0;
}

BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks)
{
    if (!checked(timer)->period)
        vps_fault("timer '%s' has a period of 0 ticks, which stops the board; a tick is %u ms",
                  timer->name ? timer->name : "", (unsigned)portTICK_PERIOD_MS);
    vps_kernel_enter();
    vTimerSetReloadMode(timer, timer->reloads);
    vps_timer_start(&daemon_task, &timer->timer, vps_deadline(timer->period));
    return pdPASS;
}

BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks)
{
    vps_timer_stop(&daemon_task, &checked(timer)->timer);
    return pdPASS;
}

BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks)
{
    checked(timer)->period = period;
    return xTimerStart(timer, ticks);
}

BaseType_t xTimerDelete(TimerHandle_t timer, TickType_t ticks)
{
    xTimerStop(timer, ticks);
    free(timer);
    return pdPASS;
}

BaseType_t xTimerPendFunctionCall(PendedFunction_t function, void *first, uint32_t second,
                                  TickType_t ticks)
{
    TimerHandle_t call = xTimerCreate(NULL, second, pdFALSE, first, NULL);
    call->pended = function;
    vps_kernel_enter();
    vps_timer_start(&daemon_task, &call->timer, vps_now());
    return pdPASS;
}

BaseType_t xTimerIsTimerActive(TimerHandle_t timer)
{
    vps_poll();
    return checked(timer)->timer.active;
}

TickType_t xTimerGetPeriod(TimerHandle_t timer)
{
    return checked(timer)->period;
}

TickType_t xTimerGetExpiryTime(TimerHandle_t timer)
{
    vps_time start = vps_time_of_tick(0);
    return (TickType_t)((checked(timer)->timer.due - start) / (vps_time_of_tick(1) - start));
}

const char *pcTimerGetName(TimerHandle_t timer)
{
    return checked(timer)->name;
}

void *pvTimerGetTimerID(TimerHandle_t timer)
{
    return checked(timer)->id;
}

void vTimerSetTimerID(TimerHandle_t timer, void *id)
{
    checked(timer)->id = id;
}
