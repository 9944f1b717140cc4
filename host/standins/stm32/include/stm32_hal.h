/* ST's HAL: the union of the families' names. Each family's own header includes this one. */
#ifndef VPS_STM32_HAL_H
#define VPS_STM32_HAL_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* The project's stm32*_hal_conf.h, as `vpanel cc` passes it on. */
#if __has_include(<vpanel_settings.h>)
#include <vpanel_settings.h>
#endif

#include "standin/clocks.h"
#include "standin/cortex.h"
#include "standin/flash.h"
#include "standin/gpio.h"
#include "standin/i2c.h"
#include "standin/newlib.h"
#include "standin/others.h"
#include "standin/peripherals.h"
#include "standin/rtc.h"
#include "standin/spi.h"
#include "standin/timers.h"
#include "standin/uart.h"

#endif
