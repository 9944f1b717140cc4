/* CMSIS-RTOS 1, with the results that ST's layer over FreeRTOS gives. A handler never waits. */
#include <cmsis_os.h>
#include <standin/kernel.h>

struct os_mailQ_cb {
    osMemoryPoolId_t pool;
    QueueHandle_t queue;
};

static uint32_t limit_of(uint32_t milliseconds)
{
    return vps_in_interrupt() ? 0 : milliseconds;
}

static TickType_t ticks_of(uint32_t milliseconds)
{
    return milliseconds == osWaitForever ? portMAX_DELAY : pdMS_TO_TICKS(limit_of(milliseconds));
}

static osStatus or_os_error(osStatus_t status)
{
    return status == osOK || status == osErrorParameter ? status : osErrorOS;
}

osStatus vps_delay_until(uint32_t *previous, uint32_t milliseconds)
{
    xTaskDelayUntil(previous, ticks_of(milliseconds) ? ticks_of(milliseconds) : 1);
    return osOK;
}

osThreadId osThreadCreate(const osThreadDef_t *definition, void *argument)
{
    osThreadAttr_t attributes = {definition->name, .cb_mem = definition->controlblock,
                                 .stack_size = definition->stacksize * 4,
                                 .priority = definition->tpriority};
    return osThreadNew((osThreadFunc_t)definition->pthread, argument, &attributes);
}

int32_t osSignalSet(osThreadId thread, int32_t signals)
{
    uint32_t before = thread ? ulTaskNotifyValueClear(thread, 0) : osFlagsError;
    osThreadFlagsSet(thread, (uint32_t)signals);
    return (int32_t)before;
}

/* Any signal ends the wait. `signals` only says which to clear. */
osEvent osSignalWait(int32_t signals, uint32_t milliseconds)
{
    osEvent event = {osErrorISR};
    if (vps_in_interrupt())
        return event;
    bool arrived = xTaskNotifyWait(0, signals, &event.value.v, ticks_of(milliseconds));
    event.status = arrived ? osEventSignal : milliseconds ? osEventTimeout : osOK;
    return event;
}

osTimerId osTimerCreate(const osTimerDef_t *definition, os_timer_type type, void *argument)
{
    return osTimerNew((osTimerFunc_t)definition->ptimer, type, argument,
                      &(osTimerAttr_t){definition->name});
}

osMutexId vps_mutex_create(const osMutexDef_t *definition, uint32_t attributes)
{
    return osMutexNew(&(osMutexAttr_t){definition->name, attributes});
}

osStatus osMutexWait(osMutexId mutex, uint32_t milliseconds)
{
    return or_os_error(osMutexAcquire(mutex, milliseconds));
}

osSemaphoreId osSemaphoreCreate(const osSemaphoreDef_t *definition, int32_t count)
{
    return osSemaphoreNew((uint32_t)count, (uint32_t)count, &(osSemaphoreAttr_t){definition->name});
}

int32_t osSemaphoreWait(osSemaphoreId semaphore, uint32_t milliseconds)
{
    return or_os_error(osSemaphoreAcquire(semaphore, limit_of(milliseconds)));
}

osMessageQId osMessageCreate(const osMessageQDef_t *definition, osThreadId thread)
{
    return osMessageQueueNew(definition->count, definition->size,
                             &(osMessageQueueAttr_t){definition->name});
}

/* The queue's items may be wider than the value, since pointers are. */
typedef union {
    uint32_t value;
    void *pointer;
    uint8_t room[256];
} message;

osStatus osMessagePut(osMessageQId queue, uint32_t value, uint32_t milliseconds)
{
    message item = {.room = {0}};
    item.value = value;
    return or_os_error(osMessageQueuePut(queue, &item, 0, limit_of(milliseconds)));
}

static osEvent receive(QueueHandle_t queue, uint32_t milliseconds, bool removes, osStatus success)
{
    message item = {.room = {0}};
    if (!queue)
        return (osEvent){osErrorParameter};
    if (vps_queue_receive(queue, &item, ticks_of(milliseconds), removes, NULL, NULL))
        return (osEvent){success, {.p = item.pointer}};
    return (osEvent){limit_of(milliseconds) ? osEventTimeout : osOK};
}

osEvent osMessageGet(osMessageQId queue, uint32_t milliseconds)
{
    return receive(queue, limit_of(milliseconds), true, osEventMessage);
}

osEvent osMessagePeek(osMessageQId queue, uint32_t milliseconds)
{
    return receive(queue, limit_of(milliseconds), false, osEventMessage);
}

osPoolId osPoolCreate(const osPoolDef_t *definition)
{
    return osMemoryPoolNew(definition->count, definition->size, NULL);
}

osMailQId osMailCreate(const osMailQDef_t *definition, osThreadId thread)
{
    osMailQId mail = vps_allocate(sizeof *mail);
    mail->pool = osPoolCreate(definition);
    mail->queue = osMessageCreate(
        &(osMessageQDef_t){definition->name, definition->count, sizeof(void *)}, thread);
    return mail;
}

void *osMailAlloc(osMailQId mail, uint32_t milliseconds)
{
    return mail ? osMemoryPoolAlloc(mail->pool, 0) : NULL;
}

osStatus osMailPut(osMailQId mail, void *block)
{
    return or_os_error(osMessageQueuePut(mail ? mail->queue : NULL, &block, 0, 0));
}

osEvent osMailGet(osMailQId mail, uint32_t milliseconds)
{
    return receive(mail ? mail->queue : NULL, limit_of(milliseconds), true, osEventMail);
}

osStatus osMailFree(osMailQId mail, void *block)
{
    return osMemoryPoolFree(mail ? mail->pool : NULL, block);
}
