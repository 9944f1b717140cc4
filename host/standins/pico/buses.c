#include "pico_internal.h"

#include <hardware/i2c.h>
#include <hardware/spi.h>
#include <string.h>

static bool in_burst;

uint i2c_init(i2c_inst_t *i2c, uint baud)
{
    uint system = clock_get_hz(clk_sys), period = baud ? (system + baud / 2) / baud : 0;
    vps_fifo_drain(i2c_get_dreq(i2c, true));
    in_burst = false;
    i2c->baud = baud;
    return period ? system / period : 0;
}

void i2c_deinit(i2c_inst_t *i2c)
{
    i2c->baud = 0;
}

/* The address stays in its register, and DMA drivers rely on that. */
static void take_bus(i2c_inst_t *i2c, uint8_t address)
{
    vps_fifo_drain(i2c_get_dreq(i2c, true));
    i2c->hw->tar = address;
    in_burst = false;
}

static int write_within(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                        vps_time limit)
{
    vps_transfer transfer = {true, i2c->baud, bytes, count, address, .continues = in_burst};
    take_bus(i2c, address);
    if (!vps_pico_i2c_is_ready(i2c))
        return PICO_ERROR_GENERIC;
    vps_outcome outcome = vps_send(&transfer, limit);
    return outcome == VPS_DONE   ? (int)count
           : outcome == VPS_NACK ? PICO_ERROR_GENERIC
                                 : PICO_ERROR_TIMEOUT;
}

/* Without a STOP the next write starts with a repeated START, which also ends this one. */
int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                       bool no_stop)
{
    return write_within(i2c, address, bytes, count, VPS_FOREVER);
}

int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                         bool no_stop, uint timeout)
{
    return write_within(i2c, address, bytes, count, vps_microseconds(timeout));
}

int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                             bool no_stop, absolute_time_t deadline)
{
    return write_within(i2c, address, bytes, count, MAX(vps_microseconds(deadline) - vps_now(), 0));
}

int i2c_write_burst_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count)
{
    int result = write_within(i2c, address, bytes, count, VPS_FOREVER);
    in_burst = result >= 0;
    return result;
}

int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool no_stop)
{
    take_bus(i2c, address);
    bool heard =
        vps_pico_i2c_is_ready(i2c) && vps_i2c_read(i2c->baud, address, bytes, count) == VPS_DONE;
    return heard ? (int)count : PICO_ERROR_GENERIC;
}

uint spi_init(spi_inst_t *spi, uint baud)
{
    vps_fifo_drain(spi_get_dreq(spi, true));
    spi_set_format(spi, 8, SPI_CPOL_0, SPI_CPHA_0, SPI_MSB_FIRST);
    return spi_set_baudrate(spi, baud);
}

void spi_deinit(spi_inst_t *spi)
{
    spi->divider = 0;
}

/* The fastest rate that an even divider gives, and that is not above the one asked for. */
uint spi_set_baudrate(spi_inst_t *spi, uint baud)
{
    uint half = clock_get_hz(clk_peri) / 2, divider = half / MAX(baud, 1);
    divider += divider == 0 || half / divider > baud;
    spi->divider = 2 * divider;
    return spi_get_baudrate(spi);
}

/* The peripheral always sends the most significant bit first. */
void spi_set_format(spi_inst_t *spi, uint bits, spi_cpol_t polarity, spi_cpha_t phase,
                    spi_order_t order)
{
    spi->bits = (uint8_t)bits;
    spi->mode = (uint8_t)(polarity << 1 | phase);
}

static int send_words(spi_inst_t *spi, const void *words, size_t count, uint8_t *answer)
{
    vps_fifo_drain(spi_get_dreq(spi, true));
    vps_transfer transfer = vps_pico_spi_transfer(spi, words, count);
    transfer.answer = answer;
    if (vps_pico_spi_is_ready(spi))
        vps_send(&transfer, VPS_FOREVER);
    return (int)count;
}

int spi_write_blocking(spi_inst_t *spi, const uint8_t *bytes, size_t count)
{
    if (spi->bits <= 8)
        return send_words(spi, bytes, count, NULL);
    for (size_t i = 0; i < count; i++)
        send_words(spi, &(uint16_t){bytes[i]}, 1, NULL);
    return (int)count;
}

int spi_write16_blocking(spi_inst_t *spi, const uint16_t *words, size_t count)
{
    if (spi->bits > 8)
        return send_words(spi, words, count, NULL);
    for (size_t i = 0; i < count; i++)
        send_words(spi, &(uint8_t){(uint8_t)words[i]}, 1, NULL);
    return (int)count;
}

int spi_write_read_blocking(spi_inst_t *spi, const uint8_t *out, uint8_t *in, size_t count)
{
    if (spi->bits <= 8)
        return send_words(spi, out, count, in);
    spi_write_blocking(spi, out, count);
    memset(in, 0, count);
    return (int)count;
}

int spi_read_blocking(spi_inst_t *spi, uint8_t filler, uint8_t *in, size_t count)
{
    memset(in, filler, count);
    return spi_write_read_blocking(spi, in, in, count);
}
