/* How ESP-IDF configures FreeRTOS. */
#ifndef FREERTOS_CONFIG_H
#define FREERTOS_CONFIG_H

#include <assert.h>
#include <sdkconfig.h>

#define configTICK_RATE_HZ CONFIG_FREERTOS_HZ
#define configMAX_PRIORITIES 25
#define configNUMBER_OF_CORES portNUM_PROCESSORS
#define configMINIMAL_STACK_SIZE 1536
#define configUSE_TIMERS 1
#define configTIMER_TASK_PRIORITY 1
#define configASSERT(condition) assert(condition)
#define portSTACK_TYPE uint8_t

#endif
