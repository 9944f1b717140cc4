/* /dev/spidevB.C, after Linux's drivers/spi/spidev.c. The controller has one data line each way,
 * takes words of 1 to 32 bits in either order, and reads zeros: the panels have no MISO. */
#include "drivers.h"

#include "base/memory.h"
#include "panel.h"

#include <linux/spi/spidev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>

enum { ALIGNMENT = 8, BYTES_IN_A_LINE = 4096, EMPTY_LIMIT = 1 << 20 };

#define WIDE_MODES (SPI_TX_DUAL | SPI_TX_QUAD | SPI_RX_DUAL | SPI_RX_QUAD)
#define SUPPORTED_MODES                                                                            \
    (SPI_MODE_3 | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE | SPI_LOOP | SPI_NO_CS)

/* Settings belong to the device, so they stay after the file is closed. */
typedef struct device {
    struct device *next;
    unsigned number, users;
    uint32_t mode, hertz;
    uint8_t word_bits;
} device;

size_t spi_buffer_size;
static uint32_t default_hertz = 500000;
static bool is_pi;

/* From the device tree of a Raspberry Pi. */
void spi_act_as_pi(void)
{
    is_pi = true;
    default_hertz = 125000000;
    line_reserve(8, "spi0 CS0");
    line_reserve(7, "spi0 CS1");
}

static device *device_of(const file *self)
{
    static device *devices;
    device *found = devices;
    while (found && found->number != minor(self->device))
        found = found->next;
    if (!found) {
        found = vp_alloc(sizeof *found);
        *found = (device){devices, minor(self->device), .word_bits = 8};
        devices = found;
    }
    return found;
}

static long spi_open(file *self)
{
    device *spi = device_of(self);
    if (spi->users++ == 0)
        spi->hertz = default_hertz;
    return 0;
}

static void spi_release(file *self)
{
    device_of(self)->users--;
}

/* The controller's own chip selects are on the lines where a Raspberry Pi has them. */
static void select_chip(const device *spi, bool selected)
{
    static const uint8_t lines_of_bus[2][3] = {{8, 7}, {18, 17, 16}};
    unsigned which = spi->number / SPI_SELECTS_ON_A_BUS,
             select = spi->number % SPI_SELECTS_ON_A_BUS;
    if (which < 2 && select < 3 && lines_of_bus[which][select] && !(spi->mode & SPI_NO_CS))
        line_drive_as_select(lines_of_bus[which][select], selected == !!(spi->mode & SPI_CS_HIGH));
}

static size_t word_size(unsigned bits)
{
    return bits <= 8 ? 1 : bits <= 16 ? 2 : 4;
}

typedef struct {
    const char *verb;
    uint8_t bytes[BYTES_IN_A_LINE];
    size_t count;
} run;

static void end_run(run *bytes)
{
    if (bytes->count)
        vpanel_send_bytes(&panel, bytes->verb, bytes->bytes, bytes->count);
    bytes->count = 0;
}

static void add_byte(run *bytes, const char *verb, uint8_t byte)
{
    if (verb != bytes->verb || bytes->count == BYTES_IN_A_LINE)
        end_run(bytes);
    bytes->verb = verb;
    bytes->bytes[bytes->count++] = byte;
}

/* Regroups the words as the panel sees them: in bytes, or, with 9 bits, as D/C and a byte. */
static void shift_out(const uint8_t *words, size_t size, unsigned bits, bool low_bit_first)
{
    static const char *const verbs[] = {"cmd", "data", "spi"};
    run bytes = {0};
    unsigned group = bits == 9 ? 9 : 8, shifted = 0, held = 0;
    for (size_t at = 0; at < size; at += word_size(bits)) {
        uint32_t word = 0;
        memcpy(&word, words + at, word_size(bits));
        for (unsigned i = 0; i < bits; i++) {
            held = held << 1 | (word >> (low_bit_first ? i : bits - 1 - i) & 1);
            if (++shifted % group == 0)
                add_byte(&bytes, verbs[group == 9 ? held >> 8 & 1 : 2], (uint8_t)held);
        }
    }
    end_run(&bytes);
}

static long check_message(const device *spi, struct spi_ioc_transfer *transfers, size_t count)
{
    uint64_t total = 0, sent = 0, received = 0;
    for (struct spi_ioc_transfer *each = transfers; each < transfers + count; each++) {
        uint64_t room = ((uint64_t)each->len + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
        total += each->len;
        sent += each->tx_buf ? room : 0;
        received += each->rx_buf ? room : 0;
        if (total > 2 * spi_buffer_size + EMPTY_LIMIT || VP_MAX(sent, received) > spi_buffer_size)
            return -EMSGSIZE;
        each->speed_hz = each->speed_hz ? each->speed_hz : spi->hertz;
        each->bits_per_word = each->bits_per_word ? each->bits_per_word : spi->word_bits;
        if (each->bits_per_word > 32 || each->len % word_size(each->bits_per_word) ||
            (each->tx_buf && each->tx_nbits > 1) || (each->rx_buf && each->rx_nbits > 1) ||
            (spi->mode & SPI_3WIRE && each->tx_buf && each->rx_buf))
            return -EINVAL;
    }
    return (long)total;
}

static void name_bus(const device *spi)
{
    static const device *named;
    if (spi != named)
        vpanel_send(&panel, "spi-bus spidev%u.%u", spi->number / SPI_SELECTS_ON_A_BUS,
                    spi->number % SPI_SELECTS_ON_A_BUS);
    named = spi;
}

static void receive(uint8_t *bytes, size_t count, bool is_wanted)
{
    char request[32];
    memset(bytes, 0, count);
    snprintf(request, sizeof request, "spi-read %zu", count);
    if (is_wanted && panel_has_spi_neighbours && count && count <= BYTES_IN_A_LINE)
        vpanel_bytes_of(vpanel_ask(&panel, request), bytes, count);
}

/* `bytes` holds what all the transfers send, one after the other. */
static void run_message(const device *spi, caller *from, const struct spi_ioc_transfer *transfers,
                        size_t count, uint8_t *bytes)
{
    name_bus(spi);
    for (const struct spi_ioc_transfer *each = transfers; each < transfers + count; each++) {
        size_t words = each->len / word_size(each->bits_per_word);
        select_chip(spi, true);
        panel_begin_transfer(BUS_SPI, each->speed_hz, (double)words * each->bits_per_word);
        shift_out(bytes, each->len, each->bits_per_word, spi->mode & SPI_LSB_FIRST);
        if (!(spi->mode & SPI_LOOP))
            receive(bytes, each->len, each->rx_buf && each->bits_per_word == 8);
        vp_time pause = each->delay_usecs + (vp_time)words * each->word_delay_usecs;
        if (pause)
            panel_pause(pause * VP_US);
        /* cs_change deselects between transfers. After the last one, it keeps the chip selected. */
        if (!!each->cs_change != (each == transfers + count - 1))
            select_chip(spi, false);
        if (each->rx_buf)
            caller_store(from, each->rx_buf, bytes, each->len);
        bytes += each->len;
    }
}

static long send_message(const device *spi, caller *from, struct spi_ioc_transfer *transfers,
                         size_t count, bool is_write)
{
    long total = check_message(spi, transfers, count);
    if (total < 0)
        return total;
    uint8_t *bytes = vp_alloc((size_t)total + 1), *at = bytes;
    for (size_t i = 0; i < count && total >= 0; at += transfers[i++].len)
        if ((is_write || transfers[i].tx_buf) &&
            !caller_fetch(from, at, transfers[i].tx_buf, transfers[i].len))
            total = -EFAULT;
    if (total >= 0)
        run_message(spi, from, transfers, count, bytes);
    free(bytes);
    return total;
}

static long spi_read(file *self, caller *from, size_t count)
{
    struct spi_ioc_transfer transfer = {.rx_buf = from->address, .len = (uint32_t)count};
    return count > spi_buffer_size   ? -EMSGSIZE
           : count && !from->address ? -EFAULT
                                     : send_message(device_of(self), from, &transfer, 1, false);
}

static long spi_write(file *self, caller *from, size_t count)
{
    struct spi_ioc_transfer transfer = {.tx_buf = from->address, .len = (uint32_t)count};
    return count > spi_buffer_size ? -EMSGSIZE
                                   : send_message(device_of(self), from, &transfer, 1, true);
}

static long message_ioctl(const device *spi, caller *from, unsigned request)
{
    static struct spi_ioc_transfer transfers[_IOC_SIZEMASK / sizeof(struct spi_ioc_transfer)];
    size_t size = _IOC_SIZE(request);
    if (_IOC_DIR(request) != _IOC_WRITE)
        return -ENOTTY;
    if (size % sizeof *transfers)
        return -EINVAL;
    if (!caller_fetch(from, transfers, from->address, size))
        return -EFAULT;
    return send_message(spi, from, transfers, size / sizeof *transfers, false);
}

static long set_mode(device *spi, uint32_t mode)
{
    /* The SPI core drops the wide modes that a controller lacks, and refuses any other. */
    if (mode & ~(SUPPORTED_MODES | WIDE_MODES) || (mode & SPI_3WIRE && mode & WIDE_MODES) ||
        (mode & SPI_TX_DUAL && mode & SPI_TX_QUAD) || (mode & SPI_RX_DUAL && mode & SPI_RX_QUAD))
        return -EINVAL;
    /* A Raspberry Pi's chip selects are GPIO lines, whose polarity only the device tree sets. */
    spi->mode = mode & SUPPORTED_MODES & ~(is_pi ? SPI_CS_HIGH : 0);
    return 0;
}

static long spi_ioctl(file *self, caller *from, unsigned request)
{
    device *spi = device_of(self);
    uint32_t value = 0;
    if (_IOC_TYPE(request) != SPI_IOC_MAGIC)
        return -ENOTTY;
    if (_IOC_NR(request) == 0)
        return message_ioctl(spi, from, request);
    size_t size = VP_MIN(_IOC_SIZE(request), sizeof value);
    if (_IOC_DIR(request) == _IOC_WRITE && !caller_fetch(from, &value, from->address, size))
        return -EFAULT;
    switch (request) {
    case SPI_IOC_RD_MODE:
    case SPI_IOC_RD_MODE32: value = spi->mode; break;
    case SPI_IOC_RD_LSB_FIRST: value = !!(spi->mode & SPI_LSB_FIRST); break;
    case SPI_IOC_RD_BITS_PER_WORD: value = spi->word_bits; break;
    case SPI_IOC_RD_MAX_SPEED_HZ: value = spi->hertz; break;
    case SPI_IOC_WR_MODE:
    case SPI_IOC_WR_MODE32: return set_mode(spi, value);
    case SPI_IOC_WR_LSB_FIRST:
        return set_mode(spi, (spi->mode & ~SPI_LSB_FIRST) | (value ? SPI_LSB_FIRST : 0));
    case SPI_IOC_WR_BITS_PER_WORD:
        if (value > 32)
            return -EINVAL;
        spi->word_bits = value ? (uint8_t)value : 8;
        return 0;
    case SPI_IOC_WR_MAX_SPEED_HZ:
        if (value == 0)
            return -EINVAL;
        spi->hertz = value;
        return 0;
    default: return -ENOTTY;
    }
    caller_store(from, from->address, &value, size);
    return 0;
}

const driver spi_driver = {1, spi_open, spi_read, spi_write, spi_ioctl, spi_release};
