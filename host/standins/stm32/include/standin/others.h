/* Peripherals that a project with a display often sets up beside it. They compile, and do nothing:
 * the converter reads mid-scale, and the watchdog never fires. */
#ifndef VPS_STM32_OTHERS_H
#define VPS_STM32_OTHERS_H

#include "common.h"

__BEGIN_DECLS

typedef struct {
    volatile uint32_t DR;
} ADC_TypeDef, IWDG_TypeDef;

extern ADC_TypeDef vps_others[4];
#define ADC1 (&vps_others[0])
#define ADC2 (&vps_others[1])
#define ADC3 (&vps_others[2])
#define IWDG (&vps_others[3])

typedef struct {
    ADC_TypeDef *Instance;
    struct ADC_InitTypeDef {
        uint32_t ClockPrescaler, Resolution, DataAlign, ScanConvMode, EOCSelection,
            ContinuousConvMode, DiscontinuousConvMode, NbrOfConversion, ExternalTrigConv,
            ExternalTrigConvEdge, DMAContinuousRequests, Overrun, OversamplingMode,
            LowPowerAutoWait, LowPowerAutoPowerOff, LowPowerFrequencyMode, GainCompensation,
            SamplingTime, SamplingTimeCommon1, SamplingTimeCommon2, TriggerFrequencyMode,
            LeftBitShift, ConversionDataManagement;
        struct ADC_OversamplingTypeDef {
            uint32_t Ratio, RightBitShift, TriggeredMode;
            VPS_MORE(ADC_OversamplingTypeDef);
        } Oversampling, Oversample;
        VPS_MORE(ADC_InitTypeDef);
    } Init;
    DMA_HandleTypeDef *DMA_Handle;
    VPS_MORE(ADC_HandleTypeDef);
} ADC_HandleTypeDef;

typedef struct {
    uint32_t Channel, Rank, SamplingTime, SingleDiff, OffsetNumber, Offset, OffsetSignedSaturation;
    VPS_MORE(ADC_ChannelConfTypeDef);
} ADC_ChannelConfTypeDef;

typedef struct {
    uint32_t Mode;
    VPS_MORE(ADC_MultiModeTypeDef);
} ADC_MultiModeTypeDef;

VPS_INERT(ADC_CLOCK_SYNC_PCLK_DIV2, ADC_CLOCK_SYNC_PCLK_DIV4, ADC_CLOCK_ASYNC_DIV1,
          ADC_CLOCK_ASYNC_DIV2, ADC_CLOCK_ASYNC_DIV4, ADC_RESOLUTION_16B, ADC_LEFTBITSHIFT_NONE,
          ADC_CONVERSIONDATA_DR, ADC_RESOLUTION_8B, ADC_RESOLUTION_10B, ADC_RESOLUTION_12B,
          ADC_DATAALIGN_RIGHT, ADC_SCAN_DISABLE, ADC_SCAN_ENABLE, ADC_SCAN_DIRECTION_FORWARD,
          ADC_EOC_SINGLE_CONV, ADC_EOC_SEQ_CONV, ADC_SOFTWARE_START, ADC_EXTERNALTRIGCONVEDGE_NONE,
          ADC_OVR_DATA_PRESERVED, ADC_OVR_DATA_OVERWRITTEN, ADC_RANK_CHANNEL_NUMBER,
          ADC_SINGLE_ENDED, ADC_OFFSET_NONE, ADC_MODE_INDEPENDENT, ADC_CHANNEL_TEMPSENSOR,
          ADC_CHANNEL_VREFINT, ADC_TRIGGER_FREQ_HIGH, ADC_SAMPLINGTIME_COMMON_1,
          ADC_SAMPLETIME_1CYCLE_5, ADC_SAMPLETIME_2CYCLES_5, ADC_SAMPLETIME_3CYCLES,
          ADC_SAMPLETIME_7CYCLES_5, ADC_SAMPLETIME_13CYCLES_5, ADC_SAMPLETIME_15CYCLES,
          ADC_SAMPLETIME_28CYCLES_5, ADC_SAMPLETIME_55CYCLES_5, ADC_SAMPLETIME_71CYCLES_5,
          ADC_SAMPLETIME_84CYCLES, ADC_SAMPLETIME_239CYCLES_5, ADC_SAMPLETIME_480CYCLES);

#define HAL_ADC_GetValue(adc) ((void)(adc), 2048U)
HAL_StatusTypeDef HAL_ADC_Init(ADC_HandleTypeDef *adc);
HAL_StatusTypeDef HAL_ADC_Start_IT(ADC_HandleTypeDef *adc);
HAL_StatusTypeDef HAL_ADC_Start_DMA(ADC_HandleTypeDef *adc, void *values, uint32_t count);
HAL_StatusTypeDef HAL_ADC_Stop_DMA(ADC_HandleTypeDef *adc);
void HAL_ADC_MspInit(ADC_HandleTypeDef *adc);
void HAL_ADC_ConvCpltCallback(ADC_HandleTypeDef *adc);
void HAL_ADC_ConvHalfCpltCallback(ADC_HandleTypeDef *adc);
enum { HAL_ADC_STATE_READY = 1, HAL_ADC_STATE_REG_EOC = 0x200, ADC_FLAG_EOC = 2 };
#define HAL_ADC_GetState(adc) (HAL_ADC_STATE_READY | HAL_ADC_STATE_REG_EOC)
#define __HAL_ADC_GET_FLAG(adc, flag) ((flag) == ADC_FLAG_EOC)
#define HAL_ADC_Stop_IT HAL_ADC_Stop_DMA
#define HAL_ADC_ConfigChannel VPS_INERT_CALL
#define HAL_ADC_Start VPS_INERT_CALL
#define HAL_ADC_Stop VPS_INERT_CALL
#define HAL_ADC_PollForConversion VPS_INERT_CALL
#define HAL_ADC_IRQHandler VPS_INERT_CALL
#define HAL_ADCEx_Calibration_Start VPS_INERT_CALL
#define HAL_ADCEx_MultiModeConfigChannel VPS_INERT_CALL

typedef struct {
    IWDG_TypeDef *Instance;
    struct IWDG_InitTypeDef {
        uint32_t Prescaler, Reload, Window;
        VPS_MORE(IWDG_InitTypeDef);
    } Init;
} IWDG_HandleTypeDef;

VPS_INERT(IWDG_PRESCALER_4, IWDG_PRESCALER_8, IWDG_PRESCALER_16, IWDG_PRESCALER_32,
          IWDG_PRESCALER_64, IWDG_PRESCALER_128, IWDG_PRESCALER_256);
#define HAL_IWDG_Init VPS_INERT_CALL
#define HAL_IWDG_Refresh VPS_INERT_CALL

typedef struct {
    uint32_t Enable, Number, BaseAddress, Size, SubRegionDisable, TypeExtField, AccessPermission,
        DisableExec, IsShareable, IsCacheable, IsBufferable;
    VPS_MORE(MPU_Region_InitTypeDef);
} MPU_Region_InitTypeDef;

VPS_INERT(MPU_REGION_ENABLE, MPU_REGION_NUMBER0, MPU_REGION_SIZE_4GB, MPU_TEX_LEVEL0,
          MPU_REGION_NO_ACCESS, MPU_INSTRUCTION_ACCESS_DISABLE, MPU_ACCESS_SHAREABLE,
          MPU_ACCESS_NOT_CACHEABLE, MPU_ACCESS_NOT_BUFFERABLE, MPU_PRIVILEGED_DEFAULT, ICACHE_1WAY);
#define HAL_MPU_Disable VPS_INERT_CALL
#define HAL_MPU_Enable VPS_INERT_CALL
#define HAL_MPU_ConfigRegion VPS_INERT_CALL
#define HAL_ICACHE_Enable VPS_INERT_CALL
#define HAL_ICACHE_ConfigAssociativityMode VPS_INERT_CALL

__END_DECLS

#endif
