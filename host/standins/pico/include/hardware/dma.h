/* DMA between memory, SPI and I2C. A channel cannot program another: addresses are the PC's. */
#ifndef VPS_HARDWARE_DMA_H
#define VPS_HARDWARE_DMA_H

#include <hardware/irq.h>

__BEGIN_DECLS

#define NUM_DMA_CHANNELS 12u

typedef enum dma_channel_transfer_size {
    DMA_SIZE_8,
    DMA_SIZE_16,
    DMA_SIZE_32
} dma_channel_transfer_size_t;

typedef struct {
    uint size, dreq, chain_to, read_ring_bits, write_ring_bits;
    bool read_increment, write_increment, swaps_bytes, quiet, enabled;
} dma_channel_config;

typedef dma_channel_config dma_channel_config_t;

/* An interrupt's bit clears when its handlers return, whatever they wrote here. */
typedef struct {
    io_rw_32 ints0, ints1;
} dma_hw_t;

extern dma_hw_t *const dma_hw;

int dma_claim_unused_channel(bool required);
void dma_channel_claim(uint channel);
void dma_channel_unclaim(uint channel);
bool dma_channel_is_claimed(uint channel);

dma_channel_config dma_channel_get_default_config(uint channel);
dma_channel_config dma_get_channel_config(uint channel);
void channel_config_set_ring(dma_channel_config *config, bool write, uint size_bits);
#define channel_config_set_transfer_data_size(config, value) ((void)((config)->size = (value)))
#define channel_config_set_dreq(config, value) ((void)((config)->dreq = (value)))
#define channel_config_set_chain_to(config, value) ((void)((config)->chain_to = (value)))
#define channel_config_set_read_increment(config, on) ((void)((config)->read_increment = (on)))
#define channel_config_set_write_increment(config, on) ((void)((config)->write_increment = (on)))
#define channel_config_set_bswap(config, on) ((void)((config)->swaps_bytes = (on)))
#define channel_config_set_irq_quiet(config, on) ((void)((config)->quiet = (on)))
#define channel_config_set_enable(config, on) ((void)((config)->enabled = (on)))
#define channel_config_set_high_priority VPS_INERT_CALL

void dma_channel_set_config(uint channel, const dma_channel_config *config, bool trigger);
void dma_channel_set_read_addr(uint channel, const volatile void *from, bool trigger);
void dma_channel_set_write_addr(uint channel, volatile void *to, bool trigger);
void dma_channel_set_trans_count(uint channel, uint32_t count, bool trigger);
void dma_channel_configure(uint channel, const dma_channel_config *config, volatile void *to,
                           const volatile void *from, uint32_t count, bool trigger);
void dma_channel_transfer_from_buffer_now(uint channel, const volatile void *from, uint32_t count);
void dma_channel_transfer_to_buffer_now(uint channel, volatile void *to, uint32_t count);
#define dma_channel_set_transfer_count dma_channel_set_trans_count
#define dma_encode_transfer_count(count) ((uint32_t)(count))

void dma_start_channel_mask(uint32_t channels);
void dma_channel_abort(uint channel);
bool dma_channel_is_busy(uint channel);
void dma_channel_wait_for_finish_blocking(uint channel);
#define dma_channel_start(channel) dma_start_channel_mask(1u << (channel))

void dma_irqn_set_channel_enabled(uint irq_index, uint channel, bool enabled);
bool dma_irqn_get_channel_status(uint irq_index, uint channel);
void dma_irqn_acknowledge_channel(uint irq_index, uint channel);
#define dma_channel_set_irq0_enabled(channel, on) dma_irqn_set_channel_enabled(0, channel, on)
#define dma_channel_set_irq1_enabled(channel, on) dma_irqn_set_channel_enabled(1, channel, on)
#define dma_channel_get_irq0_status(channel) dma_irqn_get_channel_status(0, channel)
#define dma_channel_get_irq1_status(channel) dma_irqn_get_channel_status(1, channel)
#define dma_channel_acknowledge_irq0(channel) dma_irqn_acknowledge_channel(0, channel)
#define dma_channel_acknowledge_irq1(channel) dma_irqn_acknowledge_channel(1, channel)

__END_DECLS

#endif
