/* The clock tree. The constant for a multiplier or divider has that factor as its value. */
#ifndef VPS_STM32_CLOCKS_H
#define VPS_STM32_CLOCKS_H

#include "common.h"

__BEGIN_DECLS

#ifndef HSE_VALUE
#define HSE_VALUE 8000000U
#endif
#ifndef VPS_STM32_FAMILY
#define VPS_STM32_FAMILY "l4"
#endif

typedef struct {
    uint32_t PLLState, PLLSource, PLLM, PLLN, PLLP, PLLQ, PLLR, PLLMUL, PLLDIV, PREDIV, PLLRGE,
        PLLVCOSEL, PLLFRACN, PLLMBOOST, PLL2State;
    VPS_MORE(RCC_PLLInitTypeDef);
} RCC_PLLInitTypeDef;

typedef struct {
    uint32_t OscillatorType, HSEState, HSEPredivValue, HSEDiv, HSIState, HSIDiv,
        HSICalibrationValue, HSI14State, HSI14CalibrationValue, HSI48State, MSIState,
        MSICalibrationValue, MSIClockRange, CSIState, CSICalibrationValue, LSEState, LSIState,
        LSIDiv, Prediv1Source;
    RCC_PLLInitTypeDef PLL, PLL2;
    VPS_MORE(RCC_OscInitTypeDef);
} RCC_OscInitTypeDef;

typedef struct {
    uint32_t ClockType, SYSCLKSource, SYSCLKDivider, AHBCLKDivider, AHBCLK2Divider, AHBCLK3Divider,
        AHBCLK4Divider, APB1CLKDivider, APB2CLKDivider, APB3CLKDivider, APB4CLKDivider;
    VPS_MORE(RCC_ClkInitTypeDef);
} RCC_ClkInitTypeDef;

typedef struct {
    uint32_t PeriphClockSelection, Usart1ClockSelection, Usart2ClockSelection, Usart3ClockSelection,
        Uart4ClockSelection, Uart5ClockSelection, Usart6ClockSelection, Lpuart1ClockSelection,
        Usart16ClockSelection, Usart234578ClockSelection, I2c1ClockSelection, I2c2ClockSelection,
        I2c3ClockSelection, I2c4ClockSelection, I2c123ClockSelection, Spi1ClockSelection,
        Spi2ClockSelection, Spi3ClockSelection, Spi123ClockSelection, Spi45ClockSelection,
        I2s1ClockSelection, AdcClockSelection, Adc1ClockSelection, Adc12ClockSelection,
        RTCClockSelection, UsbClockSelection, USBClockSelection, Clk48ClockSelection,
        RngClockSelection, Tim1ClockSelection, Tim2ClockSelection, Tim34ClockSelection,
        CkperClockSelection, SmpsClockSelection, SmpsDivSelection, HSIKerClockDivider;
    RCC_PLLInitTypeDef PLLI2S, PLLSAI, PLLSAI1, PLLSAI2, PLL2, PLL3;
    VPS_MORE(RCC_PeriphCLKInitTypeDef);
} RCC_PeriphCLKInitTypeDef;

#define VPS_2_TO_8(p) p##2 = 2, p##3, p##4, p##5, p##6, p##7, p##8
#define VPS_1_TO_16(p)                                                                             \
    p##1 = 1, VPS_2_TO_8(p), p##9, p##10, p##11, p##12, p##13, p##14, p##15, p##16
#define VPS_POWERS(p)                                                                              \
    p##1 = 1, p##2, p##4 = 4, p##8 = 8, p##16 = 16, p##32 = 32, p##64 = 64, p##128 = 128,          \
    p##256 = 256, p##512 = 512

enum { VPS_1_TO_16(RCC_PLLM_DIV), VPS_1_TO_16(RCC_PLLP_DIV), RCC_PLLP_DIV17 };
enum { VPS_1_TO_16(RCC_PLLQ_DIV), VPS_1_TO_16(RCC_PLLR_DIV) };
enum { VPS_1_TO_16(RCC_PLL_MUL), RCC_PLL_MUL24 = 24, VPS_2_TO_8(RCC_PLL_DIV) };
enum { VPS_1_TO_16(RCC_PLLMUL_), RCC_PLLMUL_24 = 24, VPS_2_TO_8(RCC_PLLDIV_) };
enum { VPS_1_TO_16(RCC_PREDIV_DIV), VPS_1_TO_16(RCC_HSE_PREDIV_DIV) };
enum { VPS_POWERS(RCC_SYSCLK_DIV), VPS_POWERS(RCC_HCLK_DIV), VPS_POWERS(RCC_HSI_DIV) };
enum { VPS_POWERS(RCC_APB1_DIV), VPS_POWERS(RCC_APB2_DIV) };
enum { RCC_MSIRANGE_0, VPS_1_TO_16(RCC_MSIRANGE_) };
enum { FLASH_LATENCY_0, VPS_1_TO_16(FLASH_LATENCY_) };

enum { VPS_MSI = 1, VPS_HSI, VPS_HALF_HSI, VPS_HSE, VPS_HSI48, VPS_CSI, VPS_PLL };
enum {
    RCC_PLLSOURCE_MSI = VPS_MSI,
    RCC_PLLSOURCE_HSI = VPS_HSI,
    RCC_PLLSOURCE_HSI_DIV2 = VPS_HALF_HSI,
    RCC_PLLSOURCE_HSE = VPS_HSE,
    RCC_PLLSOURCE_HSI48 = VPS_HSI48,
    RCC_PLLSOURCE_CSI = VPS_CSI,
    RCC_PLL1_SOURCE_HSI = VPS_HSI,
    RCC_PLL1_SOURCE_HSE = VPS_HSE,
    RCC_PLL1_SOURCE_CSI = VPS_CSI,
    RCC_SYSCLKSOURCE_MSI = VPS_MSI,
    RCC_SYSCLKSOURCE_HSI = VPS_HSI,
    RCC_SYSCLKSOURCE_HSE = VPS_HSE,
    RCC_SYSCLKSOURCE_HSI48 = VPS_HSI48,
    RCC_SYSCLKSOURCE_CSI = VPS_CSI,
    RCC_SYSCLKSOURCE_PLLCLK = VPS_PLL
};
enum { RCC_PLL_NONE, RCC_PLL_OFF, RCC_PLL_ON };
enum { RCC_OSCILLATORTYPE_NONE, RCC_OSCILLATORTYPE_MSI = 0x100, RCC_OSCILLATORTYPE_HSI = 0x200 };

VPS_INERT(RCC_OSCILLATORTYPE_HSE, RCC_OSCILLATORTYPE_HSI14, RCC_OSCILLATORTYPE_HSI48,
          RCC_OSCILLATORTYPE_CSI, RCC_OSCILLATORTYPE_LSE, RCC_OSCILLATORTYPE_LSI,
          RCC_OSCILLATORTYPE_LSI1, RCC_HSE_OFF, RCC_HSE_ON, RCC_HSE_BYPASS, RCC_HSE_BYPASS_DIGITAL,
          RCC_HSE_BYPASS_PWR, RCC_HSE_DIV1, RCC_HSI_OFF, RCC_HSI_ON, RCC_HSI14_ON, RCC_HSI48_ON,
          RCC_MSI_OFF, RCC_MSI_ON, RCC_CSI_OFF, RCC_CSI_ON, RCC_LSE_OFF, RCC_LSE_ON, RCC_LSE_BYPASS,
          RCC_LSI_OFF, RCC_LSI_ON, RCC_LSI_DIV1, RCC_HSICALIBRATION_DEFAULT,
          RCC_MSICALIBRATION_DEFAULT, RCC_CSICALIBRATION_DEFAULT, RCC_HSI14CALIBRATION_DEFAULT,
          RCC_PREDIV1_SOURCE_HSE, RCC_PLL2_NONE, RCC_PLLMBOOST_DIV1, RCC_PLLMBOOST_DIV2,
          RCC_PLLMBOOST_DIV4, RCC_PLLVCIRANGE_0, RCC_PLLVCIRANGE_1, RCC_PLL1VCIRANGE_0,
          RCC_PLL1VCIRANGE_1, RCC_PLL1VCIRANGE_2, RCC_PLL1VCIRANGE_3, RCC_PLL1VCOWIDE,
          RCC_PLL1VCOMEDIUM, RCC_PLL1_VCIRANGE_1, RCC_PLL1_VCIRANGE_2, RCC_PLL1_VCIRANGE_3,
          RCC_PLL1_VCORANGE_WIDE, RCC_APB3_DIV1, RCC_APB3_DIV2, RCC_APB4_DIV1, RCC_APB4_DIV2,
          RCC_CLOCKTYPE_SYSCLK, RCC_CLOCKTYPE_HCLK, RCC_CLOCKTYPE_HCLK2, RCC_CLOCKTYPE_HCLK3,
          RCC_CLOCKTYPE_HCLK4, RCC_CLOCKTYPE_PCLK1, RCC_CLOCKTYPE_PCLK2, RCC_CLOCKTYPE_PCLK3,
          RCC_CLOCKTYPE_D1PCLK1, RCC_CLOCKTYPE_D3PCLK1, RCC_RTCCLKSOURCE_LSI, RCC_RTCCLKSOURCE_LSE,
          RCC_RTCCLKSOURCE_HSE_DIV128, RCC_ADCPCLK2_DIV2, RCC_ADCPCLK2_DIV4, RCC_ADCPCLK2_DIV6,
          RCC_ADCPCLK2_DIV8, RCC_ADC12PLLCLK_DIV1, RCC_USBCLKSOURCE_PLL_DIV1_5, RCC_TIM1CLK_HCLK,
          RCC_TIM2CLK_HCLK, RCC_PERIPHCLK_CKPER, RCC_CLKPSOURCE_HSI, RCC_PERIPHCLK_SMPS,
          RCC_SMPSCLKSOURCE_HSI, RCC_SMPSCLKSOURCE_HSE, RCC_SMPSCLKDIV_RANGE0,
          RCC_SMPSCLKDIV_RANGE1, PWR_REGULATOR_VOLTAGE_SCALE0, PWR_REGULATOR_VOLTAGE_SCALE1,
          PWR_REGULATOR_VOLTAGE_SCALE1_BOOST, PWR_REGULATOR_VOLTAGE_SCALE2,
          PWR_REGULATOR_VOLTAGE_SCALE3, PWR_REGULATOR_VOLTAGE_SCALE4, PWR_LDO_SUPPLY,
          PWR_SMPS_SUPPLY, PWR_DIRECT_SMPS_SUPPLY, PWR_MAINREGULATOR_ON, PWR_LOWPOWERREGULATOR_ON,
          PWR_SLEEPENTRY_WFI, PWR_STOPENTRY_WFI);

extern uint32_t SystemCoreClock;

HAL_StatusTypeDef vps_oscillators(const RCC_OscInitTypeDef *settings, const char *family,
                                  uint32_t crystal);
#define HAL_RCC_OscConfig(settings) vps_oscillators(settings, VPS_STM32_FAMILY, HSE_VALUE)
HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef *settings, uint32_t latency);
HAL_StatusTypeDef HAL_RCCEx_PeriphCLKConfig(const RCC_PeriphCLKInitTypeDef *settings);
void HAL_RCC_GetClockConfig(RCC_ClkInitTypeDef *settings, uint32_t *latency);
uint32_t HAL_RCC_GetSysClockFreq(void);
uint32_t HAL_RCC_GetHCLKFreq(void);
uint32_t HAL_RCC_GetPCLK1Freq(void);
uint32_t HAL_RCC_GetPCLK2Freq(void);

#define HAL_PWR_EnterSLEEPMode(...) __WFI()
#define HAL_PWR_EnterSTOPMode(...) __WFI()
#define HAL_PWREx_EnterSTOP2Mode(...) __WFI()
enum { PWR_FLAG_SB, PWR_FLAG_WU = 0, PWR_FLAG_VOSRDY }; /* no standby lies behind the start */
#define __HAL_PWR_GET_FLAG(flag) ((flag) == PWR_FLAG_VOSRDY)
#define __HAL_RCC_GET_FLAG(flag) 0
#define HAL_HSEM_FastTake VPS_INERT_CALL
#define HAL_HSEM_Release VPS_INERT_CALL
#define SystemCoreClockUpdate(...) VPS_INERT_CALL()
#define HAL_RCC_DeInit(...) VPS_INERT_CALL()
#define HAL_RCC_EnableCSS(...) VPS_INERT_CALL()
#define HAL_RCC_NMI_IRQHandler(...) VPS_INERT_CALL()
#define HAL_RCC_MCOConfig(...) VPS_INERT_CALL()
#define HAL_RCCEx_EnableMSIPLLMode(...) VPS_INERT_CALL()
#define HAL_RCCEx_EnableLSECSS(...) VPS_INERT_CALL()
#define HAL_PWR_EnableBkUpAccess(...) VPS_INERT_CALL()
#define HAL_PWREx_ControlVoltageScaling(...) VPS_INERT_CALL()
#define HAL_PWREx_ConfigSupply(...) VPS_INERT_CALL()
#define HAL_PWREx_EnableOverDrive(...) VPS_INERT_CALL()
#define HAL_PWREx_EnableVddIO2(...) VPS_INERT_CALL()
#define HAL_PWREx_EnableVddA(...) VPS_INERT_CALL()
#define HAL_PWREx_EnableVddUSB(...) VPS_INERT_CALL()
#define HAL_PWREx_DisableUCPDDeadBattery(...) VPS_INERT_CALL()
#define HAL_SYSCFG_StrobeDBattpinsConfig(...) VPS_INERT_CALL()
#define HAL_SYSCFG_EnableRemap(...) VPS_INERT_CALL()
#define __HAL_PWR_VOLTAGESCALING_CONFIG(...) VPS_INERT_CALL()
#define __HAL_RCC_LSEDRIVE_CONFIG(...) VPS_INERT_CALL()
#define __HAL_RCC_PLL_PLLM_CONFIG(...) VPS_INERT_CALL()
#define __HAL_RCC_PLL_PLLSOURCE_CONFIG(...) VPS_INERT_CALL()
#define __HAL_RCC_RTC_ENABLE(...) VPS_INERT_CALL()
#define __HAL_RCC_RTC_DISABLE(...) VPS_INERT_CALL()
#define __HAL_FLASH_SET_LATENCY(...) VPS_INERT_CALL()
#define __HAL_FLASH_SET_PROGRAM_DELAY(...) VPS_INERT_CALL()
#define __HAL_FLASH_PREFETCH_BUFFER_ENABLE(...) VPS_INERT_CALL()
#define __HAL_AFIO_REMAP_SWJ_NOJTAG(...) VPS_INERT_CALL()
#define __HAL_AFIO_REMAP_SWJ_DISABLE(...) VPS_INERT_CALL()
#define __HAL_AFIO_REMAP_SWJ_ENABLE(...) VPS_INERT_CALL()
#define __HAL_AFIO_REMAP_SWJ_NONJTRST(...) VPS_INERT_CALL()
#define __HAL_AFIO_REMAP_PD01_ENABLE(...) VPS_INERT_CALL()
#define __HAL_AFIO_REMAP_TIM2_PARTIAL_1(...) VPS_INERT_CALL()
#define __HAL_AFIO_REMAP_TIM2_PARTIAL_2(...) VPS_INERT_CALL()
#define __HAL_AFIO_REMAP_TIM3_PARTIAL(...) VPS_INERT_CALL()
#define __HAL_DMA_REMAP_CHANNEL_ENABLE(...) VPS_INERT_CALL()

__END_DECLS

#endif
