/* The SPI master, with a buffer of one frame (RM0008) or with FIFOs of four bytes (RM0091). */
#include "base/memory.h"
#include "bus.h"
#include "dma.h"
#include "gpio.h"
#include "models.h"
#include "rcc.h"
#include "runner/link.h"
#include "waits.h"

#include <string.h>

enum { CR1 = 0x00, CR2 = 0x04, SR = 0x08, DR = 0x0C };
enum { MSTR = 1 << 2, SPE = 1 << 6, LSBFIRST = 1 << 7, SSI = 1 << 8, SSM = 1 << 9, DFF = 1 << 11 };
enum { RXONLY = 1 << 10, BIDIOE = 1 << 14, BIDIMODE = 1 << 15 };
enum { RXDMAEN = 1, TXDMAEN = 2, ERRIE = 1 << 5, RXNEIE = 1 << 6, TXEIE = 1 << 7, FRXTH = 1 << 12 };
enum { RXNE = 1, TXE = 2, MODF = 1 << 5, OVR = 1 << 6, BSY = 1 << 7 };
enum { PADDED_WRITES_OF_A_FAULT = 4 };

typedef struct {
    uint16_t frames[4];
    site_id sites[4];
    unsigned count;
} fifo;

typedef struct {
    fifo out, in;
    uint16_t shifting;
    site_id site;
    picoseconds start, pulse;
    uint32_t bits, bit_count; /* that do not yet fill a byte */
    bool has_overrun, clears_overrun, has_mode_fault, has_meant_write;
    unsigned padded_writes;
} spi_state;

static bool has_fifos(const peripheral *self)
{
    return self->model == &spi_fifo_model;
}

static unsigned frame_bits(const peripheral *self)
{
    unsigned size = (REG(self, CR2) >> 8 & 15) + 1;
    return has_fifos(self) ? (size < 4 ? 8 : size) : REG(self, CR1) & DFF ? 16 : 8;
}

static unsigned capacity(const peripheral *self)
{
    return !has_fifos(self) ? 1 : frame_bits(self) > 8 ? 2 : 4;
}

/* With FIFOs, an access of 16 bits or more moves two short frames. */
static unsigned frames_in_access(const peripheral *self)
{
    return capacity(self) == 4 && self->access_size > 1 ? 2 : 1;
}

static uint16_t take(fifo *queue)
{
    uint16_t frame = queue->frames[0];
    memmove(queue->frames, queue->frames + 1, 3 * sizeof *queue->frames);
    memmove(queue->sites, queue->sites + 1, 3 * sizeof *queue->sites);
    queue->count--;
    return frame;
}

static uint32_t status(const peripheral *self)
{
    const spi_state *state = self->state;
    unsigned room = capacity(self), wanted = room == 4 && !(REG(self, CR2) & FRXTH) ? 2 : 1;
    uint32_t levels =
        VP_MIN(state->in.count * 4 / room, 3) << 9 | VP_MIN(state->out.count * 4 / room, 3) << 11;
    return (state->in.count >= wanted ? RXNE : 0) | (state->out.count <= room / 2 ? TXE : 0) |
           (state->has_mode_fault ? MODF : 0) | (state->has_overrun ? OVR : 0) |
           (self->alarm.is_set ? BSY : 0) | (has_fifos(self) ? levels : 0);
}

static bool only_receives(const peripheral *self)
{
    return REG(self, CR1) & RXONLY || (REG(self, CR1) & (BIDIMODE | BIDIOE)) == BIDIMODE;
}

static void advance(peripheral *self)
{
    spi_state *state = self->state;
    uint32_t control = REG(self, CR2);
    if (!self->alarm.is_set && (REG(self, CR1) & (SPE | MSTR)) == (SPE | MSTR) &&
        (state->out.count || (only_receives(self) && !state->has_overrun))) {
        state->site = state->out.sites[0];
        state->shifting = state->out.count ? take(&state->out) : 0;
        state->start = timeline.now;
        state->pulse = timeline.cycle * rcc_bus_divider(self) << (1 + (REG(self, CR1) >> 3 & 7));
        alarm_set(&self->alarm, frame_bits(self) * state->pulse);
    }
    link_spi_is_busy(self->at->name, self->alarm.is_set);
    uint32_t flags = status(self);
    bus_interrupt(self, 0,
                  (flags & TXE && control & TXEIE) || (flags & RXNE && control & RXNEIE) ||
                      (flags & (OVR | MODF) && control & ERRIE));
    dma_request(self, flags & TXE && control & TXDMAEN, flags & RXNE && control & RXDMAEN);
}

/* Frames of any length reach vpanel as a stream of bytes. */
static uint16_t send_frame(peripheral *self)
{
    spi_state *state = self->state;
    unsigned length = frame_bits(self), frame = state->shifting & ((1U << length) - 1);
    uint16_t answer = 0;
    state->bits = REG(self, CR1) & LSBFIRST ? state->bits : state->bits << length | frame;
    for (unsigned i = 0; REG(self, CR1) & LSBFIRST && i < length; i++)
        state->bits = state->bits << 1 | (frame >> i & 1);
    state->bit_count += length;
    for (picoseconds start = state->start; state->bit_count >= 8; start += 8 * state->pulse) {
        state->bit_count -= 8;
        answer = (uint16_t)(answer << 8 | link_spi_byte(self->at->name, start / NANOSECOND,
                                                        (uint32_t)(SECOND / state->pulse),
                                                        (uint8_t)(state->bits >> state->bit_count),
                                                        state->site));
    }
    return answer;
}

static void end_frame(peripheral *self)
{
    static const char *const signals[] = {"SCK", "MOSI"};
    spi_state *state = self->state;
    uint16_t answer = !only_receives(self) && gpio_connects(self, signals) ? send_frame(self) : 0;
    bool receives = (REG(self, CR1) & (BIDIMODE | BIDIOE)) != (BIDIMODE | BIDIOE);
    if (receives && state->in.count < capacity(self))
        state->in.frames[state->in.count++] = answer;
    else if (receives)
        state->has_overrun = true;
    advance(self);
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    spi_state *state = self->state;
    uint32_t value = offset == SR ? status(self) : offset == DR ? 0 : REG(self, offset);
    if (offset == SR && state->clears_overrun) {
        state->has_overrun = state->clears_overrun = false;
        advance(self);
    } else if (offset == DR) {
        for (unsigned i = 0; i < frames_in_access(self) && state->in.count; i++)
            value |= (uint32_t)take(&state->in) << 8 * i;
        state->clears_overrun = state->has_overrun;
        waits_note_effect();
        advance(self);
    }
    return value;
}

static void write_data(peripheral *self, uint32_t value)
{
    spi_state *state = self->state;
    const char *name = self->at->name;
    if (state->has_mode_fault)
        link_finding(
            self->site, "peripheral-setup",
            "%s has a mode fault, because SSM is set and SSI is not, so it sends nothing | "
            "set SSI together with SSM and MSTR",
            name);
    else if (!(REG(self, CR1) & MSTR) && self->has_lost_writes)
        bus_report_no_clock(self, "");
    else if (!(REG(self, CR1) & SPE) && state->out.count >= capacity(self))
        link_finding(
            self->site, "peripheral-setup",
            "%s is given bytes while it is not enabled, so it sends nothing | set SPE in CR1",
            name);
    else if (state->out.count >= capacity(self))
        link_finding(self->site, "bus-busy",
                     "%s is given a byte while it has no room, so a byte is lost | wait for TXE "
                     "before each write to DR",
                     name);
    /* Drivers write pairs of bytes on purpose, but not all of an init, with every second one 0. */
    state->has_meant_write |= frames_in_access(self) == 1 || value > 0xFF;
    if (!state->has_meant_write && value && ++state->padded_writes == PADDED_WRITES_OF_A_FAULT)
        link_finding(self->site, "peripheral-setup",
                     "%s sends a zero after each byte, because DR is written with more than 8 bits "
                     "| write it through a pointer to volatile uint8_t",
                     name);
    for (unsigned i = 0; i < frames_in_access(self); i++) {
        state->out.count = VP_MIN(state->out.count, capacity(self) - 1);
        state->out.sites[state->out.count] = self->site;
        state->out.frames[state->out.count++] = (uint16_t)(value >> 8 * i);
    }
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    spi_state *state = self->state;
    if (offset == DR)
        write_data(self, value);
    else if (offset != SR)
        REG(self, offset) = value;
    if (offset == CR1 && value & MSTR) {
        state->has_mode_fault = (value & (SSM | SSI | SPE)) == (SSM | SPE);
        REG(self, CR1) &= state->has_mode_fault ? ~(MSTR | SPE) : ~0;
    }
    advance(self);
}

static void write_unclocked(peripheral *self, uint32_t offset, uint32_t value)
{
    if (offset == DR || (offset == CR1 && value & SPE))
        bus_report_no_clock(self, "");
}

static void reset(peripheral *self)
{
    REG(self, CR2) = has_fifos(self) ? 0x0700 : 0;
    link_spi_is_busy(self->at->name, false);
}

const peripheral_model spi_model = {sizeof(spi_state), reset,        read_register,
                                    write_register,    end_frame,    write_unclocked,
                                    .is_polled = true, .sends = true};
const peripheral_model spi_fifo_model = {sizeof(spi_state), reset,        read_register,
                                         write_register,    end_frame,    write_unclocked,
                                         .is_polled = true, .sends = true};
