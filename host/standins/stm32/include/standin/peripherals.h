/* The names that generated set-up code has for each peripheral: GPIO_AF4_I2C1, I2C1_EV_IRQn,
 * DMA_REQUEST_I2C1_TX, RCC_I2C1CLKSOURCE_HSI, __HAL_RCC_I2C1_CLK_ENABLE and their like. They are
 * pasted together, as there are thousands. */
#ifndef VPS_STM32_PERIPHERALS_H
#define VPS_STM32_PERIPHERALS_H

#include "clocks.h"
#include "cortex.h"

__BEGIN_DECLS

/* Names are passed with a trailing underscore, which keeps GPIOA and SPI1 from being expanded. */
#define VPS_NOTHING(name)                                                                          \
    static inline void name(void) {}
#define VPS_SWITCH(name, gate, on)                                                                 \
    static inline void name(void)                                                                  \
    {                                                                                              \
        vps_switch_clock(gate, on);                                                                \
    }
void vps_switch_clock(const char *gate, int on);
#define VPS_GATE(x_)                                                                               \
    VPS_SWITCH(__HAL_RCC_##x_##CLK_ENABLE, #x_, 1)                                                 \
    VPS_SWITCH(__HAL_RCC_##x_##CLK_DISABLE, #x_, 0)                                                \
    VPS_NOTHING(__HAL_RCC_##x_##FORCE_RESET)                                                       \
    VPS_NOTHING(__HAL_RCC_##x_##RELEASE_RESET)                                                     \
    VPS_SWITCH(__##x_##CLK_ENABLE, #x_, 1)                                                         \
    VPS_SWITCH(__##x_##CLK_DISABLE, #x_, 0)

#define VPS_PERIPHERAL(x, irq)                                                                     \
    VPS_GATE(x##_)                                                                                 \
    VPS_NOTHING(__HAL_AFIO_REMAP_##x##_ENABLE)                                                     \
    VPS_INERT(GPIO_AF0_##x, GPIO_AF1_##x, GPIO_AF2_##x, GPIO_AF3_##x, GPIO_AF4_##x, GPIO_AF5_##x,  \
              GPIO_AF6_##x, GPIO_AF7_##x, GPIO_AF8_##x, GPIO_AF9_##x, GPIO_AF10_##x,               \
              GPIO_AF11_##x, GPIO_AF12_##x, GPIO_AF13_##x, GPIO_AF14_##x, x##_IRQn = (irq),        \
              x##_EV_IRQn, x##_ER_IRQn = 0, x##_UP_IRQn, x##_CC_IRQn, DMA_REQUEST_##x,             \
              DMA_REQUEST_##x##_TX, DMA_REQUEST_##x##_RX, GPDMA1_REQUEST_##x##_TX,                 \
              GPDMA1_REQUEST_##x##_RX, RCC_##x##CLKSOURCE_PCLK, RCC_##x##CLKSOURCE_PCLK1,          \
              RCC_##x##CLKSOURCE_PCLK2, RCC_##x##CLKSOURCE_PCLK3, RCC_##x##CLKSOURCE_D2PCLK1,      \
              RCC_##x##CLKSOURCE_D2PCLK2, RCC_##x##CLKSOURCE_D3PCLK1, RCC_##x##CLKSOURCE_PLL,      \
              RCC_##x##CLKSOURCE_PLL1Q, RCC_##x##CLKSOURCE_CLKP, RCC_##x##CLKSOURCE_HSI48);        \
    enum { RCC_##x##CLKSOURCE_HSI = VPS_FROM_HSI, RCC_##x##CLKSOURCE_SYSCLK = VPS_FROM_SYSCLK };   \
    enum { RCC_PERIPHCLK_##x = 0 }

enum { VPS_FROM_HSI = 0x48534901, VPS_FROM_SYSCLK };

#define VPS_GATES(a, b, c, d) VPS_GATE(a) VPS_GATE(b) VPS_GATE(c) VPS_GATE(d) struct vps_gates
VPS_GATES(GPIOA_, GPIOB_, GPIOC_, GPIOD_);
VPS_GATES(GPIOE_, GPIOF_, GPIOG_, GPIOH_);
VPS_GATES(GPIOI_, GPIOJ_, GPIOK_, AFIO_);
VPS_GATES(DMA1_, DMA2_, DMAMUX1_, GPDMA1_);
VPS_GATES(PWR_, SYSCFG_, BKP_, CRC_);
VPS_GATES(COMP_, HSEM_, RTCAPB_, ICACHE_);

VPS_PERIPHERAL(I2C1, VPS_I2C_IRQ);
VPS_PERIPHERAL(I2C2, VPS_I2C_IRQ);
VPS_PERIPHERAL(I2C3, VPS_I2C_IRQ);
VPS_PERIPHERAL(I2C4, VPS_I2C_IRQ);
VPS_PERIPHERAL(I2C123, VPS_I2C_IRQ);
VPS_PERIPHERAL(SPI1, VPS_SPI_IRQ);
VPS_PERIPHERAL(SPI2, VPS_SPI_IRQ);
VPS_PERIPHERAL(SPI3, VPS_SPI_IRQ);
VPS_PERIPHERAL(SPI4, VPS_SPI_IRQ);
VPS_PERIPHERAL(SPI5, VPS_SPI_IRQ);
VPS_PERIPHERAL(SPI6, VPS_SPI_IRQ);
VPS_PERIPHERAL(SPI123, VPS_SPI_IRQ);
VPS_PERIPHERAL(SPI45, VPS_SPI_IRQ);
VPS_PERIPHERAL(USART1, VPS_OTHER_IRQ);
VPS_PERIPHERAL(USART2, VPS_OTHER_IRQ);
VPS_PERIPHERAL(USART3, VPS_OTHER_IRQ);
VPS_PERIPHERAL(USART4, VPS_OTHER_IRQ);
VPS_PERIPHERAL(USART5, VPS_OTHER_IRQ);
VPS_PERIPHERAL(USART6, VPS_OTHER_IRQ);
VPS_PERIPHERAL(UART4, VPS_OTHER_IRQ);
VPS_PERIPHERAL(UART5, VPS_OTHER_IRQ);
VPS_PERIPHERAL(UART7, VPS_OTHER_IRQ);
VPS_PERIPHERAL(UART8, VPS_OTHER_IRQ);
VPS_PERIPHERAL(LPUART1, VPS_OTHER_IRQ);
VPS_PERIPHERAL(USART16, VPS_OTHER_IRQ);
VPS_PERIPHERAL(USART234578, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM1, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM2, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM3, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM4, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM5, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM6, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM7, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM8, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM9, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM10, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM11, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM12, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM13, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM14, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM15, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM16, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM17, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM21, VPS_OTHER_IRQ);
VPS_PERIPHERAL(TIM22, VPS_OTHER_IRQ);
VPS_PERIPHERAL(ADC, VPS_OTHER_IRQ);
VPS_PERIPHERAL(ADC1, VPS_OTHER_IRQ);
VPS_PERIPHERAL(ADC2, VPS_OTHER_IRQ);
VPS_PERIPHERAL(ADC12, VPS_OTHER_IRQ);
VPS_PERIPHERAL(RTC, VPS_OTHER_IRQ);
VPS_PERIPHERAL(RNG, VPS_OTHER_IRQ);
VPS_PERIPHERAL(USB, VPS_OTHER_IRQ);
VPS_PERIPHERAL(MCO, VPS_OTHER_IRQ);

VPS_INERT(GPIO_AF10_OTG_FS, GPIO_AF10_OTG1_FS, GPIO_AF11_ETH, TIM1_UP_TIM10_IRQn,
          TIM1_UP_TIM16_IRQn, TIM1_BRK_UP_TRG_COM_IRQn, TIM1_BRK_TIM9_IRQn, TIM1_BRK_TIM15_IRQn,
          TIM1_TRG_COM_TIM11_IRQn, TIM1_TRG_COM_TIM17_IRQn, TIM6_DAC_IRQn, TIM7_DAC_IRQn,
          TIM6_DAC1_IRQn, TIM8_UP_TIM13_IRQn, TIM8_TRG_COM_TIM14_IRQn, ADC1_2_IRQn, ADC1_COMP_IRQn,
          USART3_4_IRQn, DMAMUX1_OVR_IRQn, DMAMUX_OVR_IRQn, RTC_WKUP_IRQn, RTC_Alarm_IRQn, RCC_IRQn,
          FLASH_IRQn);
enum {
    I2C2_3_IRQn = VPS_I2C_IRQ,
    DMA1_Channel2_3_IRQn = VPS_DMA_IRQ,
    DMA1_Channel4_5_IRQn,
    DMA1_Channel4_5_6_7_IRQn,
    DMA1_Ch4_7_DMAMUX1_OVR_IRQn,
    DMA1_Ch4_5_DMAMUX1_OVR_IRQn
};

/* Which DMA channel serves a peripheral does not matter here. */
extern DMA_Channel_TypeDef vps_dma_channel, vps_dma_stream;
#define DMA1_Channel1 (&vps_dma_channel)
#define DMA1_Channel2 (&vps_dma_channel)
#define DMA1_Channel3 (&vps_dma_channel)
#define DMA1_Channel4 (&vps_dma_channel)
#define DMA1_Channel5 (&vps_dma_channel)
#define DMA1_Channel6 (&vps_dma_channel)
#define DMA1_Channel7 (&vps_dma_channel)
#define DMA1_Stream0 (&vps_dma_stream)
#define DMA1_Stream1 (&vps_dma_stream)
#define DMA1_Stream2 (&vps_dma_stream)
#define DMA1_Stream3 (&vps_dma_stream)
#define DMA1_Stream4 (&vps_dma_stream)
#define DMA1_Stream5 (&vps_dma_stream)
#define DMA1_Stream6 (&vps_dma_stream)
#define DMA1_Stream7 (&vps_dma_stream)
#define DMA2_Channel1 (&vps_dma_channel)
#define DMA2_Channel2 (&vps_dma_channel)
#define DMA2_Channel3 (&vps_dma_channel)
#define DMA2_Channel4 (&vps_dma_channel)
#define DMA2_Channel5 (&vps_dma_channel)
#define DMA2_Channel6 (&vps_dma_channel)
#define DMA2_Channel7 (&vps_dma_channel)
#define DMA2_Stream0 (&vps_dma_stream)
#define DMA2_Stream1 (&vps_dma_stream)
#define DMA2_Stream2 (&vps_dma_stream)
#define DMA2_Stream3 (&vps_dma_stream)
#define DMA2_Stream4 (&vps_dma_stream)
#define DMA2_Stream5 (&vps_dma_stream)
#define DMA2_Stream6 (&vps_dma_stream)
#define DMA2_Stream7 (&vps_dma_stream)
#define GPDMA1_Channel0 (&vps_dma_channel)
#define GPDMA1_Channel1 (&vps_dma_channel)
#define GPDMA1_Channel2 (&vps_dma_channel)
#define GPDMA1_Channel3 (&vps_dma_channel)
#define GPDMA1_Channel4 (&vps_dma_channel)
#define GPDMA1_Channel5 (&vps_dma_channel)
#define GPDMA1_Channel6 (&vps_dma_channel)
#define GPDMA1_Channel7 (&vps_dma_channel)

#define VPS_NUMBERED(n)                                                                            \
    EXTI##n##_IRQn = VPS_LINES(n, n), DMA_REQUEST_##n = (n), DMA_CHANNEL_##n = (n),                \
    ADC_CHANNEL_##n = (n), ADC_REGULAR_RANK_##n = (n), DMA1_Channel##n##_IRQn = VPS_DMA_IRQ,       \
    DMA2_Channel##n##_IRQn = VPS_DMA_IRQ, GPDMA1_Channel##n##_IRQn = VPS_DMA_IRQ,                  \
    DMA1_Stream##n##_IRQn = VPS_DMA_IRQ, DMA2_Stream##n##_IRQn = VPS_DMA_IRQ
#define VPS_FOUR(a, b, c, d)                                                                       \
    VPS_INERT(VPS_NUMBERED(a), VPS_NUMBERED(b), VPS_NUMBERED(c), VPS_NUMBERED(d))
VPS_FOUR(0, 1, 2, 3);
VPS_FOUR(4, 5, 6, 7);
VPS_FOUR(8, 9, 10, 11);
VPS_FOUR(12, 13, 14, 15);

__END_DECLS

#endif
