/* Declarations that the files of the Pico stand-in share. */
#ifndef VPS_PICO_INTERNAL_H
#define VPS_PICO_INTERNAL_H

#include "standin.h"

#include <hardware/dma.h>
#include <hardware/i2c.h>
#include <hardware/spi.h>
#include <pico/stdlib.h>

/* gpio.c */
void vps_gpio_changed(int pin, bool level);
/* Whether the panel's chip select is on a pin that the SPI peripheral drives. */
bool vps_pico_selects(void);
/* Whether a pin in `candidates`, which has a bit for each, is given to this function. */
bool vps_pico_has_pin(uint64_t candidates, gpio_function_t function);

/* sync.c: under FreeRTOS, other tasks run meanwhile. */
void vps_pico_sleep_until(vps_time time);

/* irq.c: `serve` runs as the interrupt, once the line is enabled. */
void vps_irq_raise(uint number, void (*serve)(uint number));
void vps_irq_call_handlers(uint number);

/* fifos.c */
/* Whether the peripheral is initialised and has its pins. If not, a finding says so. */
bool vps_pico_i2c_is_ready(const i2c_inst_t *i2c);
bool vps_pico_spi_is_ready(const spi_inst_t *spi);
vps_transfer vps_pico_spi_transfer(const spi_inst_t *spi, const void *words, size_t count);
typedef struct vps_fifo vps_fifo;
vps_fifo *vps_fifo_at(const void *data_register); /* or NULL */
/* Checks how a DMA channel that is about to start feeds the FIFO, and notes who started it. */
void vps_fifo_accept_dma(vps_fifo *self, const dma_channel_config *config, uint32_t count);
void vps_fifo_push(vps_fifo *self, uint32_t word);
void vps_fifo_drain(uint dreq); /* waits until all is sent */
void vps_fifos_settle(void);

/* Moves up to `most` words on the channel that `dreq` paces, and returns how many are left. */
typedef uint32_t vps_dma_source(uint dreq, uint32_t most);
void vps_fifos_request(vps_dma_source *source);

#endif
