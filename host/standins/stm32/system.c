/* The tick, the processor's own functions, and the connection to the core. */
#include "stm32_internal.h"

#include <standin/inert_units.h>
#include <stdlib.h>

enum { LOWEST_PRIORITY = 15 };

volatile uint32_t uwTick;
uint32_t uwTickPrio;
extern VPS_WEAK uint32_t vps_tick_priority; /* from the project's settings */
CoreDebug_Type vps_core_debug;
ADC_TypeDef vps_others[4];
vps_inert_TypeDef vps_inert_units[VPS_INERT_UNITS];

VPS_WEAK vps_vector SysTick_Handler;
VPS_DEFAULT(HAL_MspInit, void)
VPS_DEFAULT(HAL_SYSTICK_Callback, void)
VPS_DEFAULT(assert_failed, uint8_t *file, uint32_t line)

static bool has_timer_tick; /* the program has its own HAL_InitTick, as *_hal_timebase_tim.c has */

static void tick(void *context);
static vps_task ticker = {.run = tick};

static void tick(void *context)
{
    vps_schedule(&ticker, ticker.due + VPS_MS);
    if (SysTick_Handler) {
        SysTick_Handler();
    } else if (!has_timer_tick) {
        HAL_IncTick();
        HAL_SYSTICK_IRQHandler();
    }
}

static vps_time tick_after(vps_time ticks)
{
    return (vps_now() / VPS_MS + ticks + 1) * VPS_MS;
}

VPS_WEAK void HAL_SuspendTick(void)
{
    vps_cancel(&ticker);
}

static void start_tick(void)
{
    vps_schedule(&ticker, tick_after(0));
}

VPS_WEAK void HAL_ResumeTick(void)
{
    start_tick();
}

VPS_WEAK HAL_StatusTypeDef HAL_InitTick(uint32_t priority)
{
    has_timer_tick = false;
    return HAL_OK;
}

static void init_tick(void)
{
    has_timer_tick = true;
    HAL_InitTick(uwTickPrio);
    vps_restart_systick();
}

void HAL_NVIC_SetPriority(IRQn_Type number, uint32_t priority, uint32_t subpriority)
{
    if (number == SysTick_IRQn)
        uwTickPrio = priority;
}

VPS_WEAK void HAL_IncTick(void)
{
    uwTick++;
}

void HAL_SYSTICK_IRQHandler(void)
{
    HAL_SYSTICK_Callback();
}

VPS_WEAK uint32_t HAL_GetTick(void)
{
    return (uint32_t)(vps_poll() / VPS_MS);
}

/* Like ST's HAL_Delay, this waits for one more tick than it is asked to. */
VPS_WEAK void HAL_Delay(uint32_t milliseconds)
{
    if (vps_in_interrupt() && uwTickPrio == LOWEST_PRIORITY && !has_timer_tick) {
        vps_finding("sdk-misuse", "wait in the main loop, or give the tick a higher priority",
                    "HAL_Delay is called in an interrupt, where the tick cannot run, so it never "
                    "returns");
        vps_wait_until(VPS_FOREVER);
    }
    vps_wait(0);
    vps_wait_until(tick_after(milliseconds));
}

HAL_StatusTypeDef HAL_Init(void)
{
    uwTickPrio = &vps_tick_priority ? vps_tick_priority : 0;
    init_tick();
    HAL_MspInit();
    return HAL_OK;
}

HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef *settings, uint32_t latency)
{
    vps_access(); /* the counters catch up at the old frequency */
    vps_set_clocks(settings);
    init_tick();
    return HAL_OK;
}

HAL_StatusTypeDef vps_succeed(int first, ...)
{
    return HAL_OK;
}

void __WFI(void)
{
    vps_sleep(VPS_FOREVER);
}

void __disable_irq(void)
{
    vps_mask_interrupts(true);
}

void __enable_irq(void)
{
    vps_mask_interrupts(false);
}

uint32_t __get_PRIMASK(void)
{
    return vps_interrupts_masked();
}

void __set_PRIMASK(uint32_t mask)
{
    vps_mask_interrupts(mask & 1);
}

void HAL_NVIC_SystemReset(void)
{
    vps_warn("the program asked for a reset of the processor, which ends it");
    exit(EXIT_FAILURE);
}

static void settle(void)
{
    vps_gpio_settle();
    vps_timers_settle();
}

static void name_pin(int pin, char name[VPS_NAME_SIZE])
{
    snprintf(name, VPS_NAME_SIZE, "P%c%d", 'A' + pin / 16, pin % 16);
}

VPS_POWER_ON static void power_on(void)
{
    vps_map_flash();
    vps_restart_systick();
    vps_start(start_tick);
}

const vps_platform_hooks vps_platform = {name_pin, vps_gpio_changed, settle};
