#include "pico_internal.h"

#include <hardware/dma.h>
#include <string.h>

enum { TRIGGER_CYCLES = 4, IRQS = 2, SAMPLE_TIME = 2000 /* ns */ };

typedef struct {
    dma_channel_config config;
    uint8_t *from, *to;
    uint32_t count, left; /* a trigger loads `left` from `count` */
    bool claimed, busy, is_astray;
    vps_task end;
} channel_state;

static channel_state channels[NUM_DMA_CHANNELS];
static uint32_t finished, finished_again, interrupting[IRQS];
static dma_hw_t registers;

dma_hw_t *const dma_hw = &registers;

static channel_state *state_of(uint channel)
{
    if (channel >= NUM_DMA_CHANNELS)
        panic("there is no DMA channel %d", (int)channel);
    return &channels[channel];
}

static void show_status(void)
{
    registers.ints0 = finished & interrupting[0];
    registers.ints1 = finished & interrupting[1];
}

static void serve(uint number)
{
    uint32_t served = finished & interrupting[number - DMA_IRQ_0];
    finished_again &= ~served;
    if (served)
        vps_irq_call_handlers(number);
    finished &= ~served | finished_again;
    show_status();
}

static void interrupt(void)
{
    show_status();
    for (uint i = 0; i < IRQS; i++)
        if (finished & interrupting[i])
            vps_irq_raise(DMA_IRQ_0 + i, serve);
}

static void step(uint8_t **address, size_t size, uint ring_bits)
{
    uintptr_t moving = ring_bits ? ((uintptr_t)1 << ring_bits) - 1 : UINTPTR_MAX;
    uintptr_t place = (uintptr_t)*address & moving;
    *address += (ptrdiff_t)(((place + size) & moving) - place);
}

static void move_word(channel_state *self)
{
    const dma_channel_config *config = &self->config;
    size_t size = (size_t)1 << MIN(config->size, DMA_SIZE_32);
    vps_fifo *fifo = vps_fifo_at(self->to);
    uint32_t word = 0;
    if (!vps_fifo_at(self->from))
        memcpy(&word, self->from, size);
    if (config->swaps_bytes)
        word = __builtin_bswap32(word) >> (32 - 8 * size);
    /* The bus repeats a narrow write across the register, so a byte sets I2C's flag bits too. */
    if (self->is_astray)
        return;
    if (fifo)
        vps_fifo_push(fifo, size == 1 ? word * 0x0101 : word);
    else
        memcpy(self->to, &word, size);
    if (fifo && config->write_increment) /* The rest would go to other registers. */
        self->is_astray = true;
    if (config->read_increment)
        step(&self->from, size, config->read_ring_bits);
    if (config->write_increment && !fifo)
        step(&self->to, size, config->write_ring_bits);
}

/* By the ADC, PWM or PIO. Such a channel moves all at once, and ends at the ADC's pace. */
static bool is_paced_elsewhere(const channel_state *self)
{
    return self->config.dreq != DREQ_FORCE && !vps_fifo_at(self->to) && !vps_fifo_at(self->from);
}

static void move(channel_state *self, uint32_t most)
{
    uint32_t count = MIN(self->left, most);
    for (uint32_t i = 0; i < count; i++)
        move_word(self);
    self->left -= count;
    double word_time = is_paced_elsewhere(self) ? SAMPLE_TIME : 1e9 / vps_cpu_hertz;
    if (!self->left && !self->end.queued)
        vps_schedule(&self->end, vps_now() + (vps_time)((count + 1) * word_time));
}

static uint32_t serve_request(uint dreq, uint32_t most)
{
    for (channel_state *self = channels; self < channels + NUM_DMA_CHANNELS; self++) {
        if (self->busy && self->left && self->config.dreq == dreq) {
            move(self, most);
            return self->left;
        }
    }
    return 0;
}

static void start(channel_state *self);

static void finish(void *context)
{
    channel_state *self = context, *next = state_of(self->config.chain_to);
    uint32_t bit = (uint32_t)!self->config.quiet << (self - channels);
    self->busy = false;
    finished |= bit;
    finished_again |= bit;
    interrupt();
    if (next != self)
        start(next);
}

static void start(channel_state *self)
{
    vps_fifo *fifo = vps_fifo_at(self->to);
    if (fifo && self->busy && self->left)
        vps_finding("bus-busy", "call dma_channel_wait_for_finish_blocking first",
                    "a DMA channel is started while it still has %u words to send; it ignores the "
                    "start, but takes any new address",
                    (unsigned)self->left);
    if (self->busy || !self->config.enabled)
        return;
    if (fifo)
        vps_fifo_accept_dma(fifo, &self->config, self->count);
    self->is_astray = false;
    self->busy = true;
    self->left = self->count;
    self->end = (vps_task){.run = finish, .context = self, .hardware = true};
    move(self, self->config.dreq == DREQ_FORCE || is_paced_elsewhere(self) ? UINT32_MAX : 0);
    vps_fifos_request(serve_request);
}

void dma_start_channel_mask(uint32_t mask)
{
    vps_spend(TRIGGER_CYCLES);
    for (; mask; mask &= mask - 1)
        start(state_of((uint)__builtin_ctz(mask)));
}

void dma_channel_abort(uint channel)
{
    state_of(channel)->busy = false;
    vps_cancel(&state_of(channel)->end);
}

bool dma_channel_is_busy(uint channel)
{
    vps_poll();
    return state_of(channel)->busy;
}

void dma_channel_wait_for_finish_blocking(uint channel)
{
    while (state_of(channel)->busy)
        vps_wait(VPS_US);
}

int dma_claim_unused_channel(bool required)
{
    for (int channel = 0; channel < (int)NUM_DMA_CHANNELS; channel++) {
        if (!channels[channel].claimed) {
            channels[channel].claimed = true;
            return channel;
        }
    }
    if (required)
        panic("all DMA channels are claimed");
    return -1;
}

void dma_channel_claim(uint channel)
{
    if (state_of(channel)->claimed)
        panic("DMA channel %u is claimed twice", channel);
    state_of(channel)->claimed = true;
}

void dma_channel_unclaim(uint channel)
{
    state_of(channel)->claimed = false;
}

bool dma_channel_is_claimed(uint channel)
{
    return state_of(channel)->claimed;
}

dma_channel_config dma_channel_get_default_config(uint channel)
{
    return (dma_channel_config){DMA_SIZE_32, DREQ_FORCE, channel, .read_increment = true,
                                .enabled = true};
}

dma_channel_config dma_get_channel_config(uint channel)
{
    return state_of(channel)->config;
}

void channel_config_set_ring(dma_channel_config *config, bool write, uint size_bits)
{
    config->read_ring_bits = write ? 0 : size_bits % 16;
    config->write_ring_bits = write ? size_bits % 16 : 0;
}

void dma_channel_set_config(uint channel, const dma_channel_config *config, bool trigger)
{
    state_of(channel)->config = *config;
    dma_start_channel_mask((uint32_t)trigger << channel);
}

void dma_channel_set_read_addr(uint channel, const volatile void *from, bool trigger)
{
    state_of(channel)->from = (uint8_t *)from;
    dma_start_channel_mask((uint32_t)trigger << channel);
}

void dma_channel_set_write_addr(uint channel, volatile void *to, bool trigger)
{
    state_of(channel)->to = (uint8_t *)to;
    dma_start_channel_mask((uint32_t)trigger << channel);
}

void dma_channel_set_trans_count(uint channel, uint32_t count, bool trigger)
{
    state_of(channel)->count = count;
    dma_start_channel_mask((uint32_t)trigger << channel);
}

void dma_channel_configure(uint channel, const dma_channel_config *config, volatile void *to,
                           const volatile void *from, uint32_t count, bool trigger)
{
    dma_channel_set_read_addr(channel, from, false);
    dma_channel_set_write_addr(channel, to, false);
    dma_channel_set_trans_count(channel, count, false);
    dma_channel_set_config(channel, config, trigger);
}

void dma_channel_transfer_from_buffer_now(uint channel, const volatile void *from, uint32_t count)
{
    dma_channel_set_read_addr(channel, from, false);
    dma_channel_set_trans_count(channel, count, true);
}

void dma_channel_transfer_to_buffer_now(uint channel, volatile void *to, uint32_t count)
{
    dma_channel_set_write_addr(channel, to, false);
    dma_channel_set_trans_count(channel, count, true);
}

static uint32_t bit_of(uint channel)
{
    return (uint32_t)1 << (state_of(channel) - channels);
}

void dma_irqn_set_channel_enabled(uint irq_index, uint channel, bool enabled)
{
    uint32_t *mask = &interrupting[irq_index % IRQS];
    *mask = enabled ? *mask | bit_of(channel) : *mask & ~bit_of(channel);
    interrupt();
}

bool dma_irqn_get_channel_status(uint irq_index, uint channel)
{
    vps_poll();
    return finished & interrupting[irq_index % IRQS] & bit_of(channel);
}

void dma_irqn_acknowledge_channel(uint irq_index, uint channel)
{
    finished &= ~bit_of(channel);
    show_status();
}
