/* The converter reads mid-scale. One that runs by itself reports each millisecond at most. */
#include "stm32_internal.h"

#include <string.h>

enum { MID_SCALE = 2048, CONVERTERS = 4, BY_SOFTWARE = ADC_SOFTWARE_START };

#define CONVERSION (10 * VPS_US)

typedef struct {
    vps_task done;
    ADC_HandleTypeDef *handle;
    uint8_t *values;
    uint32_t count;
} unit;

static unit units[CONVERTERS];

VPS_DEFAULT(HAL_ADC_MspInit, ADC_HandleTypeDef *adc)
VPS_DEFAULT(HAL_ADC_ConvCpltCallback, ADC_HandleTypeDef *adc)
VPS_DEFAULT(HAL_ADC_ConvHalfCpltCallback, ADC_HandleTypeDef *adc)

static unit *unit_of(const ADC_HandleTypeDef *adc)
{
    return &units[((uintptr_t)adc->Instance - (uintptr_t)vps_others) / sizeof *vps_others %
                  CONVERTERS];
}

static void complete(void *context)
{
    unit *self = context;
    ADC_HandleTypeDef *adc = self->handle;
    const DMA_InitTypeDef *dma = self->values && adc->DMA_Handle ? &adc->DMA_Handle->Init : NULL;
    size_t width = dma && dma->MemDataAlignment ? dma->MemDataAlignment : 2;
    uint32_t value = width == 1 ? MID_SCALE >> 4 : MID_SCALE;
    bool moves = dma && dma->MemInc != DMA_MINC_DISABLE;
    for (uint32_t i = 0; dma && i < self->count; i++)
        memcpy(self->values + (moves ? i * width : 0), &value, width);
    bool is_triggered = adc->Init.ExternalTrigConv && adc->Init.ExternalTrigConv != BY_SOFTWARE;
    if ((adc->Init.ContinuousConvMode || is_triggered) && (!dma || dma->Mode == DMA_CIRCULAR))
        vps_schedule(&self->done, vps_now() + VPS_MS + self->count * CONVERSION);
    if (self->count > 1)
        HAL_ADC_ConvHalfCpltCallback(adc);
    HAL_ADC_ConvCpltCallback(adc);
}

HAL_StatusTypeDef HAL_ADC_Init(ADC_HandleTypeDef *adc)
{
    HAL_ADC_MspInit(adc);
    vps_others[unit_of(adc) - units].DR = MID_SCALE;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_ADC_Start_DMA(ADC_HandleTypeDef *adc, void *values, uint32_t count)
{
    unit *self = unit_of(adc);
    if (self->done.queued)
        return HAL_BUSY;
    *self = (unit){{.run = complete, .context = self}, adc, values, count};
    vps_schedule(&self->done, vps_now() + (count + 10) * CONVERSION);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_ADC_Start_IT(ADC_HandleTypeDef *adc)
{
    return HAL_ADC_Start_DMA(adc, NULL, 0);
}

HAL_StatusTypeDef HAL_ADC_Stop_DMA(ADC_HandleTypeDef *adc)
{
    vps_cancel(&unit_of(adc)->done);
    return HAL_OK;
}
