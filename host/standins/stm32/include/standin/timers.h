/* Timers count up and raise their update interrupt. Their channels drive no pins. */
#ifndef VPS_STM32_TIMERS_H
#define VPS_STM32_TIMERS_H

#include "common.h"

__BEGIN_DECLS

typedef struct {
    volatile uint32_t CNT, PSC, ARR, CCR1, CCR2, CCR3, CCR4, CCER, BDTR, EGR, RCR, CR1;
} TIM_TypeDef;

enum { VPS_TIMERS = 23 };
extern TIM_TypeDef vps_timers[VPS_TIMERS];
#define TIM1 (&vps_timers[1])
#define TIM2 (&vps_timers[2])
#define TIM3 (&vps_timers[3])
#define TIM4 (&vps_timers[4])
#define TIM5 (&vps_timers[5])
#define TIM6 (&vps_timers[6])
#define TIM7 (&vps_timers[7])
#define TIM8 (&vps_timers[8])
#define TIM9 (&vps_timers[9])
#define TIM10 (&vps_timers[10])
#define TIM11 (&vps_timers[11])
#define TIM12 (&vps_timers[12])
#define TIM13 (&vps_timers[13])
#define TIM14 (&vps_timers[14])
#define TIM15 (&vps_timers[15])
#define TIM16 (&vps_timers[16])
#define TIM17 (&vps_timers[17])
#define TIM21 (&vps_timers[21])
#define TIM22 (&vps_timers[22])

typedef struct {
    uint32_t Prescaler, CounterMode, Period, ClockDivision, RepetitionCounter, AutoReloadPreload;
    VPS_MORE(TIM_Base_InitTypeDef);
} TIM_Base_InitTypeDef;

typedef struct __TIM_HandleTypeDef {
    TIM_TypeDef *Instance;
    TIM_Base_InitTypeDef Init;
    DMA_HandleTypeDef *hdma[7];
    VPS_MORE(TIM_HandleTypeDef);
} TIM_HandleTypeDef;

typedef struct {
    uint32_t ClockSource, ClockPolarity, ClockPrescaler, ClockFilter;
    VPS_MORE(TIM_ClockConfigTypeDef);
} TIM_ClockConfigTypeDef;

typedef struct {
    uint32_t MasterOutputTrigger, MasterOutputTrigger2, MasterSlaveMode;
    VPS_MORE(TIM_MasterConfigTypeDef);
} TIM_MasterConfigTypeDef;

typedef struct {
    uint32_t OCMode, Pulse, OCPolarity, OCNPolarity, OCFastMode, OCIdleState, OCNIdleState;
    VPS_MORE(TIM_OC_InitTypeDef);
} TIM_OC_InitTypeDef;

typedef struct {
    uint32_t OffStateRunMode, OffStateIDLEMode, LockLevel, DeadTime, BreakState, BreakPolarity,
        BreakFilter, BreakAFMode, Break2State, Break2Polarity, Break2Filter, Break2AFMode,
        AutomaticOutput;
    VPS_MORE(TIM_BreakDeadTimeConfigTypeDef);
} TIM_BreakDeadTimeConfigTypeDef;

typedef struct {
    uint32_t EncoderMode, IC1Polarity, IC1Selection, IC1Prescaler, IC1Filter, IC2Polarity,
        IC2Selection, IC2Prescaler, IC2Filter;
} TIM_Encoder_InitTypeDef;

enum { TIM_CR1_CEN = 1 };
enum { TIM_CHANNEL_1, TIM_CHANNEL_2 = 4, TIM_CHANNEL_3 = 8, TIM_CHANNEL_4 = 12 };
VPS_INERT(TIM_COUNTERMODE_UP, TIM_COUNTERMODE_DOWN, TIM_COUNTERMODE_CENTERALIGNED1,
          TIM_CLOCKDIVISION_DIV1, TIM_CLOCKDIVISION_DIV2, TIM_CLOCKDIVISION_DIV4,
          TIM_AUTORELOAD_PRELOAD_ENABLE, TIM_AUTORELOAD_PRELOAD_DISABLE, TIM_CLOCKSOURCE_INTERNAL,
          TIM_TRGO_RESET, TIM_TRGO_UPDATE, TIM_TRGO_ENABLE, TIM_TRGO2_RESET,
          TIM_MASTERSLAVEMODE_DISABLE, TIM_MASTERSLAVEMODE_ENABLE, TIM_OCMODE_TIMING,
          TIM_OCMODE_TOGGLE, TIM_OCMODE_PWM1, TIM_OCMODE_PWM2, TIM_OCPOLARITY_HIGH,
          TIM_OCPOLARITY_LOW, TIM_OCNPOLARITY_HIGH, TIM_OCFAST_DISABLE, TIM_OCFAST_ENABLE,
          TIM_OCIDLESTATE_RESET, TIM_OCNIDLESTATE_RESET, TIM_OSSR_DISABLE, TIM_OSSI_DISABLE,
          TIM_LOCKLEVEL_OFF, TIM_BREAK_DISABLE, TIM_BREAKPOLARITY_HIGH, TIM_BREAK_AFMODE_INPUT,
          TIM_BREAK2_DISABLE, TIM_BREAK2POLARITY_HIGH, TIM_AUTOMATICOUTPUT_DISABLE,
          TIM_ENCODERMODE_TI1, TIM_ENCODERMODE_TI2, TIM_ENCODERMODE_TI12, TIM_ICPOLARITY_RISING,
          TIM_ICPOLARITY_FALLING, TIM_ICSELECTION_DIRECTTI, TIM_ICPSC_DIV1, TIM_CHANNEL_ALL,
          TIM_FLAG_UPDATE, TIM_IT_UPDATE = TIM_FLAG_UPDATE);

HAL_StatusTypeDef vps_timer_init(TIM_HandleTypeDef *timer);
HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef *timer);
HAL_StatusTypeDef HAL_TIM_Base_Start(TIM_HandleTypeDef *timer);
HAL_StatusTypeDef HAL_TIM_Base_Start_IT(TIM_HandleTypeDef *timer);
HAL_StatusTypeDef HAL_TIM_Base_Stop(TIM_HandleTypeDef *timer);
void HAL_TIM_IRQHandler(TIM_HandleTypeDef *timer);
#define HAL_TIM_Base_Stop_IT HAL_TIM_Base_Stop
#define HAL_TIM_Base_DeInit HAL_TIM_Base_Stop
#define HAL_TIM_ConfigClockSource VPS_INERT_CALL
#define HAL_TIM_PWM_Init(timer) vps_timer_init(timer)
#define HAL_TIM_PWM_ConfigChannel VPS_INERT_CALL
#define HAL_TIM_PWM_Start VPS_INERT_CALL
#define HAL_TIM_PWM_Stop VPS_INERT_CALL
#define HAL_TIM_OC_Init(timer) vps_timer_init(timer)
#define HAL_TIM_OC_ConfigChannel VPS_INERT_CALL
#define HAL_TIM_Encoder_Init(timer, settings) ((void)(settings), vps_timer_init(timer))
#define HAL_TIM_Encoder_Start VPS_INERT_CALL
#define HAL_TIMEx_MasterConfigSynchronization VPS_INERT_CALL
#define HAL_TIMEx_ConfigBreakDeadTime VPS_INERT_CALL
#define __HAL_TIM_CLEAR_FLAG(timer, flag) vps_timer_clear(timer, (flag) == TIM_FLAG_UPDATE)
#define __HAL_TIM_CLEAR_IT __HAL_TIM_CLEAR_FLAG
#define __HAL_TIM_ENABLE HAL_TIM_Base_Start
#define __HAL_TIM_DISABLE HAL_TIM_Base_Stop

#define VPS_TIMER(timer) ((timer)->Instance + vps_access())
#define __HAL_TIM_GET_COUNTER(timer) (VPS_TIMER(timer)->CNT)
#define __HAL_TIM_SET_COUNTER(timer, value) (VPS_TIMER(timer)->CNT = (value))
#define __HAL_TIM_GET_AUTORELOAD(timer) ((timer)->Instance->ARR)
#define __HAL_TIM_SET_AUTORELOAD(timer, value) (VPS_TIMER(timer)->ARR = (value))
#define __HAL_TIM_SET_PRESCALER(timer, value) (VPS_TIMER(timer)->PSC = (value))
#define __HAL_TIM_GET_COMPARE(timer, channel) ((&(timer)->Instance->CCR1)[(channel) / 4 % 4])
#define __HAL_TIM_SET_COMPARE(timer, channel, value)                                               \
    (__HAL_TIM_GET_COMPARE(timer, channel) = (value))
#define __HAL_TIM_SetCompare __HAL_TIM_SET_COMPARE
#define __HAL_TIM_GetCounter __HAL_TIM_GET_COUNTER
#define __HAL_TIM_SetCounter __HAL_TIM_SET_COUNTER
#define __HAL_TIM_SetAutoreload __HAL_TIM_SET_AUTORELOAD
#define __HAL_TIM_PRESCALER __HAL_TIM_SET_PRESCALER
#define __HAL_TIM_GET_FLAG(timer, flag) ((flag) == TIM_FLAG_UPDATE && vps_timer_has_elapsed(timer))
#define __HAL_TIM_GET_IT_SOURCE(timer, source) ((source) == TIM_IT_UPDATE)
#define __HAL_TIM_ENABLE_IT(timer, source) vps_timer_interrupts(timer, (source) == TIM_IT_UPDATE, 1)
#define __HAL_TIM_DISABLE_IT(timer, source)                                                        \
    vps_timer_interrupts(timer, (source) == TIM_IT_UPDATE, 0)
int vps_timer_has_elapsed(TIM_HandleTypeDef *timer);
void vps_timer_clear(TIM_HandleTypeDef *timer, int is_update);
void vps_timer_interrupts(TIM_HandleTypeDef *timer, int is_update, int on);

void HAL_TIM_Base_MspInit(TIM_HandleTypeDef *timer);
void HAL_TIM_MspPostInit(TIM_HandleTypeDef *timer);
void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef *timer);

__END_DECLS

#endif
