/* FreeRTOS software timers. Commands take effect at once, so none of them has to wait. */
#ifndef VPS_FREERTOS_TIMERS_H
#define VPS_FREERTOS_TIMERS_H

#include <FreeRTOS.h>

__BEGIN_DECLS

typedef struct tmrTimerControl *TimerHandle_t, *xTimerHandle;
typedef void (*TimerCallbackFunction_t)(TimerHandle_t timer);
typedef void (*PendedFunction_t)(void *, uint32_t);

TimerHandle_t xTimerCreate(const char *name, TickType_t period, UBaseType_t reloads, void *id,
                           TimerCallbackFunction_t callback);
#define xTimerCreateStatic(name, period, reloads, id, callback, memory)                            \
    ((void)(memory), xTimerCreate(name, period, reloads, id, callback))
BaseType_t xTimerStart(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerStop(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks);
BaseType_t xTimerDelete(TimerHandle_t timer, TickType_t ticks);
BaseType_t xTimerPendFunctionCall(PendedFunction_t function, void *first, uint32_t second,
                                  TickType_t ticks);
#define xTimerReset xTimerStart
#define xTimerStartFromISR(timer, woken) ((void)(woken), xTimerStart(timer, 0))
#define xTimerResetFromISR xTimerStartFromISR
#define xTimerStopFromISR(timer, woken) ((void)(woken), xTimerStop(timer, 0))
#define xTimerChangePeriodFromISR(timer, period, woken)                                            \
    ((void)(woken), xTimerChangePeriod(timer, period, 0))
#define xTimerPendFunctionCallFromISR(function, first, second, woken)                              \
    ((void)(woken), xTimerPendFunctionCall(function, first, second, 0))

BaseType_t xTimerIsTimerActive(TimerHandle_t timer);
TickType_t xTimerGetPeriod(TimerHandle_t timer);
TickType_t xTimerGetExpiryTime(TimerHandle_t timer);
const char *pcTimerGetName(TimerHandle_t timer);
void *pvTimerGetTimerID(TimerHandle_t timer);
void vTimerSetTimerID(TimerHandle_t timer, void *id);
void vTimerSetReloadMode(TimerHandle_t timer, UBaseType_t reloads);

__END_DECLS

#endif
