/* The I2C master of the F0, F3, G0, G4, L0 and L4, after RM0091, "I2C master mode". */
#include "bus.h"
#include "dma.h"
#include "gpio.h"
#include "rcc.h"
#include "runner/link.h"
#include "waits.h"

#include <string.h>

enum { CR1 = 0x00, CR2 = 0x04, TIMINGR = 0x10, ISR = 0x18, ICR = 0x1C, RXDR = 0x24, TXDR = 0x28 };
enum { PE = 1, TCIE = 1 << 6, TXDMAEN = 1 << 14, RXDMAEN = 1 << 15 };
enum { RD_WRN = 1 << 10, START = 1 << 13, STOP = 1 << 14, RELOAD = 1 << 24, AUTOEND = 1 << 25 };
enum {
    TXE = 1,
    TXIS = 2,
    RXNE = 4,
    NACKF = 0x10,
    STOPF = 0x20,
    TC = 0x40,
    TCR = 0x80,
    BUSY = 1 << 15
};

typedef struct {
    enum { NOTHING, ADDRESSING, SENDING, RECEIVING, STOPPING } step; /* under way */
    enum { NO_DATA, WRITES, READS } direction;
    bool is_acknowledged;
    unsigned left; /* of NBYTES, and not yet begun */
    site_id site;  /* of the byte in TXDR */
} i2c_state;

/* The edges and the filters add to what TIMINGR counts; this is what the manual's examples assume.
 */
static picoseconds pulse(const peripheral *self)
{
    uint32_t timing = REG(self, TIMINGR);
    picoseconds counted =
        rcc_i2c_cycle(self) * ((timing >> 28) + 1) * ((timing & 0xFF) + (timing >> 8 & 0xFF) + 2);
    return counted + (counted < 1500 * NANOSECOND ? 500 : 750) * NANOSECOND;
}

static void begin(peripheral *self, int step, int pulses)
{
    ((i2c_state *)self->state)->step = step;
    alarm_set(&self->alarm, pulses * pulse(self));
}

static void begin_stop(peripheral *self)
{
    link_i2c_end();
    ((i2c_state *)self->state)->direction = NO_DATA;
    REG(self, ISR) &= ~(TC | TCR);
    begin(self, STOPPING, 1);
}

static void begin_next_step(peripheral *self)
{
    static const char *const signals[] = {"SCL", "SDA"};
    i2c_state *state = self->state;
    uint32_t control = REG(self, CR2), *flags = &REG(self, ISR);
    bool is_finished = state->direction != NO_DATA && !state->left;
    if (*flags & BUSY &&
        (control & STOP ||
         (is_finished && (control & (AUTOEND | RELOAD)) == AUTOEND && !(*flags & (TC | TCR))))) {
        begin_stop(self);
    } else if (control & START && (!(*flags & BUSY) || *flags & TC)) {
        if (!gpio_connects(self, signals))
            return;
        link_i2c_end();
        uint8_t address = (uint8_t)((control & 0xFE) | (control & RD_WRN ? 1 : 0));
        state->is_acknowledged = link_i2c_begin(
            timeline_nanoseconds(), (uint32_t)(SECOND / pulse(self)), address, self->site);
        state->direction = NO_DATA;
        *flags = (*flags & ~TC) | BUSY;
        begin(self, ADDRESSING, 10);
    } else if (is_finished) {
        *flags |= *flags & (TC | TCR) ? 0 : control & RELOAD ? TCR : TC;
    } else if (state->direction == WRITES && !(*flags & TXE)) {
        link_i2c_write(timeline_nanoseconds(), (uint8_t)REG(self, TXDR), state->site);
        *flags |= TXE;
        state->left--;
        begin(self, SENDING, 9);
    } else if (state->direction == READS && !(*flags & RXNE)) {
        state->left--;
        begin(self, RECEIVING, 9);
    }
}

static void advance(peripheral *self)
{
    const i2c_state *state = self->state;
    uint32_t control = REG(self, CR1), *flags = &REG(self, ISR);
    if (!self->alarm.is_set && control & PE)
        begin_next_step(self);
    *flags =
        (*flags & ~TXIS) | (state->direction == WRITES && state->left && *flags & TXE ? TXIS : 0);
    /* Each of these flags has its enable bit at the same place in CR1. */
    bus_interrupt(self, 0,
                  *flags & control & (TXIS | RXNE | NACKF | STOPF | TC) ||
                      (*flags & TCR && control & TCIE));
    dma_request(self, *flags & TXIS && control & TXDMAEN, *flags & RXNE && control & RXDMAEN);
}

static void end_step(peripheral *self)
{
    i2c_state *state = self->state;
    int step = state->step;
    state->step = NOTHING;
    if (step == ADDRESSING) {
        REG(self, CR2) &= ~START;
        state->direction = REG(self, CR2) & RD_WRN ? READS : WRITES;
        state->left = REG(self, CR2) >> 16 & 0xFF;
        if (!state->is_acknowledged) {
            REG(self, ISR) |= NACKF;
            begin_stop(self);
        }
    } else if (step == RECEIVING) {
        REG(self, RXDR) = link_i2c_read((timeline.now - 9 * pulse(self)) / NANOSECOND);
        REG(self, ISR) |= RXNE;
    } else if (step == STOPPING) {
        REG(self, CR2) &= ~STOP;
        REG(self, ISR) = (REG(self, ISR) & ~BUSY) | STOPF;
    }
    advance(self);
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    uint32_t value = REG(self, offset);
    if (offset == RXDR) {
        REG(self, ISR) &= ~RXNE;
        waits_note_effect();
        advance(self);
    }
    return value;
}

static void write_transfer(peripheral *self, uint32_t value)
{
    i2c_state *state = self->state;
    bool is_enabled = REG(self, CR1) & PE;
    if (value & START && !is_enabled && self->has_lost_writes)
        bus_report_no_clock(self, "");
    else if (value & START && !is_enabled)
        link_finding(
            self->site, "peripheral-setup",
            "%s is told to start while it is not enabled, so it sends nothing | set PE in CR1",
            self->at->name);
    value |= REG(self, CR2) & (START | STOP); /* only the hardware clears these */
    REG(self, CR2) = value & ~(is_enabled ? 0 : START) & ~(REG(self, ISR) & BUSY ? 0 : STOP);
    if (REG(self, ISR) & TCR && value >> 16 & 0xFF) {
        REG(self, ISR) &= ~TCR;
        state->left = value >> 16 & 0xFF;
    }
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    i2c_state *state = self->state;
    if (offset == CR2) {
        write_transfer(self, value);
    } else if (offset == ICR) {
        REG(self, ISR) &= ~(value & (NACKF | STOPF));
    } else if (offset == ISR) {
        REG(self, ISR) |= value & TXE; /* flushes TXDR */
    } else if (offset == TXDR && !(REG(self, ISR) & TXE)) {
        if (state->direction == WRITES)
            link_finding(self->site, "bus-busy",
                         "%s is given a byte while the last one still waits in TXDR, so a byte is "
                         "lost | wait for TXIS before each write to TXDR",
                         self->at->name);
    } else {
        REG(self, offset) = value;
        REG(self, ISR) &= offset == TXDR ? ~TXE : ~0;
        state->site = offset == TXDR ? self->site : state->site;
    }
    if (offset == CR1 && !(value & PE)) {
        if (REG(self, ISR) & BUSY)
            link_i2c_end();
        alarm_cancel(&self->alarm);
        memset(state, 0, sizeof *state);
        REG(self, CR2) &= ~(START | STOP);
        REG(self, ISR) = TXE;
    }
    advance(self);
}

static void write_unclocked(peripheral *self, uint32_t offset, uint32_t value)
{
    if (offset == CR2 && value & START)
        bus_report_no_clock(self, "");
}

static void reset(peripheral *self)
{
    REG(self, ISR) = TXE;
}

const peripheral_model i2c_v2_model = {sizeof(i2c_state), reset,        read_register,
                                       write_register,    end_step,     write_unclocked,
                                       .is_polled = true, .sends = true};
