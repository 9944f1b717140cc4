/* Declarations that the files of the STM32 stand-in share. */
#ifndef VPS_STM32_INTERNAL_H
#define VPS_STM32_INTERNAL_H

#include "standin.h"

#include <stm32_hal.h>

/* A callback that the program may replace. */
#define VPS_DEFAULT(name, ...)                                                                     \
    VPS_WEAK void name(__VA_ARGS__) {}

/* An interrupt vector: NULL unless the program has it. */
typedef void vps_vector(void);

void vps_gpio_settle(void);
void vps_gpio_changed(int pin, bool level);
void vps_timers_settle(void);

void vps_set_clocks(const RCC_ClkInitTypeDef *settings);
bool vps_clocks_are_set(void);
double vps_i2c_kernel_hertz(int instance);
double vps_timer_hertz(bool on_apb2);

/* Links `spare` if the program linked no DMA handle, because some drivers read its state. */
void vps_ensure_dma(DMA_HandleTypeDef **link, DMA_HandleTypeDef *spare);

static inline vps_time vps_timeout(uint32_t milliseconds)
{
    return milliseconds == HAL_MAX_DELAY ? VPS_FOREVER : ((vps_time)milliseconds + 1) * VPS_MS;
}

#endif
