/* What the parts of the STM32 stand-in share. */
#ifndef VPS_STM32_PARTS_H
#define VPS_STM32_PARTS_H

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

bool vps_clocks_are_set(void);
double vps_i2c_kernel_hertz(int instance);
double vps_timer_hertz(bool on_apb2);

/* A DMA handle that is ready, for drivers that look at one which the program never linked. */
void vps_ensure_dma(DMA_HandleTypeDef **link, DMA_HandleTypeDef *spare);

static inline vps_time vps_timeout(uint32_t milliseconds)
{
    return milliseconds == HAL_MAX_DELAY ? VPS_FOREVER : ((vps_time)milliseconds + 1) * VPS_MS;
}

#endif
