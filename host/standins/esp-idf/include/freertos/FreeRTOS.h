/* FreeRTOS with ESP-IDF's additions. */
#ifndef VPS_FREERTOS_FREERTOS_H
#define VPS_FREERTOS_FREERTOS_H

#include <FreeRTOS.h>
#include <esp_system.h>
#include <limits.h>

__BEGIN_DECLS

typedef struct {
    uint32_t owner, count;
} portMUX_TYPE, spinlock_t;
#define portMUX_INITIALIZER_UNLOCKED                                                               \
    {                                                                                              \
        0, 0                                                                                       \
    }
#define portMUX_INITIALIZE(lock) ((void)(lock))
#define spinlock_initialize portMUX_INITIALIZE
#define portENTER_CRITICAL_ISR portENTER_CRITICAL
#define portEXIT_CRITICAL_ISR portEXIT_CRITICAL
#define portENTER_CRITICAL_SAFE portENTER_CRITICAL
#define portEXIT_CRITICAL_SAFE portEXIT_CRITICAL
#define taskENTER_CRITICAL_ISR portENTER_CRITICAL
#define taskEXIT_CRITICAL_ISR portEXIT_CRITICAL
#define xPortInIsrContext xPortIsInsideInterrupt
#define xPortGetTickRateHz() configTICK_RATE_HZ
#define esp_cpu_get_core_id xPortGetCoreID

__END_DECLS

#endif
