#include "stm32_internal.h"

enum { DMA_START_CYCLES = 60 }; /* that the HAL takes after the first byte is on its way */

SPI_TypeDef vps_spis[VPS_SPIS];

typedef void callback(SPI_HandleTypeDef *spi);

typedef enum { BY_INTERRUPT, BY_DMA } method;

typedef struct {
    vps_bus bus;
    vps_job job;
    vps_transfer transfer;
    SPI_HandleTypeDef *handle;
    DMA_HandleTypeDef spare_dma;
    callback *tell, *tell_half;
    bool circular, can_end;
} unit;

static unit units[VPS_SPIS];

static void no_msp(SPI_HandleTypeDef *spi) {}
void HAL_SPI_MspInit(SPI_HandleTypeDef *spi) __attribute__((weak, alias("no_msp")));

VPS_DEFAULT(HAL_SPI_MspDeInit, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_TxCpltCallback, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_RxCpltCallback, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_TxRxCpltCallback, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_TxHalfCpltCallback, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_RxHalfCpltCallback, SPI_HandleTypeDef *spi)
VPS_DEFAULT(HAL_SPI_TxRxHalfCpltCallback, SPI_HandleTypeDef *spi)

static int number_of(const SPI_HandleTypeDef *spi)
{
    return spi->Instance ? (int)(spi->Instance - vps_spis) : 0;
}

static unit *unit_of(const SPI_HandleTypeDef *spi)
{
    callback *volatile msp = HAL_SPI_MspInit;
    unit *self = &units[number_of(spi)];
    self->bus.kind = "SPI";
    self->bus.number = number_of(spi);
    self->bus.has_own_msp = msp != no_msp;
    self->bus.may_be_display = true;
    return self;
}

static void set_state(SPI_HandleTypeDef *spi, HAL_SPI_StateTypeDef state)
{
    bool busy = state > HAL_SPI_STATE_READY;
    vps_ensure_dma(&spi->hdmatx, &units[number_of(spi)].spare_dma);
    spi->State = state;
    if (spi->hdmatx->State != HAL_DMA_STATE_RESET)
        spi->hdmatx->State = busy ? HAL_DMA_STATE_BUSY : HAL_DMA_STATE_READY;
    vps_spis[number_of(spi)].SR = busy ? SPI_SR_BSY : SPI_SR_TXE;
}

static vps_transfer transfer_of(const SPI_HandleTypeDef *spi, const uint8_t *data, uint8_t *in,
                                uint16_t size)
{
    static const char *const names[VPS_SPIS] = {"SPI",  "SPI1", "SPI2", "SPI3",
                                                "SPI4", "SPI5", "SPI6"};
    const SPI_InitTypeDef *init = &spi->Init;
    bool on_apb1 = spi->Instance == SPI2 || spi->Instance == SPI3;
    double bus = on_apb1 ? HAL_RCC_GetPCLK1Freq() : HAL_RCC_GetPCLK2Freq();
    return (vps_transfer){.hertz = bus / (2 << (init->BaudRatePrescaler >> 3 & 7)),
                          .bytes = data,
                          .count = data ? size : 0,
                          .bus = names[number_of(spi)],
                          .answer = in,
                          .word_bits = init->DataSize > 8 ? (uint8_t)init->DataSize : 8,
                          .mode = (init->CLKPolarity | init->CLKPhase) & 3,
                          .lsb_first = init->FirstBit == SPI_FIRSTBIT_LSB,
                          .selects = init->NSS == SPI_NSS_HARD_OUTPUT};
}

static bool can_send(const vps_bus *bus, const SPI_InitTypeDef *init)
{
    if (init->Mode == SPI_MODE_SLAVE || init->Direction == SPI_DIRECTION_2LINES_RXONLY)
        vps_bus_fault(bus, "peripheral-setup", "set it up as a master that transmits",
                      "is a slave or only receives, so it sends nothing");
    else if (init->DataSize == SPI_DATASIZE_4BIT)
        vps_bus_fault(bus, "peripheral-setup", "set DataSize to SPI_DATASIZE_8BIT",
                      "has words of four bits, so no whole byte arrives");
    else
        return true;
    return false;
}

static HAL_StatusTypeDef claim(SPI_HandleTypeDef *spi, const vps_transfer *transfer)
{
    vps_bus *bus = &unit_of(spi)->bus;
    bool is_busy = spi->State > HAL_SPI_STATE_READY;
    bool only_reads = transfer->answer == transfer->bytes;
    bus->may_be_display = !only_reads;
    if (!vps_bus_works(bus, spi->State != HAL_SPI_STATE_RESET)) {
        vps_poll();
        return spi->State == HAL_SPI_STATE_RESET ? HAL_BUSY : HAL_TIMEOUT;
    }
    vps_bus_note(bus, transfer, !is_busy);
    if (!is_busy && transfer->count && (only_reads || can_send(bus, &spi->Init)))
        return HAL_OK;
    vps_poll();
    return is_busy ? HAL_BUSY : HAL_ERROR;
}

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef *spi)
{
    if (spi->State == HAL_SPI_STATE_RESET)
        HAL_SPI_MspInit(spi);
    unit_of(spi)->bus.lacked_clock = !vps_has_clock("SPI", number_of(spi));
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
    return spi->State == HAL_SPI_STATE_RESET && !spi->Instance && !vps_switches_clocks()
               ? HAL_SPI_STATE_READY
               : spi->State;
}

/* No interrupt runs while the bytes go out, so the handle never shows as busy. */
HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *spi, const uint8_t *out, uint8_t *in,
                                          uint16_t size, uint32_t timeout)
{
    vps_transfer transfer = transfer_of(spi, out, in, size);
    HAL_StatusTypeDef status = claim(spi, &transfer);
    if (status != HAL_OK)
        return status;
    vps_outcome outcome =
        vps_send(&transfer, vps_clocks_are_set() ? vps_timeout(timeout) : VPS_FOREVER);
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
    if (self->circular)
        vps_job_start(&self->job, &self->transfer);
    if (!self->can_end)
        return;
    if (!self->circular)
        set_state(self->handle, HAL_SPI_STATE_READY);
    self->tell(self->handle);
}

static void reach_half(void *context)
{
    unit *self = context;
    if (self->can_end)
        self->tell_half(self->handle);
}

static HAL_StatusTypeDef start(SPI_HandleTypeDef *spi, const uint8_t *out, uint8_t *in,
                               uint16_t size, method how)
{
    vps_transfer transfer = transfer_of(spi, out ? out : in, in, size);
    HAL_StatusTypeDef status = claim(spi, &transfer);
    if (status != HAL_OK)
        return status;
    unit *self = unit_of(spi);
    vps_ensure_dma(&spi->hdmatx, &self->spare_dma);
    if (how == BY_DMA && out && !vps_dma_applies(&self->bus, spi->hdmatx, &transfer))
        return HAL_ERROR;
    vps_job_stop(&self->job);
    self->job.done = (vps_task){.run = complete, .context = self};
    self->job.half = (vps_task){.run = how == BY_DMA ? reach_half : NULL, .context = self};
    self->transfer = transfer;
    self->transfer.site = vps_call_site();
    self->handle = spi;
    self->tell = !in   ? HAL_SPI_TxCpltCallback
                 : out ? HAL_SPI_TxRxCpltCallback
                       : HAL_SPI_RxCpltCallback;
    self->tell_half = !in   ? HAL_SPI_TxHalfCpltCallback
                      : out ? HAL_SPI_TxRxHalfCpltCallback
                            : HAL_SPI_RxHalfCpltCallback;
    self->circular = how == BY_DMA && spi->hdmatx->Init.Mode == DMA_CIRCULAR;
    self->can_end = self->circular ? !vps_switches_clocks() || vps_irq_is_enabled(VPS_DMA_IRQ)
                                   : vps_transfer_can_end(&self->bus, how == BY_DMA ? VPS_DMA_IRQ
                                                                                    : VPS_SPI_IRQ);
    set_state(spi, !in   ? HAL_SPI_STATE_BUSY_TX
                   : out ? HAL_SPI_STATE_BUSY_TX_RX
                         : HAL_SPI_STATE_BUSY_RX);
    if (self->can_end || how == BY_DMA)
        vps_job_start(&self->job, &self->transfer);
    vps_spend(DMA_START_CYCLES);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_Transmit_IT(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size)
{
    return start(spi, data, NULL, size, BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_SPI_Receive_IT(SPI_HandleTypeDef *spi, uint8_t *data, uint16_t size)
{
    return start(spi, NULL, data, size, BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive_IT(SPI_HandleTypeDef *spi, const uint8_t *out,
                                             uint8_t *in, uint16_t size)
{
    return start(spi, out, in, size, BY_INTERRUPT);
}

HAL_StatusTypeDef HAL_SPI_Transmit_DMA(SPI_HandleTypeDef *spi, const uint8_t *data, uint16_t size)
{
    return start(spi, data, NULL, size, BY_DMA);
}

HAL_StatusTypeDef HAL_SPI_Receive_DMA(SPI_HandleTypeDef *spi, uint8_t *data, uint16_t size)
{
    return start(spi, NULL, data, size, BY_DMA);
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive_DMA(SPI_HandleTypeDef *spi, const uint8_t *out,
                                              uint8_t *in, uint16_t size)
{
    return start(spi, out, in, size, BY_DMA);
}
