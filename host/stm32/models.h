/* The peripherals that a family can list. */
#ifndef MODELS_H
#define MODELS_H

#include "chip.h"

extern const peripheral_model rcc_model, plain_model;
extern const peripheral_model gpio_model, gpio_f1_model, afio_model, exti_model, exti_g0_model;
extern const peripheral_model i2c_v1_model, i2c_v2_model, spi_model, spi_fifo_model;
extern const peripheral_model usart_v1_model, usart_v2_model, lpuart_model;
extern const peripheral_model dma_channel_model, dma_stream_model;
extern const peripheral_model timer16_model, timer32_model;
extern const peripheral_model adc_v1_model, adc_v2_model, crc_model, crc_fixed_model;
extern const peripheral_model rtc_counter_model, rtc_calendar_model;
extern const peripheral_model system_control_model, dwt_model;

#endif
