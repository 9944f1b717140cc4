/* FreeRTOS tasks and their notifications. */
#ifndef VPS_FREERTOS_TASKS_H
#define VPS_FREERTOS_TASKS_H

#include <FreeRTOS.h>

__BEGIN_DECLS

#define tskKERNEL_VERSION_NUMBER "V10.5.1"
#define tskKERNEL_VERSION_MAJOR 10
#define tskKERNEL_VERSION_MINOR 5
#define tskIDLE_PRIORITY ((UBaseType_t)0)
#define tskNO_AFFINITY 0x7FFFFFFF
#define taskSCHEDULER_SUSPENDED 0
#define taskSCHEDULER_NOT_STARTED 1
#define taskSCHEDULER_RUNNING 2

typedef struct tskTaskControlBlock *TaskHandle_t, *xTaskHandle;
typedef void (*TaskFunction_t)(void *), (*pdTASK_CODE)(void *);
typedef enum { eRunning, eReady, eBlocked, eSuspended, eDeleted, eInvalid } eTaskState;

BaseType_t xTaskCreate(TaskFunction_t code, const char *name, uint32_t stack_depth, void *argument,
                       UBaseType_t priority, TaskHandle_t *created);
BaseType_t xTaskCreatePinnedToCore(TaskFunction_t code, const char *name, uint32_t stack_depth,
                                   void *argument, UBaseType_t priority, TaskHandle_t *created,
                                   BaseType_t core);
BaseType_t xTaskCreateAffinitySet(TaskFunction_t code, const char *name, uint32_t stack_depth,
                                  void *argument, UBaseType_t priority, UBaseType_t cores,
                                  TaskHandle_t *created);
TaskHandle_t xTaskCreateStaticPinnedToCore(TaskFunction_t code, const char *name,
                                           uint32_t stack_depth, void *argument,
                                           UBaseType_t priority, void *stack, StaticTask_t *memory,
                                           BaseType_t core);
#define xTaskCreateStatic(...) xTaskCreateStaticPinnedToCore(__VA_ARGS__, tskNO_AFFINITY)
void vTaskDelete(TaskHandle_t task);

void vTaskStartScheduler(void);
void vTaskSuspendAll(void);
BaseType_t xTaskResumeAll(void);
BaseType_t xTaskGetSchedulerState(void);

void vTaskDelay(TickType_t ticks);
BaseType_t xTaskDelayUntil(TickType_t *previous, TickType_t increment);
#define vTaskDelayUntil(previous, increment) ((void)xTaskDelayUntil(previous, increment))
BaseType_t xTaskAbortDelay(TaskHandle_t task);
TickType_t xTaskGetTickCount(void);
#define xTaskGetTickCountFromISR xTaskGetTickCount

void vTaskSuspend(TaskHandle_t task);
void vTaskResume(TaskHandle_t task);
BaseType_t xTaskResumeFromISR(TaskHandle_t task);
void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority);
UBaseType_t uxTaskPriorityGet(TaskHandle_t task);
#define uxTaskPriorityGetFromISR uxTaskPriorityGet
void vTaskCoreAffinitySet(TaskHandle_t task, UBaseType_t cores);

TaskHandle_t xTaskGetCurrentTaskHandle(void);
TaskHandle_t xTaskGetHandle(const char *name);
eTaskState eTaskGetState(TaskHandle_t task);
char *pcTaskGetName(TaskHandle_t task);
#define pcTaskGetTaskName pcTaskGetName
UBaseType_t uxTaskGetNumberOfTasks(void);
UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t task); /* half of the stack */
#define uxTaskGetStackHighWaterMark2 uxTaskGetStackHighWaterMark
void vTaskList(char *text);
#define vTaskGetRunTimeStats(text) ((void)(*(text) = 0)) /* none are kept */

typedef enum {
    eNoAction,
    eSetBits,
    eIncrement,
    eSetValueWithOverwrite,
    eSetValueWithoutOverwrite
} eNotifyAction;

/* In this and the other headers, `woken` is NULL, or is set if a more urgent task became ready. */
BaseType_t xTaskNotifyAndQueryIndexedFromISR(TaskHandle_t task, UBaseType_t index, uint32_t value,
                                             eNotifyAction action, uint32_t *previous,
                                             BaseType_t *woken);
BaseType_t xTaskNotifyWaitIndexed(UBaseType_t index, uint32_t clear_on_entry,
                                  uint32_t clear_on_exit, uint32_t *value, TickType_t ticks);
uint32_t ulTaskNotifyTakeIndexed(UBaseType_t index, BaseType_t clear, TickType_t ticks);
BaseType_t xTaskNotifyStateClearIndexed(TaskHandle_t task, UBaseType_t index);
uint32_t ulTaskNotifyValueClearIndexed(TaskHandle_t task, UBaseType_t index, uint32_t bits);

#define xTaskNotifyAndQueryIndexed(...) xTaskNotifyAndQueryIndexedFromISR(__VA_ARGS__, NULL)
#define xTaskNotifyIndexed(...) xTaskNotifyAndQueryIndexed(__VA_ARGS__, NULL)
#define xTaskNotifyIndexedFromISR(task, index, value, action, woken)                               \
    xTaskNotifyAndQueryIndexedFromISR(task, index, value, action, NULL, woken)
#define xTaskNotifyGiveIndexed(task, index) xTaskNotifyIndexed(task, index, 0, eIncrement)
#define vTaskNotifyGiveIndexedFromISR(task, index, woken)                                          \
    ((void)xTaskNotifyIndexedFromISR(task, index, 0, eIncrement, woken))
#define xTaskNotify(task, ...) xTaskNotifyIndexed(task, 0, __VA_ARGS__)
#define xTaskNotifyFromISR(task, value, action, woken)                                             \
    xTaskNotifyIndexedFromISR(task, 0, value, action, woken)
#define xTaskNotifyAndQuery(task, ...) xTaskNotifyAndQueryIndexed(task, 0, __VA_ARGS__)
#define xTaskNotifyAndQueryFromISR(task, ...)                                                      \
    xTaskNotifyAndQueryIndexedFromISR(task, 0, __VA_ARGS__)
#define xTaskNotifyGive(task) xTaskNotifyGiveIndexed(task, 0)
#define vTaskNotifyGiveFromISR(task, woken) vTaskNotifyGiveIndexedFromISR(task, 0, woken)
#define xTaskNotifyWait(clear_on_entry, clear_on_exit, value, ticks)                               \
    xTaskNotifyWaitIndexed(0, (uint32_t)(clear_on_entry), (uint32_t)(clear_on_exit), value, ticks)
#define ulTaskNotifyTake(...) ulTaskNotifyTakeIndexed(0, __VA_ARGS__)
#define xTaskNotifyStateClear(task) xTaskNotifyStateClearIndexed(task, 0)
#define ulTaskNotifyValueClear(task, bits) ulTaskNotifyValueClearIndexed(task, 0, bits)

__END_DECLS

#endif
