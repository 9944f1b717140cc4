#include "stm32_internal.h"

DMA_Channel_TypeDef vps_dma_channel, vps_dma_stream;

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef *dma)
{
    bool is_known = dma->Instance == &vps_dma_channel || dma->Instance == &vps_dma_stream;
    dma->vps_lacked_clock = is_known && !vps_has_clock("DMA", 1) && !vps_has_clock("DMA", 2) &&
                            !vps_has_clock("GPDMA", 1);
    dma->State = HAL_DMA_STATE_READY;
    return HAL_OK;
}

HAL_DMA_StateTypeDef HAL_DMA_GetState(const DMA_HandleTypeDef *dma)
{
    vps_poll();
    return dma->State;
}

void vps_ensure_dma(DMA_HandleTypeDef **link, DMA_HandleTypeDef *spare)
{
    if (!*link)
        HAL_DMA_Init(*link = spare);
}

static bool can_start(const vps_bus *bus, const DMA_HandleTypeDef *dma)
{
    bool is_strict = bus->has_own_msp && vps_switches_clocks();
    if (is_strict && (!dma->Instance || dma->State == HAL_DMA_STATE_RESET))
        vps_bus_fault(bus, "dma-setup", "set up a channel with HAL_DMA_Init and __HAL_LINKDMA",
                      "has no DMA channel for sending, so nothing is sent");
    else if (is_strict && dma->vps_lacked_clock)
        vps_bus_fault(bus, "dma-setup", "call MX_DMA_Init before the bus's own init function",
                      "has a DMA channel that was initialised while the DMA's clock was off, so it "
                      "has lost its settings and sends nothing");
    else if (dma->Init.Direction == DMA_PERIPH_TO_MEMORY)
        vps_bus_fault(
            bus, "dma-setup", "set Direction to DMA_MEMORY_TO_PERIPH",
            "has a DMA channel that runs from the peripheral to memory, so nothing is sent");
    else
        return true;
    return false;
}

bool vps_dma_applies(const vps_bus *bus, const DMA_HandleTypeDef *dma, vps_transfer *transfer)
{
    const DMA_InitTypeDef *init = &dma->Init;
    if (!can_start(bus, dma))
        return false;
    /* ST's constant for no increment is 0, so that is also what an unset field means. */
    bool is_unset = !init->MemInc && !init->SrcInc && init->Direction;
    /* A stream without its FIFO reads memory at the peripheral's width. */
    uint32_t width = dma->Instance != &vps_dma_stream        ? init->MemDataAlignment
                     : init->FIFOMode != DMA_FIFOMODE_ENABLE ? init->PeriphDataAlignment
                                                             : 0;
    uint32_t word = transfer->word_bits > 8 ? 2 : 1;
    transfer->repeats =
        init->MemInc == DMA_MINC_DISABLE || init->SrcInc == DMA_SINC_FIXED || is_unset;
    transfer->gap = (uint8_t)(width > word ? width - word : 0);
    bool is_fill = true; /* some drivers clear the glass in this way */
    for (size_t i = 1; transfer->repeats && i < transfer->count && is_fill; i++)
        is_fill = transfer->bytes[i] == transfer->bytes[0];
    if (transfer->repeats && !is_fill)
        vps_bus_fault(bus, "dma-setup", "set MemInc to DMA_MINC_ENABLE",
                      "has a DMA channel without memory increment, so it sends the buffer's first "
                      "byte again and again");
    else if (transfer->gap && transfer->count > 1)
        vps_bus_fault(
            bus, "dma-setup", "set both data alignments to BYTE",
            "has a DMA channel whose data width is more than a byte, so it skips bytes of "
            "the buffer");
    return true;
}
