/* FreeRTOS: the project's configuration, the port, and then the whole interface. */
#ifndef INC_FREERTOS_H
#define INC_FREERTOS_H

#include <stddef.h>
#include <stdint.h>
#include <sys/cdefs.h>

#if !defined(VPS_BUILDING) && __has_include("FreeRTOSConfig.h")
#include "FreeRTOSConfig.h"
#endif

__BEGIN_DECLS

#ifndef portSTACK_TYPE
#define portSTACK_TYPE uint32_t
#endif
#define portBASE_TYPE int
#define portCHAR char
#define portSHORT short
#define portLONG int
#define portFLOAT float
#define portDOUBLE double

typedef portSTACK_TYPE StackType_t;
typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef uint32_t TickType_t, portTickType;

/* The kernel is built before the project is known, so it reads its configuration from here. */
typedef struct {
    unsigned tick_hertz, priorities, cores, timer_priority, stack_unit;
    size_t heap_size; /* 0 for no limit */
    uint8_t preempts, slices_time, has_timers, has_idle_hook, has_tick_hook, has_malloc_hook;
} vps_kernel_settings;

extern vps_kernel_settings vps_kernel;

#ifdef VPS_BUILDING
#define configTICK_RATE_HZ vps_kernel.tick_hertz
#define configMAX_PRIORITIES vps_kernel.priorities
#else
#include <standin/freertos_defaults.h>
__attribute__((weak)) vps_kernel_settings vps_kernel = {(unsigned)(configTICK_RATE_HZ),
                                                        configMAX_PRIORITIES,
                                                        configNUMBER_OF_CORES,
                                                        configTIMER_TASK_PRIORITY,
                                                        sizeof(StackType_t),
                                                        configTOTAL_HEAP_SIZE,
                                                        configUSE_PREEMPTION,
                                                        configUSE_TIME_SLICING,
                                                        configUSE_TIMERS,
                                                        configUSE_IDLE_HOOK,
                                                        configUSE_TICK_HOOK,
                                                        configUSE_MALLOC_FAILED_HOOK};
#endif

#define pdFALSE ((BaseType_t)0)
#define pdTRUE ((BaseType_t)1)
#define pdFAIL pdFALSE
#define pdPASS pdTRUE
#define errQUEUE_EMPTY pdFALSE
#define errQUEUE_FULL pdFALSE
#define errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY (-1)

#define portMAX_DELAY ((TickType_t)0xFFFFFFFFu)
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define portTICK_RATE_MS portTICK_PERIOD_MS
#ifndef pdMS_TO_TICKS
#define pdMS_TO_TICKS(ms) ((TickType_t)((uint64_t)(ms)*configTICK_RATE_HZ / 1000))
#endif
#define pdTICKS_TO_MS(ticks) ((TickType_t)((uint64_t)(ticks)*1000 / configTICK_RATE_HZ))
#define portTASK_FUNCTION(name, parameter) void name(void *(parameter))
#define portTASK_FUNCTION_PROTO portTASK_FUNCTION
#define portNOP() ((void)0)

/* ESP-IDF passes a spinlock to these. Here all spinlocks are one. */
void vPortEnterCritical(void);
void vPortExitCritical(void);
#define portENTER_CRITICAL(...) ((void)(__VA_ARGS__ + 0), vPortEnterCritical())
#define portEXIT_CRITICAL(...) ((void)(__VA_ARGS__ + 0), vPortExitCritical())
#define taskENTER_CRITICAL portENTER_CRITICAL
#define taskEXIT_CRITICAL portEXIT_CRITICAL
#define taskENTER_CRITICAL_FROM_ISR() (vPortEnterCritical(), 0u)
#define taskEXIT_CRITICAL_FROM_ISR portEXIT_CRITICAL

UBaseType_t vps_port_mask(UBaseType_t masked); /* returns the previous setting */
#define portDISABLE_INTERRUPTS() ((void)vps_port_mask(1))
#define portENABLE_INTERRUPTS() ((void)vps_port_mask(0))
#define taskDISABLE_INTERRUPTS portDISABLE_INTERRUPTS
#define taskENABLE_INTERRUPTS portENABLE_INTERRUPTS
#define portSET_INTERRUPT_MASK_FROM_ISR() vps_port_mask(1)
#define portCLEAR_INTERRUPT_MASK_FROM_ISR(saved) ((void)vps_port_mask(saved))

void vPortYield(void);
#define portYIELD vPortYield
#define taskYIELD vPortYield
#define portYIELD_FROM_ISR(...)                                                                    \
    {                                                                                              \
        if (sizeof(#__VA_ARGS__) == 1 || (__VA_ARGS__ + 0))                                        \
            vPortYield();                                                                          \
    }
#define portEND_SWITCHING_ISR portYIELD_FROM_ISR

BaseType_t xPortIsInsideInterrupt(void);
BaseType_t xPortGetCoreID(void);
#define portGET_CORE_ID xPortGetCoreID
void xPortSysTickHandler(void); /* does nothing: the kernel keeps its own time */

void *pvPortMalloc(size_t size);
void vPortFree(void *memory);
size_t xPortGetFreeHeapSize(void);
size_t xPortGetMinimumEverFreeHeapSize(void);

/* The kernel does not use the memory that a program gives to a ...Static function. */
typedef struct {
    void *unused;
} StaticTask_t, StaticQueue_t, StaticSemaphore_t, StaticTimer_t, StaticEventGroup_t,
    StaticStreamBuffer_t, StaticMessageBuffer_t;

__END_DECLS

#include <standin/freertos_queues.h>
#include <standin/freertos_tasks.h>
#include <standin/freertos_timers.h>

#endif
