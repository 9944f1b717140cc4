/* The tick, the processor's own functions, and the connection to the core. */
#include "stm32_internal.h"

#include <stdlib.h>

volatile uint32_t uwTick;
CoreDebug_Type vps_core_debug;
DMA_Channel_TypeDef vps_dma_channel;
ADC_TypeDef vps_others[4];

VPS_WEAK vps_vector SysTick_Handler;
VPS_DEFAULT(HAL_MspInit, void)
VPS_DEFAULT(HAL_SYSTICK_Callback, void)
VPS_DEFAULT(assert_failed, uint8_t *file, uint32_t line)

static void tick(void *context);
static vps_task ticker = {.run = tick};

static void tick(void *context)
{
    vps_schedule(&ticker, ticker.due + VPS_MS);
    if (SysTick_Handler) {
        SysTick_Handler();
    } else {
        HAL_IncTick();
        HAL_SYSTICK_IRQHandler();
    }
}

static vps_time tick_after(vps_time ticks)
{
    return (vps_now() / VPS_MS + ticks + 1) * VPS_MS;
}

void HAL_SuspendTick(void)
{
    vps_cancel(&ticker);
}

void HAL_ResumeTick(void)
{
    vps_schedule(&ticker, tick_after(0));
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
    vps_wait(0);
    vps_wait_until(tick_after(milliseconds));
}

HAL_StatusTypeDef HAL_Init(void)
{
    HAL_MspInit();
    return HAL_OK;
}

HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef *settings, uint32_t latency)
{
    vps_access(); /* the counters catch up at the old frequency */
    vps_set_clocks(settings);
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

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef *dma)
{
    dma->State = HAL_DMA_STATE_READY;
    return HAL_OK;
}

HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef *dma)
{
    vps_poll();
    return dma->State;
}

void vps_ensure_dma(DMA_HandleTypeDef **link, DMA_HandleTypeDef *spare)
{
    if (!*link)
        HAL_DMA_Init(*link = spare);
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
    vps_start(HAL_ResumeTick);
}

const vps_platform_hooks vps_platform = {name_pin, vps_gpio_changed, settle};
