/* CMSIS-RTOS 2. The objects are those of FreeRTOS, so the two interfaces can be mixed. */
#ifndef CMSIS_OS2_H_
#define CMSIS_OS2_H_

#include <stddef.h>
#include <stdint.h>
#include <sys/cdefs.h>

__BEGIN_DECLS

#ifndef __NO_RETURN
#define __NO_RETURN __attribute__((noreturn))
#endif

#define osWaitForever 0xFFFFFFFFU
#define osFlagsWaitAny 0U
#define osFlagsWaitAll 1U
#define osFlagsNoClear 2U
#define osFlagsError 0x80000000U
#define osFlagsErrorUnknown 0xFFFFFFFFU
#define osFlagsErrorTimeout 0xFFFFFFFEU
#define osFlagsErrorResource 0xFFFFFFFDU
#define osFlagsErrorParameter 0xFFFFFFFCU
#define osFlagsErrorISR 0xFFFFFFFAU
#define osThreadDetached 0U
#define osThreadJoinable 1U
#define osMutexRecursive 1U
#define osMutexPrioInherit 2U
#define osMutexRobust 8U

typedef enum {
    osErrorISR = -6,
    osErrorNoMemory,
    osErrorParameter,
    osErrorResource,
    osErrorTimeout,
    osError,
    osOK,
    /* Only version 1 has these. */
    osEventSignal = 0x08,
    osEventMessage = 0x10,
    osEventMail = 0x20,
    osEventTimeout = 0x40,
    osErrorValue = 0x86,
    osErrorOS = 0xFF,
    osStatusReserved = 0x7FFFFFFF
} osStatus_t;

#define VPS_EIGHT_FROM(name, first)                                                                \
    name = first, name##1, name##2, name##3, name##4, name##5, name##6, name##7

typedef enum {
    osPriorityError = -1,
    osPriorityNone,
    osPriorityIdle,
    VPS_EIGHT_FROM(osPriorityLow, 8),
    VPS_EIGHT_FROM(osPriorityBelowNormal, 16),
    VPS_EIGHT_FROM(osPriorityNormal, 24),
    VPS_EIGHT_FROM(osPriorityAboveNormal, 32),
    VPS_EIGHT_FROM(osPriorityHigh, 40),
    VPS_EIGHT_FROM(osPriorityRealtime, 48),
    osPriorityISR,
    osPriorityReserved = 0x7FFFFFFF
} osPriority_t;

typedef enum { osKernelInactive, osKernelReady, osKernelRunning, osKernelLocked } osKernelState_t;
typedef enum { osTimerOnce, osTimerPeriodic } osTimerType_t;
typedef enum {
    osThreadError = -1,
    osThreadInactive,
    osThreadReady,
    osThreadRunning,
    osThreadBlocked,
    osThreadTerminated
} osThreadState_t;

typedef void *osThreadId_t, *osTimerId_t, *osEventFlagsId_t, *osMutexId_t, *osSemaphoreId_t,
    *osMessageQueueId_t, *osMemoryPoolId_t;
typedef void (*osThreadFunc_t)(void *argument), (*osTimerFunc_t)(void *argument);

#define VPS_OBJECT_ATTRIBUTES                                                                      \
    const char *name;                                                                              \
    uint32_t attr_bits;                                                                            \
    void *cb_mem;                                                                                  \
    uint32_t cb_size

typedef struct {
    VPS_OBJECT_ATTRIBUTES;
} osTimerAttr_t, osEventFlagsAttr_t, osMutexAttr_t, osSemaphoreAttr_t;

typedef struct {
    VPS_OBJECT_ATTRIBUTES;
    void *stack_mem;
    uint32_t stack_size;
    osPriority_t priority;
    uint32_t tz_module, reserved;
} osThreadAttr_t;

typedef struct {
    VPS_OBJECT_ATTRIBUTES;
    void *mq_mem;
    uint32_t mq_size;
} osMessageQueueAttr_t;

typedef struct {
    VPS_OBJECT_ATTRIBUTES;
    void *mp_mem;
    uint32_t mp_size;
} osMemoryPoolAttr_t;

osStatus_t osKernelInitialize(void);
osStatus_t osKernelStart(void);
osKernelState_t osKernelGetState(void);
int32_t osKernelLock(void);
int32_t osKernelUnlock(void);
int32_t osKernelRestoreLock(int32_t lock);
uint32_t osKernelGetTickCount(void);
uint32_t osKernelGetTickFreq(void);
uint32_t osKernelGetSysTimerCount(void);
uint32_t osKernelGetSysTimerFreq(void);
osStatus_t osDelay(uint32_t ticks);
osStatus_t osDelayUntil(uint32_t tick);

osThreadId_t osThreadNew(osThreadFunc_t function, void *argument, const osThreadAttr_t *attributes);
osThreadId_t osThreadGetId(void);
const char *osThreadGetName(osThreadId_t thread);
osThreadState_t osThreadGetState(osThreadId_t thread);
uint32_t osThreadGetStackSpace(osThreadId_t thread);
uint32_t osThreadGetCount(void);
osStatus_t osThreadSetPriority(osThreadId_t thread, osPriority_t priority);
osPriority_t osThreadGetPriority(osThreadId_t thread);
osStatus_t osThreadYield(void);
osStatus_t osThreadSuspend(osThreadId_t thread);
osStatus_t osThreadResume(osThreadId_t thread);
osStatus_t osThreadTerminate(osThreadId_t thread);
#define osThreadExit() ((void)osThreadTerminate(osThreadGetId()))

uint32_t osThreadFlagsSet(osThreadId_t thread, uint32_t flags);
uint32_t osThreadFlagsClear(uint32_t flags);
#define osThreadFlagsGet() osThreadFlagsClear(0)
uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t timeout);

osTimerId_t osTimerNew(osTimerFunc_t function, osTimerType_t type, void *argument,
                       const osTimerAttr_t *attributes);
osStatus_t osTimerStart(osTimerId_t timer, uint32_t ticks);
osStatus_t osTimerStop(osTimerId_t timer);
uint32_t osTimerIsRunning(osTimerId_t timer);
osStatus_t osTimerDelete(osTimerId_t timer);

osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attributes);
uint32_t osEventFlagsSet(osEventFlagsId_t group, uint32_t flags);
uint32_t osEventFlagsClear(osEventFlagsId_t group, uint32_t flags);
#define osEventFlagsGet(group) osEventFlagsClear(group, 0)
uint32_t osEventFlagsWait(osEventFlagsId_t group, uint32_t flags, uint32_t options,
                          uint32_t timeout);
osStatus_t osEventFlagsDelete(osEventFlagsId_t group);

osMutexId_t osMutexNew(const osMutexAttr_t *attributes);
osStatus_t osMutexAcquire(osMutexId_t mutex, uint32_t timeout);
osStatus_t osMutexRelease(osMutexId_t mutex);
osThreadId_t osMutexGetOwner(osMutexId_t mutex);
osStatus_t osMutexDelete(osMutexId_t mutex);

osSemaphoreId_t osSemaphoreNew(uint32_t most, uint32_t count, const osSemaphoreAttr_t *attributes);
#define osSemaphoreAcquire(semaphore, timeout) osMessageQueueGet(semaphore, NULL, NULL, timeout)
#define osSemaphoreRelease(semaphore) osMessageQueuePut(semaphore, NULL, 0, 0)
#define osSemaphoreGetCount osMessageQueueGetCount
#define osSemaphoreDelete osMessageQueueDelete

osMessageQueueId_t osMessageQueueNew(uint32_t length, uint32_t size,
                                     const osMessageQueueAttr_t *attributes);
osStatus_t osMessageQueuePut(osMessageQueueId_t queue, const void *message, uint8_t priority,
                             uint32_t timeout);
osStatus_t osMessageQueueGet(osMessageQueueId_t queue, void *message, uint8_t *priority,
                             uint32_t timeout);
uint32_t osMessageQueueGetCount(osMessageQueueId_t queue);
uint32_t osMessageQueueGetSpace(osMessageQueueId_t queue);
uint32_t osMessageQueueGetCapacity(osMessageQueueId_t queue);
osStatus_t osMessageQueueReset(osMessageQueueId_t queue);
osStatus_t osMessageQueueDelete(osMessageQueueId_t queue);

osMemoryPoolId_t osMemoryPoolNew(uint32_t count, uint32_t size,
                                 const osMemoryPoolAttr_t *attributes);
void *osMemoryPoolAlloc(osMemoryPoolId_t pool, uint32_t timeout);
osStatus_t osMemoryPoolFree(osMemoryPoolId_t pool, void *block);

__END_DECLS

#endif
