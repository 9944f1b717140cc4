/* Addresses, enable bits and interrupt numbers are those of the reference manuals. A table has all
 * that any chip of its family has, so it allows some pins that a small chip lacks. */
#include "families.h"

#include "clock_trees.h"
#include "models.h"

#define KIB 1024

/* clang-format off */
/* Where most families have these. */
#define TIM1 "TIM1", 0x40012C00, APB2, 11, &timer16_model
#define TIM2 "TIM2", 0x40000000, APB1, 0
#define TIM3 "TIM3", 0x40000400, APB1, 1, &timer16_model
#define TIM4 "TIM4", 0x40000800, APB1, 2, &timer16_model
#define TIM5 "TIM5", 0x40000C00, APB1, 3
#define TIM6 "TIM6", 0x40001000, APB1, 4, &timer16_model
#define TIM7 "TIM7", 0x40001400, APB1, 5, &timer16_model
#define TIM8 "TIM8", 0x40013400, APB2, 13, &timer16_model
#define TIM15 "TIM15", 0x40014000, APB2, 16, &timer16_model
#define TIM16 "TIM16", 0x40014400, APB2, 17, &timer16_model
#define TIM17 "TIM17", 0x40014800, APB2, 18, &timer16_model
#define SPI1 "SPI1", 0x40013000, APB2, 12
#define SPI2 "SPI2", 0x40003800, APB1, 14
#define SPI3 "SPI3", 0x40003C00, APB1, 15
#define I2C1 "I2C1", 0x40005400, APB1, 21
#define I2C2 "I2C2", 0x40005800, APB1, 22
#define USART1 "USART1", 0x40013800, APB2, 14
#define USART2 "USART2", 0x40004400, APB1, 17
#define USART3 "USART3", 0x40004800, APB1, 18
#define UART4 "UART4", 0x40004C00, APB1, 19
#define UART5 "UART5", 0x40005000, APB1, 20
#define DMA1 "DMA1", 0x40020000, AHB, 0, &dma_channel_model
#define DMA2 "DMA2", 0x40020400, AHB, 1, &dma_channel_model
#define RCC_AT(base) {"RCC", base, ALWAYS_ON, 0, &rcc_model}
#define USUAL_SYSTEM                                                                               \
    RCC_AT(0x40021000), {"SYSCFG", 0x40010000, APB2, 0, &plain_model},                             \
    {"EXTI", 0x40010400, ALWAYS_ON, 0, &exti_model}, {"FLASH", 0x40022000},                        \
    RTC(&rtc_calendar_model), CRC(&crc_model)
#define USUAL_UNMODELLED                                                                           \
    {"WWDG", 0x40002C00}, {"IWDG", 0x40003000}, {"CAN", 0x40006400}, {"PWR", 0x40007000},          \
    {"DAC", 0x40007400}
#define RTC(model) {"RTC", 0x40002800, ALWAYS_ON, 0, model}
#define CRC(model) {"CRC", 0x40023000, ALWAYS_ON, 0, model}
#define ADC(base, model, irq) {"ADC", base, ALWAYS_ON, 0, model, {irq}}
#define USARTS_OF_M3_AND_M4(model)                                                                 \
    {USART2, model, {38}}, {USART3, model, {39}}, {UART4, model, {52}}, {UART5, model, {53}}
#define TIMERS_OF_F3_G4_L4                                                                         \
    {TIM1, {25, 27}}, {TIM2, &timer32_model, {28}}, {TIM3, {29}}, {TIM4, {30}},                    \
    {TIM5, &timer32_model, {50}}, {TIM6, {54}}, {TIM7, {55}}, {TIM8, {44, 46}}, {TIM15, {24}},     \
    {TIM16, {25}}, {TIM17, {26}}
#define TIMERS_OF_F0_G0                                                                            \
    {TIM1, {13, 14}}, {TIM2, &timer32_model, {15}}, {TIM3, {16}}, {TIM6, {17}}, {TIM7, {18}},      \
    {TIM15, {20}}, {TIM16, {21}}, {TIM17, {22}}

/* Status rules. The flash is never busy, and a CAN controller changes its mode at once. */
#define ALWAYS(address, clear, set) {address, 0, clear, set}
#define FLASH_STATUS(address) ALWAYS(address, UINT32_MAX, 0)
#define CAN_MODES                                                                                  \
    ALWAYS(0x40006404, UINT32_MAX, 0xC00), {0x40006404, 1, 0, 1, 0x40006400},                      \
    {0x40006404, 2, 0, 2, 0x40006400}, ALWAYS(0x40006408, 0, 0x1C000000)

static const placement f0_peripherals[] = {
    USUAL_SYSTEM, USUAL_UNMODELLED, ADC(0x40012400, &adc_v2_model, 12),
    {"USB", 0x40005C00}, TIMERS_OF_F0_G0,
    {"TIM14", 0x40002000, APB1, 8, &timer16_model, {19}},
    {USART1, &usart_v2_model, {27}}, {USART2, &usart_v2_model, {28}},
    {USART3, &usart_v2_model, {29}}, {UART4, &usart_v2_model, {29}}, {UART5, &usart_v2_model, {29}},
    {DMA1, {9, 10, 10, 11, 11, 11, 11}}, {DMA2, {10, 10, 11, 11, 11}},
    {I2C1, &i2c_v2_model, {23}, {"B6:1 B8:1 A9:4 A11:5 B10:1 F1:1", "B7:1 B9:1 A10:4 A12:5 B11:1 F0:1"},
     "12 16"},
    {I2C2, &i2c_v2_model, {24}, {"B10:1 B13:5 A11:5", "B11:1 B14:5 A12:5"}, "14 21"},
    {SPI1, &spi_fifo_model, {25}, {"A5:0 B3:0 B13:0 E13:1", "A7:0 B5:0 B15:0 E15:1"}, "13 24"},
    {SPI2, &spi_fifo_model, {26}, {"B13:0 B10:5 D1:1", "B15:0 C3:1 D4:1"}, "15 17"},
    {0}};
static const status_rule f0_rules[] = {
    CAN_MODES, ALWAYS(0x4002200C, UINT32_MAX, 0x20), {0}};

static const placement f1_peripherals[] = {
    RCC_AT(0x40021000), {"AFIO", 0x40010000, APB2, 0, &afio_model},
    {"EXTI", 0x40010400, ALWAYS_ON, 0, &exti_model}, {"FLASH", 0x40022000}, USUAL_UNMODELLED,
    ADC(0x40012400, &adc_v1_model, 18), ADC(0x40012800, &adc_v1_model, 18),
    ADC(0x40013C00, &adc_v1_model, 47), RTC(&rtc_counter_model), CRC(&crc_fixed_model),
    {"USB", 0x40005C00}, {"SDIO", 0x40018000},
    {TIM1, {25, 27}}, {TIM2, &timer16_model, {28}}, {TIM3, {29}}, {TIM4, {30}},
    {TIM5, &timer16_model, {50}}, {TIM6, {54}}, {TIM7, {55}}, {TIM8, {44, 46}}, {TIM15, {24}},
    {TIM16, {25}}, {TIM17, {26}},
    {USART1, &usart_v1_model, {37}}, USARTS_OF_M3_AND_M4(&usart_v1_model),
    {DMA1, {11, 12, 13, 14, 15, 16, 17}}, {DMA2, {56, 57, 58, 59, 59}},
    {I2C1, &i2c_v1_model, {31, 32}, {"B6:0 B8:1", "B7:0 B9:1"}, "16", 1 << 1},
    {I2C2, &i2c_v1_model, {33, 34}, {"B10:0", "B11:0"}, "14"},
    {SPI1, &spi_model, {35}, {"A5:0 B3:1", "A7:0 B5:1"}, "13", 1 << 0},
    {SPI2, &spi_model, {36}, {"B13:0", "B15:0"}, "15"},
    {SPI3, &spi_model, {51}, {"B3:0 C10:1", "B5:0 C12:1"}, "22", 1 << 28},
    {0}};
static const status_rule f1_rules[] = {
    CAN_MODES, ALWAYS(0x4002200C, UINT32_MAX, 0x20), {0}};

static const placement f3_peripherals[] = {
    USUAL_SYSTEM, USUAL_UNMODELLED, ADC(0x50000000, &adc_v2_model, 18),
    ADC(0x50000400, &adc_v2_model, 47), {"USB", 0x40005C00}, TIMERS_OF_F3_G4_L4,
    {USART1, &usart_v2_model, {37}}, USARTS_OF_M3_AND_M4(&usart_v2_model),
    {DMA1, {11, 12, 13, 14, 15, 16, 17}}, {DMA2, {56, 57, 58, 59, 60}},
    {I2C1, &i2c_v2_model, {31, 32}, {"B6:4 B8:4 A15:4", "B7:4 B9:4 A14:4"}, "16 12 14"},
    {I2C2, &i2c_v2_model, {33, 34}, {"A9:4 F1:4 F6:4", "A10:4 F0:4 F7:4"}, "14"},
    {"I2C3", 0x40007800, APB1, 30, &i2c_v2_model, {72, 73}, {"A8:3", "B5:8 C9:3"}, "11"},
    {SPI1, &spi_fifo_model, {35}, {"A5:5 B3:5 A12:6 C7:5", "A7:5 B5:5 B0:5 C9:5 F6:5"}, "13 15 17"},
    {SPI2, &spi_fifo_model, {36},
     {"B13:5 B10:5 A8:5 B8:5 D7:5 D8:5 F1:5 F9:5 F10:5", "B15:5 A11:5 A10:5 C3:5 D4:5"}, "15"},
    {SPI3, &spi_fifo_model, {51}, {"B3:6 C10:6 A1:6", "B5:6 C12:6 A3:6"}, "22 13"},
    {"SPI4", 0x40013C00, APB2, 15, &spi_fifo_model, {84}, {"E2:5 E12:5", "E6:5 E14:5"}, "25"},
    {0}};
static const status_rule f3_rules[] = {
    CAN_MODES, ALWAYS(0x4002200C, UINT32_MAX, 0x20), {0}};

static const placement f4_peripherals[] = {
    RCC_AT(0x40023800), {"SYSCFG", 0x40013800, APB2, 14, &plain_model},
    {"EXTI", 0x40013C00, ALWAYS_ON, 0, &exti_model}, {"FLASH", 0x40023C00}, USUAL_UNMODELLED,
    ADC(0x40012000, &adc_v1_model, 18), RTC(&rtc_calendar_model), CRC(&crc_fixed_model),
    {"SDIO", 0x40012C00}, {"USB OTG", 0x50000000}, {"RNG", 0x50060800},
    {"FMPI2C1", 0x40006000},
    {"TIM1", 0x40010000, APB2, 0, &timer16_model, {25, 27}}, {TIM2, &timer32_model, {28}},
    {TIM3, {29}}, {TIM4, {30}}, {TIM5, &timer32_model, {50}}, {TIM6, {54}}, {TIM7, {55}},
    {"TIM8", 0x40010400, APB2, 1, &timer16_model, {44, 46}},
    {"TIM9", 0x40014000, APB2, 16, &timer16_model, {24}},
    {"TIM10", 0x40014400, APB2, 17, &timer16_model, {25}},
    {"TIM11", 0x40014800, APB2, 18, &timer16_model, {26}},
    {"TIM12", 0x40001800, APB1, 6, &timer16_model, {43}},
    {"TIM13", 0x40001C00, APB1, 7, &timer16_model, {44}},
    {"TIM14", 0x40002000, APB1, 8, &timer16_model, {45}},
    {"USART1", 0x40011000, APB2, 4, &usart_v1_model, {37}}, USARTS_OF_M3_AND_M4(&usart_v1_model),
    {"USART6", 0x40011400, APB2, 5, &usart_v1_model, {71}},
    {"DMA1", 0x40026000, AHB, 21, &dma_stream_model, {11, 12, 13, 14, 15, 16, 17, 47}},
    {"DMA2", 0x40026400, AHB, 22, &dma_stream_model, {56, 57, 58, 59, 60, 68, 69, 70}},
    {I2C1, &i2c_v1_model, {31, 32}, {"B6:4 B8:4", "B7:4 B9:4"}, "16:1 17:1 11:0"},
    {I2C2, &i2c_v1_model, {33, 34}, {"B10:4 F1:4 H4:4", "B11:4 B3:9 B9:9 B3:4 C12:4 F0:4 H5:4"},
     "17:7"},
    {"I2C3", 0x40005C00, APB1, 23, &i2c_v1_model, {72, 73}, {"A8:4 H7:4", "C9:4 B4:9 B8:9 B4:4 H8:4"},
     "14:3 15:6"},
    {SPI1, &spi_model, {35}, {"A5:5 B3:5", "A7:5 B5:5"}, "23:3 25:3 22:2"},
    {SPI2, &spi_model, {36}, {"B13:5 B10:5 A9:5 C7:5 D3:5 I1:5", "B15:5 C3:5 A10:5 C1:5 C1:7 I3:5"},
     "14:0"},
    {SPI3, &spi_model, {51}, {"B3:6 C10:6 B12:7", "B5:6 C12:6 B0:7 B2:7 C1:5 D0:6 D6:5"},
     "15:0 17:0"},
    {"SPI4", 0x40013400, APB2, 13, &spi_model, {84},
     {"E2:5 E12:5 B13:6 G11:6", "E6:5 E14:5 A1:5 G13:6"}, "21:4 24:5"},
    {"SPI5", 0x40015000, APB2, 20, &spi_model, {85},
     {"F7:5 B0:6 E2:6 E12:6 H6:5", "F9:5 A10:6 B8:6 E6:6 E14:6 F11:5"}, "24:2 26:7 25:5"},
    {"SPI6", 0x40015400, APB2, 21, &spi_model, {86}, {"G13:5", "G14:5"}, "25:1"},
    {0}};
static const status_rule f4_rules[] = {
    CAN_MODES, FLASH_STATUS(0x40023C0C), ALWAYS(0x40007004, 0, 0x34008) /* PWR: the regulator is ready */, ALWAYS(0x50000010, 0x3F, 0x80000000) /* USB: its reset is done; no host */,
    ALWAYS(0x50060804, 0x66, 1) /* RNG */, {0}};

static const placement g0_peripherals[] = {
    RCC_AT(0x40021000), {"EXTI", 0x40021800, ALWAYS_ON, 0, &exti_g0_model}, {"FLASH", 0x40022000},
    RTC(&rtc_calendar_model), CRC(&crc_model),
    USUAL_UNMODELLED, ADC(0x40012400, &adc_v2_model, 12),
    {"LPTIM1", 0x40007C00}, TIMERS_OF_F0_G0, {TIM4, {16}},
    {"TIM14", 0x40002000, APB2, 15, &timer16_model, {19}},
    {USART1, &usart_v2_model, {27}}, {USART2, &usart_v2_model, {28}},
    {USART3, &usart_v2_model, {29}}, {UART4, &usart_v2_model, {29}},
    {"LPUART1", 0x40008000, APB1, 20, &lpuart_model, {29}},
    {DMA1, {9, 10, 10, 11, 11, 11, 11}}, {DMA2, {11}}, {"DMAMUX", 0x40020800, AHB, 0, &plain_model},
    {I2C1, &i2c_v2_model, {23}, {"B6:6 B8:6 A9:6", "B7:6 B9:6 A10:6"}, ":11"},
    {I2C2, &i2c_v2_model, {24},
     {"A11:6 B10:6 B13:6 A7:8 A9:8 B3:8", "A12:6 B11:6 B14:6 A6:8 A10:8 B4:8"}, ":13"},
    {"I2C3", 0x40008800, APB1, 23, &i2c_v2_model, {24}, {"B3:6 C0:6 A7:9", "B4:6 C1:6 A6:9"}, ":63"},
    {SPI1, &spi_fifo_model, {25}, {"A5:0 A1:0 B3:0 D8:1 E13:0", "A7:0 A2:0 A12:0 B5:0 D6:1 E15:0"},
     ":17"},
    {SPI2, &spi_fifo_model, {26},
     {"B13:0 A0:0 B8:1 B10:5 D1:1", "B15:0 A4:1 A10:0 B7:1 B11:0 C3:1 D4:1"}, ":19"},
    {SPI3, &spi_fifo_model, {26}, {"B3:9 C10:4", "B5:9 C12:4"}, ":67"},
    {0}};
static const status_rule g0_rules[] = {
    FLASH_STATUS(0x40022010), {0}};

static const placement g4_peripherals[] = {
    USUAL_SYSTEM, USUAL_UNMODELLED, ADC(0x50000000, &adc_v2_model, 18),
    ADC(0x50000400, &adc_v2_model, 47), {"USB", 0x40005C00}, {"RNG", 0x50060800},
    {"LPTIM1", 0x40007C00}, {"HRTIM", 0x40016800}, TIMERS_OF_F3_G4_L4,
    {USART1, &usart_v2_model, {37}}, USARTS_OF_M3_AND_M4(&usart_v2_model),
    {"LPUART1", 0x40008000, APB1_HIGH, 0, &lpuart_model, {91}},
    {DMA1, {11, 12, 13, 14, 15, 16, 17, 96}}, {DMA2, {56, 57, 58, 59, 60, 97, 98, 99}},
    {"DMAMUX", 0x40020800, AHB, 2, &plain_model},
    {I2C1, &i2c_v2_model, {31, 32}, {"A15:4 B8:4 A13:4", "B7:4 B9:4 A14:4"}, ":17"},
    {I2C2, &i2c_v2_model, {33, 34}, {"A9:4 C4:4 F6:4", "A8:4 F0:4"}, ":19"},
    {"I2C3", 0x40007800, APB1, 30, &i2c_v2_model, {92, 93},
     {"A8:2 C8:8 F3:4 G7:4", "B5:8 C9:8 C11:8 F4:4 G8:4"}, ":21"},
    {"I2C4", 0x40008400, APB1_HIGH, 1, &i2c_v2_model, {82, 83},
     {"C6:8 A13:3 F14:4 G3:4", "C7:8 B7:3 F15:4 G4:4"}, ":23"},
    {SPI1, &spi_fifo_model, {35}, {"A5:5 B3:5 G2:5", "A7:5 B5:5 G4:5"}, ":11"},
    {SPI2, &spi_fifo_model, {36}, {"B13:5 F1:5 F9:5 F10:5", "B15:5 A11:5"}, ":13"},
    {SPI3, &spi_fifo_model, {51}, {"B3:6 C10:6 G9:6", "B5:6 C12:6"}, ":15"},
    {"SPI4", 0x40013C00, APB2, 15, &spi_fifo_model, {84}, {"E2:5 E12:5", "E6:5 E14:5"}, ":107"},
    {0}};
static const status_rule g4_rules[] = {
    FLASH_STATUS(0x40022010), ALWAYS(0x50060804, 0x66, 1), {0}};

static const placement l0_peripherals[] = {
    USUAL_SYSTEM, USUAL_UNMODELLED, ADC(0x40012400, &adc_v2_model, 12),
    {"USB", 0x40005C00}, {"LPTIM1", 0x40007C00},
    {TIM2, &timer16_model, {15}}, {TIM3, {16}}, {TIM6, {17}}, {TIM7, {18}},
    {"TIM21", 0x40010800, APB2, 2, &timer16_model, {20}},
    {"TIM22", 0x40011400, APB2, 5, &timer16_model, {22}},
    {USART1, &usart_v2_model, {27}}, {USART2, &usart_v2_model, {28}},
    {UART4, &usart_v2_model, {14}}, {UART5, &usart_v2_model, {14}},
    {"LPUART1", 0x40004800, APB1, 18, &lpuart_model, {29}}, {DMA1, {9, 10, 10, 11, 11, 11, 11}},
    {I2C1, &i2c_v2_model, {23}, {"B6:1 B8:4 A9:1 A9:6 A4:3", "B7:1 B9:4 A10:1 A10:6 A13:3"},
     "12:6 14:6 16:6"},
    {I2C2, &i2c_v2_model, {24}, {"B10:6 B13:5", "B11:6 B14:5"}, "14:7"},
    {"I2C3", 0x40007800, APB1, 30, &i2c_v2_model, {21}, {"A8:7 C0:7", "B4:7 C1:7 C9:7"},
     "12:14 14:14"},
    {SPI1, &spi_model, {25}, {"A5:0 B3:0 B13:0 A13:5 E13:2", "A7:0 A12:0 B5:0 B15:0 B1:1 E15:2"},
     "13:1 15:1"},
    {SPI2, &spi_model, {26}, {"B13:0 B10:5 D1:1", "B15:0 C3:2 D4:1"}, "15:2 17:2"},
    {0}};
static const status_rule l0_rules[] = {
    ALWAYS(0x40022018, UINT32_MAX, 0x0C),
    ALWAYS(0x40007004, 0x10, 0x08), {0}};

/* The requests of the DMAMUX are those of the L4+, whose chips number them in two ways. */
static const placement l4_peripherals[] = {
    USUAL_SYSTEM, USUAL_UNMODELLED, ADC(0x50040000, &adc_v2_model, 18),
    {"USB OTG", 0x50000000},
    {"RNG", 0x50060800}, {"LPTIM1", 0x40007C00}, {"SDMMC", 0x40012800}, TIMERS_OF_F3_G4_L4,
    {USART1, &usart_v2_model, {37}}, USARTS_OF_M3_AND_M4(&usart_v2_model),
    {"LPUART1", 0x40008000, APB1_HIGH, 0, &lpuart_model, {70}},
    {DMA1, {11, 12, 13, 14, 15, 16, 17}}, {DMA2, {56, 57, 58, 59, 60, 68, 69}},
    {I2C1, &i2c_v2_model, {31, 32}, {"B6:4 B8:4 A9:4 G14:4", "B7:4 B9:4 A10:4 G13:4"},
     "16:3 27:5 :17 :18"},
    {I2C2, &i2c_v2_model, {33, 34}, {"B10:4 B13:4 F1:4 H4:4", "B11:4 B14:4 F0:4 H5:4"},
     "14:3 :19 :20"},
    {"I2C3", 0x40005C00, APB1, 23, &i2c_v2_model, {72, 73},
     {"C0:4 A7:4 G7:4 H7:4", "C1:4 B4:4 C9:6 G8:4 H8:4"}, "12:3 :21 :22"},
    {"I2C4", 0x40008400, APB1_HIGH, 1, &i2c_v2_model, {83, 84},
     {"D12:4 B6:5 B10:3 C0:2 F14:4", "D13:4 B7:5 B11:3 C1:2 F15:4"}, "22:0 :23 :24"},
    {SPI1, &spi_fifo_model, {35}, {"A5:5 B3:5 A1:5 E13:5 G2:5", "A7:5 B5:5 A12:5 E15:5 G4:5"},
     "13:1 24:4 :11 :12"},
    {SPI2, &spi_fifo_model, {36}, {"B13:5 B10:5 A9:3 D1:5 D3:3 I1:5", "B15:5 C3:5 C1:3 D4:5 I3:5"},
     "15:1 :13 :14"},
    {SPI3, &spi_fifo_model, {51}, {"B3:6 C10:6 G9:6", "B5:6 C12:6 D6:5 G11:6"}, "22:3 :15 :16"},
    {0}};
static const status_rule l4_rules[] = {
    CAN_MODES, FLASH_STATUS(0x40022010), ALWAYS(0x50000010, 0x3F, 0x80000000), ALWAYS(0x50060804, 0x66, 1), {0}};

const chip_family families[FAMILY_COUNT] = {
    {"STM32F1", CORTEX_M3, 96 * KIB, 0, 1024 * KIB, .clocks = &f1_clocks,
     {NULL, 0x40010800, APB2, 2, &gpio_f1_model}, 7, f1_peripherals, f1_rules},
    {"STM32F4", CORTEX_M4, 384 * KIB, 64 * KIB, 2048 * KIB, .clocks = &f4_clocks,
     {NULL, 0x40020000, AHB, 0, &gpio_model}, 11, f4_peripherals, f4_rules},
    {"STM32F0", CORTEX_M0, 32 * KIB, 0, 256 * KIB, .clocks = &f0_clocks,
     {NULL, 0x48000000, AHB, 17, &gpio_model}, 6, f0_peripherals, f0_rules},
    {"STM32F3", CORTEX_M4, 64 * KIB, 16 * KIB, 512 * KIB, .least_irqs = 60, .clocks = &f3_clocks,
     {NULL, 0x48000000, AHB, 17, &gpio_model}, 7, f3_peripherals, f3_rules},
    {"STM32L4", CORTEX_M4, 640 * KIB, 64 * KIB, 2048 * KIB, .dma_reaches_ccm = true,
     .pins_start_analog = true, .clocks = &l4_clocks,
     {NULL, 0x48000000, PORTS, 0, &gpio_model}, 9, l4_peripherals, l4_rules},
    {"STM32G4", CORTEX_M4, 128 * KIB, 32 * KIB, 512 * KIB, .dma_reaches_ccm = true,
     .pins_start_analog = true, .least_irqs = 100, .clocks = &g4_clocks,
     {NULL, 0x48000000, PORTS, 0, &gpio_model}, 7, g4_peripherals, g4_rules},
    {"STM32G0", CORTEX_M0, 144 * KIB, 0, 512 * KIB, .pins_start_analog = true, .clocks = &g0_clocks,
     {NULL, 0x50000000, PORTS, 0, &gpio_model}, 6, g0_peripherals, g0_rules},
    {"STM32L0", CORTEX_M0, 20 * KIB, 0, 520 * KIB /* with the EEPROM */, .pins_start_analog = true,
     .clocks = &l0_clocks, {NULL, 0x50000000, PORTS, 0, &gpio_model}, 8, l0_peripherals, l0_rules}};

const placement core_peripherals[] = {
    {"NVIC", 0xE000E000, ALWAYS_ON, 0, &system_control_model},
    {"NVIC", 0xE000E400, ALWAYS_ON, 0, &system_control_model},
    {"SCB", 0xE000EC00, ALWAYS_ON, 0, &system_control_model},
    {"DWT", 0xE0001000, ALWAYS_ON, 0, &dwt_model}, {"ITM", 0xE0000000}, {0}};
/* clang-format on */
