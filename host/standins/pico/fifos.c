/* The transmit FIFOs of SPI and I2C, which DMA or the program fills through a data register. They
 * go on sending after DMA has finished, so a chip select that rises at once cuts the end off. */
#include "pico_internal.h"

#include <hardware/i2c.h>
#include <hardware/spi.h>
#include <string.h>

enum { SPI_DEPTH = 8, I2C_DEPTH = 16 };

#define UNWRITTEN UINT32_MAX

static spi_hw_t spi_registers[2] = {{.dr = UNWRITTEN}, {.dr = UNWRITTEN}};
i2c_hw_t vps_i2c_registers[2] = {{.data_cmd = UNWRITTEN}, {.data_cmd = UNWRITTEN}};
i2c_inst_t i2c0_inst = {&vps_i2c_registers[0]}, i2c1_inst = {&vps_i2c_registers[1]};
spi_inst_t vps_spis[2];

struct vps_fifo {
    io_rw_32 *data;
    uint dreq;
    spi_inst_t *spi; /* one of these two */
    i2c_inst_t *i2c;

    uint16_t words[I2C_DEPTH];
    uint level, shifting;
    bool open, aborted; /* an I2C transfer that has had no STOP; one that got a NACK */
    vps_task shift;
    vps_job job; /* holds only the call site and the bus, for findings */
};

static vps_fifo fifos[] = {{&spi_registers[0].dr, DREQ_SPI0_TX, spi0},
                           {&spi_registers[1].dr, DREQ_SPI1_TX, spi1},
                           {&vps_i2c_registers[0].data_cmd, DREQ_I2C0_TX, .i2c = i2c0},
                           {&vps_i2c_registers[1].data_cmd, DREQ_I2C1_TX, .i2c = i2c1}};

static vps_dma_source *dma; /* NULL until a DMA channel has started */

static uint32_t request_dma(uint dreq, uint32_t most)
{
    return dma ? dma(dreq, most) : 0;
}

/* On the board such a transfer hangs, or goes nowhere. */
static bool is_ready(const char *bus, uint number, bool is_initialised, bool has_pins,
                     const char *pins_fix)
{
    if (!is_initialised)
        vps_finding("peripheral-setup", "initialise the peripheral before its first transfer",
                    "a transfer on %s%u comes before %s_init, so it is not sent", bus, number, bus);
    else if (!has_pins)
        vps_finding("peripheral-setup", pins_fix,
                    "%s%u is not connected to its pins, so its transfers reach nothing", bus,
                    number);
    return is_initialised && has_pins;
}

/* Each pin can serve one signal of one peripheral, in a pattern that repeats. */
bool vps_pico_i2c_is_ready(const i2c_inst_t *i2c)
{
    uint number = i2c_get_index(i2c);
    uint64_t sda = 0x111111111111ull << 2 * number;
    return is_ready("i2c", number, i2c->baud,
                    vps_pico_has_pin(sda, GPIO_FUNC_I2C) &&
                        vps_pico_has_pin(sda << 1, GPIO_FUNC_I2C),
                    "call gpio_set_function with GPIO_FUNC_I2C for SDA and SCL; i2c0 has GP0 and "
                    "1, GP4 and 5 and so on, and i2c1 has GP2 and 3, GP6 and 7 and so on");
}

bool vps_pico_spi_is_ready(const spi_inst_t *spi)
{
    uint number = spi_get_index(spi);
    uint64_t clock = 0x004400440044ull << 8 * number;
    return is_ready(
        "spi", number, spi->divider,
        vps_pico_has_pin(clock, GPIO_FUNC_SPI) && vps_pico_has_pin(clock << 1, GPIO_FUNC_SPI),
        "call gpio_set_function with GPIO_FUNC_SPI for SCK and TX; spi0 has GP2 and 3, GP6 and 7, "
        "or GP18 and 19, and spi1 has GP10 and 11, GP14 and 15, or GP26 and 27");
}

uint spi_get_baudrate(const spi_inst_t *spi)
{
    return spi->divider ? clock_get_hz(clk_peri) / spi->divider : 0;
}

vps_transfer vps_pico_spi_transfer(const spi_inst_t *spi, const void *words, size_t count)
{
    return (vps_transfer){false,
                          spi_get_baudrate(spi),
                          words,
                          count,
                          .word_bits = spi->bits,
                          .mode = spi->mode,
                          .selects = vps_pico_selects(),
                          .bus = spi == spi0 ? "spi0" : "spi1"};
}

static uint room_in(const vps_fifo *self)
{
    return (self->spi ? SPI_DEPTH : I2C_DEPTH) - self->level;
}

static void show_status(const vps_fifo *self)
{
    bool active = self->level || self->shifting, empty = !self->level, has_room = room_in(self);
    if (self->spi) {
        spi_registers[spi_get_index(self->spi)].sr = empty * SPI_SSPSR_TFE_BITS |
                                                     has_room * SPI_SSPSR_TNF_BITS |
                                                     active * SPI_SSPSR_BSY_BITS;
        return;
    }
    i2c_hw_t *registers = &vps_i2c_registers[i2c_get_index(self->i2c)];
    registers->txflr = self->level;
    registers->status = empty * I2C_IC_STATUS_TFE_BITS | has_room * I2C_IC_STATUS_TFNF_BITS |
                        active * (I2C_IC_STATUS_ACTIVITY_BITS | I2C_IC_STATUS_MST_ACTIVITY_BITS);
    registers->tx_abrt_source = self->aborted * I2C_IC_TX_ABRT_SOURCE_ABRT_7B_ADDR_NOACK_BITS;
    registers->raw_intr_stat =
        !active * I2C_IC_RAW_INTR_STAT_TX_EMPTY_BITS |
        self->aborted * I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS |
        (!active && (!self->open || self->aborted)) * I2C_IC_RAW_INTR_STAT_STOP_DET_BITS;
}

static vps_time shift_spi(vps_fifo *self, uint count)
{
    uint8_t bytes[SPI_DEPTH];
    for (uint i = 0; i < count; i++)
        bytes[i] = (uint8_t)self->words[i];
    vps_transfer transfer =
        vps_pico_spi_transfer(self->spi, self->spi->bits > 8 ? (void *)self->words : bytes, count);
    transfer.site = self->job.rest.site;
    self->job.rest.bus = transfer.bus;
    vps_time end;
    vps_shift_out(&transfer, &end);
    return end;
}

/* After a NACK the words up to the STOP are thrown away. */
static vps_time shift_i2c(vps_fifo *self)
{
    uint word = self->words[0];
    uint8_t byte = (uint8_t)word, address = (uint8_t)self->i2c->hw->tar;
    bool continues = self->open && !(word & I2C_IC_DATA_CMD_RESTART_BITS);
    vps_transfer transfer = {true,
                             self->i2c->baud,
                             &byte,
                             1,
                             address,
                             .continues = continues,
                             .site = self->job.rest.site};
    vps_time end = vps_now();
    if (word & I2C_IC_DATA_CMD_CMD_BITS)
        vps_warn(
            "a word in I2C's data_cmd asks for a read, which only i2c_read_blocking does here");
    else if (!continues || !self->aborted)
        self->aborted = vps_shift_out(&transfer, &end) != VPS_DONE;
    self->open = !(word & I2C_IC_DATA_CMD_STOP_BITS);
    return end;
}

static void shift(void *context)
{
    vps_fifo *self = context;
    if (self->spi)
        request_dma(self->dreq + 1, self->shifting); /* as many zeros have come in */
    /* Far from the end of a transfer, send several words at once. The program cannot tell. */
    bool flowing = self->spi && request_dma(self->dreq, 0) > 2 * SPI_DEPTH;
    self->shifting = flowing ? self->level : MIN(self->level, 1);
    if (self->shifting) {
        vps_schedule(&self->shift, self->spi ? shift_spi(self, self->shifting) : shift_i2c(self));
        self->level -= self->shifting;
        memmove(self->words, self->words + self->shifting, self->level * sizeof *self->words);
        request_dma(self->dreq, room_in(self));
    } else if (self->spi && vps_pico_selects()) {
        vps_pin_drive(vps_select_pin(), VPS_HIGH);
    }
    vps_note_spi_job(&self->job, self->spi && self->level);
    show_status(self);
}

void vps_fifo_accept_dma(vps_fifo *self, const dma_channel_config *config, uint32_t count)
{
    static const char id[] = "dma-setup", doubt[] = "warning dma-setup";
    bool is_paced_by_timer = config->dreq > DREQ_I2C1_RX && config->dreq < DREQ_FORCE;
    self->job.rest.site = vps_call_site();
    if (config->dreq != self->dreq && !is_paced_by_timer && count > room_in(self))
        vps_finding(id, "give channel_config_set_dreq the result of spi_get_dreq or i2c_get_dreq",
                    "a DMA channel feeds a FIFO but is not paced by its DREQ, so words are lost or "
                    "never sent");
    if (config->write_increment && count > 1)
        vps_finding(
            id, "call channel_config_set_write_increment with false",
            "a DMA channel increments its write address, so only its first word reaches the FIFO");
    if (!config->read_increment && count > 1)
        vps_finding(
            doubt, "call channel_config_set_read_increment with true, unless this is a fill",
            "a DMA channel does not increment its read address, so it sends one word %u times",
            (unsigned)count);
    if (self->i2c && config->size == DMA_SIZE_8)
        vps_finding(
            id, "send 16-bit words, with the STOP bit in the last",
            "a DMA channel writes bytes to I2C's data_cmd, where each is repeated in the flags");
    if (self->spi && self->spi->bits <= 8 && config->size != DMA_SIZE_8 && config->read_increment)
        vps_finding(
            doubt, "call channel_config_set_transfer_data_size with DMA_SIZE_8",
            "a DMA channel moves %d bytes at a time to SPI, which sends only the first of them",
            1 << config->size);
}

vps_fifo *vps_fifo_at(const void *data_register)
{
    for (size_t i = 0; i < VPS_COUNT(fifos); i++)
        if (fifos[i].data == data_register)
            return &fifos[i];
    return NULL;
}

void vps_fifo_push(vps_fifo *self, uint32_t word)
{
    if (!(self->spi ? vps_pico_spi_is_ready(self->spi) : vps_pico_i2c_is_ready(self->i2c)))
        return;
    if (room_in(self))
        self->words[self->level++] = (uint16_t)word;
    else
        vps_warn("a word was written to a full FIFO, and is lost; wait for room, or give the "
                 "DMA channel the peripheral's DREQ");
    if (!self->shift.queued) {
        self->shift = (vps_task){.run = shift, .context = self, .hardware = true};
        vps_raise(&self->shift);
    }
    show_status(self);
}

void vps_fifos_request(vps_dma_source *source)
{
    dma = source;
    for (size_t i = 0; i < VPS_COUNT(fifos); i++)
        request_dma(fifos[i].dreq, room_in(&fifos[i]));
}

void vps_fifos_settle(void)
{
    for (vps_fifo *self = fifos; self < fifos + VPS_COUNT(fifos); self++) {
        uint32_t word = *self->data;
        *self->data = UNWRITTEN;
        if (word == UNWRITTEN)
            continue;
        self->job.rest.site = vps_call_site();
        vps_fifo_push(self, word);
    }
}

void vps_fifo_drain(uint dreq)
{
    vps_spend(0);
    for (vps_fifo *self = fifos; self < fifos + VPS_COUNT(fifos); self++) {
        while (self->dreq == dreq && self->shift.queued)
            vps_wait_until(self->shift.due);
        self->open &= self->dreq != dreq;
        show_status(self);
    }
}

spi_hw_t *spi_get_hw(const spi_inst_t *spi)
{
    vps_watch_registers();
    vps_poll();
    return &spi_registers[spi_get_index(spi)];
}

i2c_hw_t *i2c_get_hw(const i2c_inst_t *i2c)
{
    vps_watch_registers();
    vps_poll();
    return i2c->hw;
}
