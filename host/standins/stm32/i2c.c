#include "stm32_internal.h"

enum { NO_MEMORY = 0 };

I2C_TypeDef vps_i2cs[VPS_I2CS];

typedef void callback(I2C_HandleTypeDef *i2c);

typedef struct {
    vps_bus bus;
    vps_job job;
    bool can_end, is_open; /* is_open: the last frame of a sequence had no STOP */
    I2C_HandleTypeDef *handle;
    callback *tell;
    DMA_HandleTypeDef spare_dma;
} unit;

static unit units[VPS_I2CS];

static void no_msp(I2C_HandleTypeDef *i2c) {}
void HAL_I2C_MspInit(I2C_HandleTypeDef *i2c) __attribute__((weak, alias("no_msp")));

VPS_DEFAULT(HAL_I2C_MspDeInit, I2C_HandleTypeDef *i2c)
VPS_DEFAULT(HAL_I2C_MasterTxCpltCallback, I2C_HandleTypeDef *i2c)
VPS_DEFAULT(HAL_I2C_MasterRxCpltCallback, I2C_HandleTypeDef *i2c)
VPS_DEFAULT(HAL_I2C_MemTxCpltCallback, I2C_HandleTypeDef *i2c)
VPS_DEFAULT(HAL_I2C_MemRxCpltCallback, I2C_HandleTypeDef *i2c)
VPS_DEFAULT(HAL_I2C_ErrorCallback, I2C_HandleTypeDef *i2c)

static int number_of(const I2C_HandleTypeDef *i2c)
{
    return i2c->Instance ? (int)(i2c->Instance - vps_i2cs) : 0;
}

static unit *unit_of(const I2C_HandleTypeDef *i2c)
{
    callback *volatile msp = HAL_I2C_MspInit;
    unit *self = &units[number_of(i2c)];
    self->bus.kind = "I2C";
    self->bus.number = number_of(i2c);
    self->bus.has_own_msp = msp != no_msp;
    return self;
}

static void set_state(I2C_HandleTypeDef *i2c, HAL_I2C_StateTypeDef state)
{
    vps_ensure_dma(&i2c->hdmatx, &units[number_of(i2c)].spare_dma);
    i2c->State = state;
    if (i2c->hdmatx->State != HAL_DMA_STATE_RESET)
        i2c->hdmatx->State =
            state == HAL_I2C_STATE_BUSY_TX ? HAL_DMA_STATE_BUSY : HAL_DMA_STATE_READY;
}

static bool clock_is_known(const I2C_HandleTypeDef *i2c)
{
    return i2c->Init.ClockSpeed || (i2c->Init.Timing && vps_clocks_are_set());
}

/* TIMINGR counts the low and the high time. The filters and the slopes add to that by an amount
 * that depends on the board, so a result near a standard rate is rounded to that rate. */
static double hertz_of(const I2C_HandleTypeDef *i2c)
{
    static const double standard[] = {100e3, 400e3, 1e6};
    if (i2c->Init.ClockSpeed || !clock_is_known(i2c))
        return i2c->Init.ClockSpeed ? i2c->Init.ClockSpeed : standard[0];
    uint32_t timing = i2c->Init.Timing;
    double ticks = ((timing >> 28) + 1) * ((timing & 0xFF) + (timing >> 8 & 0xFF) + 2) + 4;
    double hertz = 1 / (ticks / vps_i2c_kernel_hertz(number_of(i2c)) + 100e-9);
    for (size_t i = 0; i < VPS_COUNT(standard); i++)
        if (hertz > 0.9 * standard[i] && hertz < 1.35 * standard[i])
            return standard[i];
    return hertz;
}

/* The constant for a 16-bit memory address differs between the families. */
static uint8_t width_of(uint16_t memory_size)
{
    return memory_size == I2C_MEMADD_SIZE_8BIT ? 1 : 2;
}

static vps_transfer transfer_of(const I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                uint8_t width, const uint8_t *data, uint16_t size)
{
    return (vps_transfer){.i2c = true,
                          .hertz = hertz_of(i2c),
                          .address = (uint8_t)address >> 1,
                          .head = {(uint8_t)(width == 2 ? memory >> 8 : memory), (uint8_t)memory},
                          .head_count = width,
                          .bytes = data,
                          .count = data ? size : 0};
}

static bool claim(I2C_HandleTypeDef *i2c, const vps_transfer *transfer, HAL_I2C_StateTypeDef state)
{
    vps_bus *bus = &unit_of(i2c)->bus;
    bool is_busy = i2c->State > HAL_I2C_STATE_READY;
    bus->may_be_display = (transfer->address | 3) == 0x3F;
    bool works = vps_bus_works(bus, i2c->State != HAL_I2C_STATE_RESET);
    if (works && transfer->count)
        vps_bus_note(bus, transfer, !is_busy);
    if (is_busy || !works) {
        vps_poll();
        return false;
    }
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
    set_state(i2c, state);
    return true;
}

static HAL_StatusTypeDef release(I2C_HandleTypeDef *i2c, vps_outcome outcome)
{
    set_state(i2c, HAL_I2C_STATE_READY);
    if (outcome == VPS_DONE)
        return HAL_OK;
    i2c->ErrorCode = outcome == VPS_NACK ? HAL_I2C_ERROR_AF : HAL_I2C_ERROR_TIMEOUT;
    return HAL_ERROR;
}

static HAL_StatusTypeDef write_now(I2C_HandleTypeDef *i2c, vps_transfer transfer, uint32_t timeout)
{
    if (!claim(i2c, &transfer, HAL_I2C_STATE_BUSY_TX))
        return HAL_BUSY;
    vps_time limit = clock_is_known(i2c) ? vps_timeout(timeout) : VPS_FOREVER;
    return release(i2c, vps_send(&transfer, limit));
}

static vps_outcome fetch(const vps_transfer *request, uint8_t *data, uint16_t size)
{
    vps_outcome outcome = request->head_count ? vps_send(request, VPS_FOREVER) : VPS_DONE;
    return outcome == VPS_DONE ? vps_i2c_read(request->hertz, request->address, data, size)
                               : outcome;
}

static HAL_StatusTypeDef read_now(I2C_HandleTypeDef *i2c, vps_transfer request, uint8_t *data,
                                  uint16_t size)
{
    return claim(i2c, &request, HAL_I2C_STATE_BUSY_RX) ? release(i2c, fetch(&request, data, size))
                                                       : HAL_BUSY;
}

static void complete(void *context)
{
    unit *self = context;
    if (!self->can_end)
        return;
    if (release(self->handle, self->job.outcome) == HAL_OK)
        self->tell(self->handle);
    else
        HAL_I2C_ErrorCallback(self->handle);
}

static vps_job *job_for(I2C_HandleTypeDef *i2c, callback *tell)
{
    unit *self = &units[number_of(i2c)];
    vps_job_stop(&self->job);
    self->job.done = (vps_task){.run = complete, .context = self};
    self->handle = i2c;
    self->tell = tell;
    self->can_end = true;
    return &self->job;
}

static HAL_StatusTypeDef write_later(I2C_HandleTypeDef *i2c, vps_transfer transfer, callback *tell,
                                     bool by_dma)
{
    if (!claim(i2c, &transfer, HAL_I2C_STATE_BUSY_TX))
        return HAL_BUSY;
    unit *self = unit_of(i2c);
    if (by_dma && !vps_dma_applies(&self->bus, i2c->hdmatx, &transfer)) {
        release(i2c, VPS_DONE);
        return HAL_ERROR;
    }
    vps_job *job = job_for(i2c, tell);
    self->can_end = (!by_dma || vps_transfer_can_end(&self->bus, VPS_DMA_IRQ)) &&
                    vps_transfer_can_end(&self->bus, VPS_I2C_IRQ);
    if (self->can_end || by_dma)
        vps_job_start(job, &transfer);
    return HAL_OK;
}

static HAL_StatusTypeDef write_frame(I2C_HandleTypeDef *i2c, vps_transfer transfer,
                                     uint32_t options, bool by_dma)
{
    unit *self = unit_of(i2c);
    transfer.continues = self->is_open && options >= I2C_FIRST_AND_NEXT_FRAME;
    HAL_StatusTypeDef status = write_later(i2c, transfer, HAL_I2C_MasterTxCpltCallback, by_dma);
    if (status == HAL_OK)
        self->is_open = options != I2C_FIRST_AND_LAST_FRAME && options != I2C_LAST_FRAME;
    return status;
}

/* Reads are short, so they are done at once, and only the callback comes later. */
static HAL_StatusTypeDef read_later(I2C_HandleTypeDef *i2c, vps_transfer request, uint8_t *data,
                                    uint16_t size, callback *tell)
{
    if (!claim(i2c, &request, HAL_I2C_STATE_BUSY_RX))
        return HAL_BUSY;
    vps_job *job = job_for(i2c, tell);
    job->outcome = fetch(&request, data, size);
    vps_schedule(&job->done, vps_now() + 20 * VPS_US);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *i2c)
{
    if (i2c->State == HAL_I2C_STATE_RESET)
        HAL_I2C_MspInit(i2c);
    unit_of(i2c)->bus.lacked_clock = !vps_has_clock("I2C", number_of(i2c));
    vps_job_stop(&units[number_of(i2c)].job);
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
    return release(i2c, VPS_DONE);
}

HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c)
{
    vps_job_stop(&units[number_of(i2c)].job);
    HAL_I2C_MspDeInit(i2c);
    set_state(i2c, HAL_I2C_STATE_RESET);
    return HAL_OK;
}

HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c)
{
    vps_poll();
    return i2c->State == HAL_I2C_STATE_RESET && !i2c->Instance && !vps_switches_clocks()
               ? HAL_I2C_STATE_READY
               : i2c->State;
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout)
{
    HAL_StatusTypeDef status;
    do
        status = HAL_I2C_Master_Transmit(i2c, address, NULL, 0, timeout);
    while (status == HAL_ERROR && trials-- > 1);
    return status;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address,
                                          const uint8_t *data, uint16_t size, uint32_t timeout)
{
    return write_now(i2c, transfer_of(i2c, address, 0, NO_MEMORY, data, size), timeout);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data,
                                         uint16_t size, uint32_t timeout)
{
    return read_now(i2c, transfer_of(i2c, address, 0, NO_MEMORY, NULL, 0), data, size);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                    uint16_t memory_size, const uint8_t *data, uint16_t size,
                                    uint32_t timeout)
{
    return write_now(i2c, transfer_of(i2c, address, memory, width_of(memory_size), data, size),
                     timeout);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                   uint16_t memory_size, uint8_t *data, uint16_t size,
                                   uint32_t timeout)
{
    return read_now(i2c, transfer_of(i2c, address, memory, width_of(memory_size), NULL, 0), data,
                    size);
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                             const uint8_t *data, uint16_t size)
{
    return write_later(i2c, transfer_of(i2c, address, 0, NO_MEMORY, data, size),
                       HAL_I2C_MasterTxCpltCallback, false);
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit_DMA(I2C_HandleTypeDef *i2c, uint16_t address,
                                              const uint8_t *data, uint16_t size)
{
    return write_later(i2c, transfer_of(i2c, address, 0, NO_MEMORY, data, size),
                       HAL_I2C_MasterTxCpltCallback, true);
}

HAL_StatusTypeDef HAL_I2C_Master_Seq_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                                 const uint8_t *data, uint16_t size,
                                                 uint32_t options)
{
    return write_frame(i2c, transfer_of(i2c, address, 0, NO_MEMORY, data, size), options, false);
}

HAL_StatusTypeDef HAL_I2C_Master_Seq_Transmit_DMA(I2C_HandleTypeDef *i2c, uint16_t address,
                                                  const uint8_t *data, uint16_t size,
                                                  uint32_t options)
{
    return write_frame(i2c, transfer_of(i2c, address, 0, NO_MEMORY, data, size), options, true);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data,
                                            uint16_t size)
{
    return read_later(i2c, transfer_of(i2c, address, 0, NO_MEMORY, NULL, 0), data, size,
                      HAL_I2C_MasterRxCpltCallback);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                       uint16_t memory_size, const uint8_t *data, uint16_t size)
{
    return write_later(i2c, transfer_of(i2c, address, memory, width_of(memory_size), data, size),
                       HAL_I2C_MemTxCpltCallback, false);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write_DMA(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                        uint16_t memory_size, const uint8_t *data, uint16_t size)
{
    return write_later(i2c, transfer_of(i2c, address, memory, width_of(memory_size), data, size),
                       HAL_I2C_MemTxCpltCallback, true);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory,
                                      uint16_t memory_size, uint8_t *data, uint16_t size)
{
    return read_later(i2c, transfer_of(i2c, address, memory, width_of(memory_size), NULL, 0), data,
                      size, HAL_I2C_MemRxCpltCallback);
}
