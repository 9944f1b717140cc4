/* CMSIS-RTOS 1 in ST's form, on top of version 2. CubeMX has this name for both versions. */
#ifndef CMSIS_OS_H_
#define CMSIS_OS_H_

#include <FreeRTOS.h>
#include <cmsis_os2.h>

__BEGIN_DECLS

typedef osStatus_t osStatus;
typedef osPriority_t osPriority;
typedef osTimerType_t os_timer_type;
typedef TaskHandle_t osThreadId;
typedef TimerHandle_t osTimerId;
typedef QueueHandle_t osMutexId, osSemaphoreId, osMessageQId, osPoolId;
typedef struct os_mailQ_cb *osMailQId;
typedef StaticTask_t osStaticThreadDef_t, osStaticTimerDef_t, osStaticMutexDef_t,
    osStaticSemaphoreDef_t, osStaticMessageQDef_t;
typedef void (*os_pthread)(void const *argument), (*os_ptimer)(void const *argument);

typedef struct {
    osStatus status;
    union {
        uint32_t v;
        void *p;
        int32_t signals;
    } value;
} osEvent;

typedef struct {
    const char *name;
    os_pthread pthread;
    osPriority tpriority;
    uint32_t instances, stacksize; /* in words */
    void *buffer, *controlblock;
} osThreadDef_t;

typedef struct {
    const char *name;
    uint32_t count, size;
    os_ptimer ptimer;
} osTimerDef_t, osMutexDef_t, osSemaphoreDef_t, osMessageQDef_t, osPoolDef_t, osMailQDef_t;

#define osKernelRunning() (osKernelGetState() >= osKernelRunning)
#define osKernelSysTick osKernelGetTickCount
#define osKernelSysTickFrequency configTICK_RATE_HZ
#define osKernelSysTickMicroSec(count) ((uint64_t)(count)*configTICK_RATE_HZ / 1000000)
#define osSystickHandler xPortSysTickHandler
#define osThreadSuspendAll() (vTaskSuspendAll(), osOK)
#define osThreadResumeAll() (xTaskResumeAll(), osOK)

/* Version 1 passes the last wake time and a delay; version 2 passes only a tick. */
osStatus vps_delay_until(uint32_t *previous, uint32_t milliseconds);
#define VPS_THIRD(first, second, third, ...) third
#define osDelayUntil(...) VPS_THIRD(__VA_ARGS__, vps_delay_until, osDelayUntil, )(__VA_ARGS__)

#define osThreadStaticDef(name, function, priority, instances, words, stack, memory)               \
    const osThreadDef_t os_thread_def_##name = {                                                   \
        #name, (os_pthread)(function), (osPriority)(priority), instances, words, stack, memory}
#define osThreadDef(name, function, priority, instances, words)                                    \
    const osThreadDef_t os_thread_def_##name = {                                                   \
        #name, (os_pthread)(function), (osPriority)(priority), instances, words, NULL, NULL}
#define osThread(name) (&os_thread_def_##name)
osThreadId osThreadCreate(const osThreadDef_t *definition, void *argument);
int32_t osSignalSet(osThreadId thread, int32_t signals);
osEvent osSignalWait(int32_t signals, uint32_t milliseconds);

#define osTimerDef(name, function)                                                                 \
    const osTimerDef_t os_timer_def_##name = {#name, 0, 0, (os_ptimer)(function)}
#define osTimerStaticDef(name, function, memory) osTimerDef(name, function)
#define osTimer(name) (&os_timer_def_##name)
osTimerId osTimerCreate(const osTimerDef_t *definition, os_timer_type type, void *argument);

#define osMutexDef(name) const osMutexDef_t os_mutex_def_##name = {#name, 0, 0, NULL}
#define osMutexStaticDef(name, memory) osMutexDef(name)
#define osMutex(name) (&os_mutex_def_##name)
osMutexId vps_mutex_create(const osMutexDef_t *definition, uint32_t attributes);
#define osMutexCreate(definition) vps_mutex_create(definition, 0)
#define osRecursiveMutexCreate(definition) vps_mutex_create(definition, osMutexRecursive)
osStatus osMutexWait(osMutexId mutex, uint32_t milliseconds);
#define osRecursiveMutexWait osMutexWait
#define osRecursiveMutexRelease osMutexRelease

#define osSemaphoreDef(name) const osSemaphoreDef_t os_semaphore_def_##name = {#name, 0, 0, NULL}
#define osSemaphoreStaticDef(name, memory) osSemaphoreDef(name)
#define osSemaphore(name) (&os_semaphore_def_##name)
osSemaphoreId osSemaphoreCreate(const osSemaphoreDef_t *definition, int32_t count);
int32_t osSemaphoreWait(osSemaphoreId semaphore, uint32_t milliseconds);

#define osMessageQDef(name, length, type)                                                          \
    const osMessageQDef_t os_messageQ_def_##name = {#name, length, sizeof(type), NULL}
#define osMessageQStaticDef(name, length, type, items, memory) osMessageQDef(name, length, type)
#define osMessageQ(name) (&os_messageQ_def_##name)
osMessageQId osMessageCreate(const osMessageQDef_t *definition, osThreadId thread);
osStatus osMessagePut(osMessageQId queue, uint32_t value, uint32_t milliseconds);
osEvent osMessageGet(osMessageQId queue, uint32_t milliseconds);
osEvent osMessagePeek(osMessageQId queue, uint32_t milliseconds);
#define osMessageWaiting osMessageQueueGetCount
#define osMessageAvailableSpace osMessageQueueGetSpace
#define osMessageDelete osMessageQueueDelete

#define osPoolDef(name, count, type)                                                               \
    const osPoolDef_t os_pool_def_##name = {#name, count, sizeof(type), NULL}
#define osPool(name) (&os_pool_def_##name)
osPoolId osPoolCreate(const osPoolDef_t *definition);
#define osPoolAlloc(pool) osMemoryPoolAlloc(pool, 0)
#define osPoolCAlloc osPoolAlloc
#define osPoolFree osMemoryPoolFree

#define osMailQDef(name, count, type)                                                              \
    const osMailQDef_t os_mailQ_def_##name = {#name, count, sizeof(type), NULL}
#define osMailQ(name) (&os_mailQ_def_##name)
osMailQId osMailCreate(const osMailQDef_t *definition, osThreadId thread);
void *osMailAlloc(osMailQId mail, uint32_t milliseconds);
#define osMailCAlloc osMailAlloc
osStatus osMailPut(osMailQId mail, void *block);
osEvent osMailGet(osMailQId mail, uint32_t milliseconds);
osStatus osMailFree(osMailQId mail, void *block);

__END_DECLS

#endif
