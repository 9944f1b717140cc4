/* CMSIS-RTOS 2, with the results that ARM's layer over FreeRTOS gives. */
#include <cmsis_os2.h>
#include <standin/kernel.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_STACK = 512, RECURSIVE_TAG = 1 /* in a mutex's handle, as ARM's layer has it */ };

static bool initialised;

/* Version 2 needs 56 priorities. With fewer the project uses version 1, which has seven levels and
 * counts in milliseconds. */
static bool is_version_1(void)
{
    return vps_kernel.priorities < osPriorityISR;
}

static TickType_t ticks_of(uint32_t timeout)
{
    if (!is_version_1() || !timeout || timeout == osWaitForever)
        return timeout;
    return pdMS_TO_TICKS(timeout) ? pdMS_TO_TICKS(timeout) : 1;
}

static UBaseType_t level_of(osPriority_t priority)
{
    if (!is_version_1())
        return (UBaseType_t)priority;
    return (UBaseType_t)(priority < osPriorityLow ? priority - 1 : priority / 8 + priority % 8);
}

/* These calls ask for the switch themselves when a handler makes them. */
static osStatus_t status_of(BaseType_t succeeded, uint32_t timeout)
{
    if (vps_in_interrupt())
        vPortYield();
    return succeeded ? osOK : timeout ? osErrorTimeout : osErrorResource;
}

static bool is_refused_in_handler(const char *function)
{
    if (vps_in_interrupt())
        vps_finding(VPS_MISUSE, "let the handler signal a thread that makes the call",
                    "%s is called in an interrupt handler, where it only returns an error",
                    function);
    return vps_in_interrupt();
}

osStatus_t osKernelInitialize(void)
{
    initialised = true;
    return osOK;
}

osStatus_t osKernelStart(void)
{
    if (initialised || is_version_1())
        vTaskStartScheduler();
    vps_finding(VPS_MISUSE, "call osKernelInitialize first",
                "osKernelStart fails, because the kernel was never initialised");
    return osError;
}

osKernelState_t osKernelGetState(void)
{
    BaseType_t state = xTaskGetSchedulerState();
    if (state == taskSCHEDULER_NOT_STARTED)
        return initialised ? osKernelReady : osKernelInactive;
    return state == taskSCHEDULER_RUNNING ? osKernelRunning : osKernelLocked;
}

static int32_t set_lock(bool locked)
{
    osKernelState_t state = osKernelGetState();
    if (state < osKernelRunning)
        return osError;
    if (locked && state == osKernelRunning)
        vTaskSuspendAll();
    if (!locked && state == osKernelLocked)
        xTaskResumeAll();
    return state == osKernelLocked;
}

int32_t osKernelLock(void)
{
    return set_lock(true);
}

int32_t osKernelUnlock(void)
{
    return set_lock(false);
}

int32_t osKernelRestoreLock(int32_t lock)
{
    return set_lock(lock) < 0 ? osError : lock;
}

uint32_t osKernelGetTickCount(void)
{
    return xTaskGetTickCount();
}

uint32_t osKernelGetTickFreq(void)
{
    return vps_kernel.tick_hertz;
}

uint32_t osKernelGetSysTimerCount(void)
{
    return (uint32_t)(uint64_t)((double)vps_poll() * vps_cpu_hertz / VPS_SECOND);
}

uint32_t osKernelGetSysTimerFreq(void)
{
    return (uint32_t)vps_cpu_hertz;
}

osStatus_t osDelay(uint32_t ticks)
{
    if (!is_version_1() && is_refused_in_handler(__func__))
        return osErrorISR;
    if (ticks || is_version_1())
        vTaskDelay(ticks_of(ticks ? ticks : 1));
    return osOK;
}

osStatus_t osDelayUntil(uint32_t tick)
{
    TickType_t now = xTaskGetTickCount();
    if ((int32_t)(tick - now) <= 0)
        return osErrorParameter;
    xTaskDelayUntil(&now, tick - now);
    return osOK;
}

osThreadId_t osThreadNew(osThreadFunc_t function, void *argument, const osThreadAttr_t *attributes)
{
    osThreadAttr_t given = attributes ? *attributes : (osThreadAttr_t){0};
    UBaseType_t level = level_of(given.priority ? given.priority : osPriorityNormal);
    uint32_t words = (given.stack_size ? given.stack_size : USUAL_STACK) / 4;
    TaskHandle_t task = NULL;
    if (!function || is_refused_in_handler(__func__))
        return NULL;
    if (given.cb_mem)
        return xTaskCreateStatic(function, given.name, words, argument, level, NULL, given.cb_mem);
    xTaskCreate(function, given.name, words, argument, level, &task);
    return task;
}

osThreadId_t osThreadGetId(void)
{
    return xTaskGetCurrentTaskHandle();
}

const char *osThreadGetName(osThreadId_t thread)
{
    return thread ? pcTaskGetName(thread) : NULL;
}

osThreadState_t osThreadGetState(osThreadId_t thread)
{
    static const osThreadState_t states[] = {osThreadRunning, osThreadReady, osThreadBlocked,
                                             osThreadBlocked, osThreadTerminated};
    return thread ? states[eTaskGetState(thread)] : osThreadError;
}

uint32_t osThreadGetStackSpace(osThreadId_t thread)
{
    return thread ? uxTaskGetStackHighWaterMark(thread) * 4 : 0;
}

uint32_t osThreadGetCount(void)
{
    return uxTaskGetNumberOfTasks();
}

/* In version 1, NULL stands for the calling thread. */
static osStatus_t apply(void (*function)(TaskHandle_t), osThreadId_t thread)
{
    if (!thread && !is_version_1())
        return osErrorParameter;
    function(thread);
    return status_of(pdTRUE, 0);
}

osStatus_t osThreadSetPriority(osThreadId_t thread, osPriority_t priority)
{
    if (!thread && !is_version_1())
        return osErrorParameter;
    vTaskPrioritySet(thread, level_of(priority));
    return osOK;
}

osPriority_t osThreadGetPriority(osThreadId_t thread)
{
    UBaseType_t level = uxTaskPriorityGet(thread);
    return (osPriority_t)(!is_version_1() ? level : level ? level * 8 : osPriorityIdle);
}

osStatus_t osThreadYield(void)
{
    vPortYield();
    return osOK;
}

osStatus_t osThreadSuspend(osThreadId_t thread)
{
    return apply(vTaskSuspend, thread);
}

osStatus_t osThreadResume(osThreadId_t thread)
{
    if (!is_version_1() && is_refused_in_handler(__func__))
        return osErrorISR;
    return apply(vTaskResume, thread);
}

osStatus_t osThreadTerminate(osThreadId_t thread)
{
    return thread && eTaskGetState(thread) == eDeleted ? osErrorResource
                                                       : apply(vTaskDelete, thread);
}

uint32_t osThreadFlagsSet(osThreadId_t thread, uint32_t flags)
{
    if (!thread || flags & osFlagsError)
        return osFlagsErrorParameter;
    status_of(xTaskNotify(thread, flags, eSetBits), 0);
    return ulTaskNotifyValueClear(thread, 0);
}

uint32_t osThreadFlagsClear(uint32_t flags)
{
    vps_poll();
    return ulTaskNotifyValueClear(NULL, flags);
}

static bool are_set(uint32_t present, uint32_t flags, uint32_t options)
{
    return options & osFlagsWaitAll ? (present & flags) == flags : (present & flags) != 0;
}

uint32_t osThreadFlagsWait(uint32_t flags, uint32_t options, uint32_t timeout)
{
    if (is_refused_in_handler(__func__))
        return osFlagsErrorISR;
    TickType_t start = xTaskGetTickCount(), left = timeout;
    while (!are_set(ulTaskNotifyValueClear(NULL, 0), flags, options)) {
        if (!xTaskNotifyWait(0, 0, NULL, left))
            return timeout ? osFlagsErrorTimeout : osFlagsErrorResource;
        TickType_t elapsed = xTaskGetTickCount() - start;
        left = timeout == osWaitForever ? timeout : elapsed < timeout ? timeout - elapsed : 0;
    }
    return ulTaskNotifyValueClear(NULL, options & osFlagsNoClear ? 0 : flags);
}

typedef struct {
    osTimerFunc_t function;
    void *argument;
} timer_call;

static void call_timer_function(TimerHandle_t timer)
{
    const timer_call *call = pvTimerGetTimerID(timer);
    call->function(call->argument);
}

osTimerId_t osTimerNew(osTimerFunc_t function, osTimerType_t type, void *argument,
                       const osTimerAttr_t *attributes)
{
    timer_call *call = vps_allocate(sizeof *call);
    *call = (timer_call){function, argument};
    return xTimerCreate(attributes ? attributes->name : NULL, 1, type == osTimerPeriodic, call,
                        call_timer_function);
}

osStatus_t osTimerStart(osTimerId_t timer, uint32_t ticks)
{
    if (!is_version_1() && is_refused_in_handler(__func__))
        return osErrorISR;
    return timer ? status_of(xTimerChangePeriod(timer, ticks_of(ticks ? ticks : 1), 0), 0)
                 : osErrorParameter;
}

osStatus_t osTimerStop(osTimerId_t timer)
{
    return timer ? status_of(xTimerIsTimerActive(timer) && xTimerStop(timer, 0), 0)
                 : osErrorParameter;
}

uint32_t osTimerIsRunning(osTimerId_t timer)
{
    return timer && xTimerIsTimerActive(timer);
}

osStatus_t osTimerDelete(osTimerId_t timer)
{
    if (!timer)
        return osErrorParameter;
    free(pvTimerGetTimerID(timer));
    return status_of(xTimerDelete(timer, 0), 0);
}

osEventFlagsId_t osEventFlagsNew(const osEventFlagsAttr_t *attributes)
{
    return xEventGroupCreate();
}

uint32_t osEventFlagsSet(osEventFlagsId_t group, uint32_t flags)
{
    if (!group)
        return osFlagsErrorParameter;
    flags = xEventGroupSetBits(group, flags);
    status_of(pdTRUE, 0);
    return flags;
}

uint32_t osEventFlagsClear(osEventFlagsId_t group, uint32_t flags)
{
    return group ? xEventGroupClearBits(group, flags) : osFlagsErrorParameter;
}

uint32_t osEventFlagsWait(osEventFlagsId_t group, uint32_t flags, uint32_t options,
                          uint32_t timeout)
{
    if (!group)
        return osFlagsErrorParameter;
    if (is_refused_in_handler(__func__))
        return osFlagsErrorISR;
    uint32_t seen = xEventGroupWaitBits(group, flags, !(options & osFlagsNoClear),
                                        (options & osFlagsWaitAll) != 0, timeout);
    return are_set(seen, flags, options) ? seen
           : timeout                     ? osFlagsErrorTimeout
                                         : osFlagsErrorResource;
}

osStatus_t osEventFlagsDelete(osEventFlagsId_t group)
{
    vEventGroupDelete(group);
    return osOK;
}

static QueueHandle_t new_queue(int kind, uint32_t length, uint32_t size, uint32_t count,
                               const osMutexAttr_t *attributes)
{
    QueueHandle_t queue =
        vps_queue_new(kind, length, size, count, attributes ? attributes->cb_mem : NULL);
    vQueueAddToRegistry(queue, attributes ? attributes->name : NULL);
    return queue;
}

osMutexId_t osMutexNew(const osMutexAttr_t *attributes)
{
    char *mutex = (char *)new_queue(VPS_MUTEX, 1, 0, 1, attributes);
    bool is_recursive = mutex && attributes && attributes->attr_bits & osMutexRecursive;
    return is_recursive ? mutex + RECURSIVE_TAG : mutex;
}

static QueueHandle_t untagged(osMutexId_t mutex)
{
    return (uintptr_t)mutex & RECURSIVE_TAG ? (void *)((char *)mutex - RECURSIVE_TAG) : mutex;
}

osStatus_t osMutexAcquire(osMutexId_t mutex, uint32_t timeout)
{
    if (!is_version_1() && is_refused_in_handler(__func__))
        return osErrorISR;
    if (untagged(mutex) == mutex)
        return osMessageQueueGet(mutex, NULL, NULL, vps_in_interrupt() ? 0 : timeout);
    return status_of(vps_mutex_take_recursive(untagged(mutex), ticks_of(timeout), NULL), timeout);
}

osStatus_t osMutexRelease(osMutexId_t mutex)
{
    if (untagged(mutex) == mutex)
        return osMessageQueuePut(mutex, NULL, 0, 0);
    return status_of(xSemaphoreGiveRecursive(untagged(mutex)), 0);
}

osThreadId_t osMutexGetOwner(osMutexId_t mutex)
{
    return mutex ? xSemaphoreGetMutexHolder(untagged(mutex)) : NULL;
}

osStatus_t osMutexDelete(osMutexId_t mutex)
{
    return osMessageQueueDelete(untagged(mutex));
}

osSemaphoreId_t osSemaphoreNew(uint32_t most, uint32_t count, const osSemaphoreAttr_t *attributes)
{
    return new_queue(VPS_SEMAPHORE, most, 0, count, attributes);
}

osMessageQueueId_t osMessageQueueNew(uint32_t length, uint32_t size,
                                     const osMessageQueueAttr_t *attributes)
{
    osMutexAttr_t common = {0};
    if (attributes)
        common = (osMutexAttr_t){attributes->name, .cb_mem = attributes->cb_mem};
    return size ? new_queue(VPS_QUEUE, length, size, 0, &common) : NULL;
}

static bool is_valid_wait(osMessageQueueId_t queue, uint32_t timeout)
{
    return queue && !(timeout && is_refused_in_handler("a function with a time-out"));
}

/* ARM's layer ignores the priority of a message. */
osStatus_t osMessageQueuePut(osMessageQueueId_t queue, const void *message, uint8_t priority,
                             uint32_t timeout)
{
    if (!is_valid_wait(queue, timeout))
        return osErrorParameter;
    return status_of(
        vps_queue_send(queue, message, ticks_of(timeout), queueSEND_TO_BACK, NULL, NULL), timeout);
}

osStatus_t osMessageQueueGet(osMessageQueueId_t queue, void *message, uint8_t *priority,
                             uint32_t timeout)
{
    if (!is_valid_wait(queue, timeout))
        return osErrorParameter;
    return status_of(vps_queue_receive(queue, message, ticks_of(timeout), pdTRUE, NULL, NULL),
                     timeout);
}

uint32_t osMessageQueueGetCount(osMessageQueueId_t queue)
{
    return queue ? uxQueueMessagesWaiting(queue) : 0;
}

uint32_t osMessageQueueGetSpace(osMessageQueueId_t queue)
{
    return queue ? uxQueueSpacesAvailable(queue) : 0;
}

uint32_t osMessageQueueGetCapacity(osMessageQueueId_t queue)
{
    vPortEnterCritical();
    uint32_t capacity = osMessageQueueGetCount(queue) + osMessageQueueGetSpace(queue);
    vPortExitCritical();
    return capacity;
}

osStatus_t osMessageQueueReset(osMessageQueueId_t queue)
{
    return queue ? status_of(xQueueReset(queue), 0) : osErrorParameter;
}

osStatus_t osMessageQueueDelete(osMessageQueueId_t queue)
{
    if (queue)
        vQueueDelete(queue);
    return queue ? osOK : osErrorParameter;
}

/* A pool is a queue of its free blocks. Each block has its size before it. */
typedef union {
    uint32_t size;
    max_align_t alignment;
} block_header;

osMemoryPoolId_t osMemoryPoolNew(uint32_t count, uint32_t size,
                                 const osMemoryPoolAttr_t *attributes)
{
    QueueHandle_t pool = osMessageQueueNew(count, sizeof(void *), NULL);
    for (uint32_t i = 0; pool && i < count; i++) {
        block_header *header = vps_allocate(sizeof *header + size);
        header->size = size;
        osMemoryPoolFree(pool, header + 1);
    }
    return pool;
}

void *osMemoryPoolAlloc(osMemoryPoolId_t pool, uint32_t timeout)
{
    block_header *block = NULL;
    osMessageQueueGet(pool, &block, NULL, timeout);
    return block ? memset(block, 0, block[-1].size) : NULL;
}

osStatus_t osMemoryPoolFree(osMemoryPoolId_t pool, void *block)
{
    return block ? osMessageQueuePut(pool, &block, 0, 0) : osErrorParameter;
}
