/* The panel has no data output on SPI, so every read gives zeros. */
#include "stm32_internal.h"

#include <string.h>

SPI_TypeDef vps_spis[VPS_SPIS];

typedef struct {
    vps_job job;
    vps_transfer transfer;
    SPI_HandleTypeDef *handle;
    DMA_HandleTypeDef spare_dma;
    uint8_t *in;
    bool circular;
} unit;

static unit units[VPS_SPIS];

VPS_DEFAULT(HAL_SPI_MspInit, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_MspDeInit, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_TxCpltCallback, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_TxRxCpltCallback, SPI_HandleTypeDef *spi)

static int number_of(const SPI_HandleTypeDef *spi)
{
    return spi->Instance ? (int)(spi->Instance - vps_spis) : 0;
}

static void set_state(SPI_HandleTypeDef *spi, HAL_SPI_StateTypeDef state)
{
    bool busy = state > HAL_SPI_STATE_READY;
    vps_ensure_dma(&spi->hdmatx, &units[number_of(spi)].spare_dma);
    spi->State = state;
    spi->hdmatx->State = busy ? HAL_DMA_STATE_BUSY : HAL_DMA_STATE_READY;
    vps_spis[number_of(spi)].SR = busy ? SPI_SR_BSY : SPI_SR_TXE;
}

static vps_transfer transfer_of(const SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size)
{
    const SPI_InitTypeDef *init = &spi->Init;
    bool on_apb1 = spi->Instance == SPI2 || spi->Instance == SPI3;
    double bus = on_apb1 ? HAL_RCC_GetPCLK1Freq() : HAL_RCC_GetPCLK2Freq();
    return (vps_transfer){.hertz = bus / (2 << (init->BaudRatePrescaler >> 3 & 7)),
                          .bytes = data,
                          .count = size,
                          .word_bits = init->DataSize > 8 ? (uint8_t)init->DataSize : 8,
                          .mode = (init->CLKPolarity | init->CLKPhase) & 3,
                          .lsb_first = init->FirstBit == SPI_FIRSTBIT_LSB,
                          .selects = init->NSS == SPI_NSS_HARD_OUTPUT};
}

static void fill_answer(const vps_transfer *transfer, uint8_t *in)
{
    if (in)
        memset(in, 0, transfer->count * (transfer->word_bits > 8 ? 2 : 1));
}

static HAL_StatusTypeDef claim(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size)
{
    if (spi->State > HAL_SPI_STATE_READY) {
        vps_poll();
        return HAL_BUSY;
    }
    if (!data || !size)
        return HAL_ERROR;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *spi)
{
    if (spi->State == HAL_SPI_STATE_RESET)
        HAL_SPI_MspInit(spi);
    if (spi->Init.DataSize == SPI_DATASIZE_4BIT)
        vps_warn("SPI is set to words of 4 bits, which no panel takes; 8 bits are sent here");
    return HAL_SPI_Abort(spi);
}

HAL_StatusTypeDef HAL_SPI_DeInit(SPI_HandleTypeDef *spi)
{
    HAL_SPI_Abort(spi);
    HAL_SPI_MspDeInit(spi);
    spi->State = HAL_SPI_STATE_RESET;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_Abort(SPI_HandleTypeDef *spi)
{
    vps_job_stop(&units[number_of(spi)].job);
    set_state(spi, HAL_SPI_STATE_READY);
    return HAL_OK;
}

HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef *spi)
{
    vps_poll();
    return spi->State == HAL_SPI_STATE_RESET && !spi->Instance ? HAL_SPI_STATE_READY : spi->State;
}

/* No interrupt runs while the bytes go out, so the handle never shows as busy. */
HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *spi, const uint8_t *out, uint8_t *in,
                                          uint16_t size, uint32_t timeout)
{
    HAL_StatusTypeDef status = claim(spi, out, size);
    if (status != HAL_OK)
        return status;
    vps_transfer transfer = transfer_of(spi, out, size);
    vps_outcome outcome =
        vps_send(&transfer, vps_clocks_are_set() ? vps_timeout(timeout) : VPS_FOREVER);
    fill_answer(&transfer, in);
    return outcome == VPS_DONE ? HAL_OK : HAL_TIMEOUT;
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size,
                                   uint32_t timeout)
{
    return HAL_SPI_TransmitReceive(spi, data, NULL, size, timeout);
}

/* Like ST's HAL, this sends the contents of the receive buffer. */
HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *spi, uint8_t *data, uint16_t size,
                                  uint32_t timeout)
{
    return HAL_SPI_TransmitReceive(spi, data, data, size, timeout);
}

static void complete(void *context)
{
    unit *self = context;
    fill_answer(&self->transfer, self->in);
    if (self->circular)
        vps_job_start(&self->job, &self->transfer);
    else
        set_state(self->handle, HAL_SPI_STATE_READY);
    if (self->in)
        HAL_SPI_TxRxCpltCallback(self->handle);
    else
        HAL_SPI_TxCpltCallback(self->handle);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive_IT(SPI_HandleTypeDef *spi, const uint8_t *out,
                                             uint8_t *in, uint16_t size)
{
    HAL_StatusTypeDef status = claim(spi, out, size);
    if (status != HAL_OK)
        return status;
    unit *self = &units[number_of(spi)];
    vps_job_stop(&self->job);
    self->job.done = (vps_task){.run = complete, .context = self};
    self->transfer = transfer_of(spi, out, size);
    self->handle = spi;
    self->in = in;
    self->circular = false;
    set_state(spi, in ? HAL_SPI_STATE_BUSY_TX_RX : HAL_SPI_STATE_BUSY_TX);
    vps_job_start(&self->job, &self->transfer);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size)
{
    return HAL_SPI_TransmitReceive_IT(spi, data, NULL, size);
}

HAL_StatusTypeDef HAL_SPI_Transmit_DMA(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size)
{
    HAL_StatusTypeDef status = HAL_SPI_Transmit_IT(spi, data, size);
    if (status == HAL_OK)
        units[number_of(spi)].circular = spi->hdmatx->Init.Mode == DMA_CIRCULAR;
    return status;
}
