/* The I2C master of the F1 and F4, after RM0008, "I2C master mode". */
#include "base/memory.h"
#include "bus.h"
#include "dma.h"
#include "gpio.h"
#include "rcc.h"
#include "runner/link.h"
#include "waits.h"

#include <string.h>

enum { CR1 = 0x00, CR2 = 0x04, DR = 0x10, SR1 = 0x14, SR2 = 0x18, CCR = 0x1C };
enum { PE = 1, START = 1 << 8, STOP = 1 << 9, ACK = 1 << 10, POS = 1 << 11, SWRST = 1 << 15 };
enum { ITERREN = 1 << 8, ITEVTEN = 1 << 9, ITBUFEN = 1 << 10, DMAEN = 1 << 11 };
enum { SB = 1, ADDR = 2, BTF = 4, RXNE = 1 << 6, TXE = 1 << 7, AF = 1 << 10, ERRORS = 0xFF00 };
enum { MSL = 1, BUSY = 2, TRA = 4, DUTY = 1 << 14, FAST = 1 << 15 };

typedef struct {
    enum { NOTHING, STARTING, ADDRESSING, SENDING, RECEIVING, STOPPING } step; /* under way */
    enum { NO_DATA, WRITES, READS } direction;
    bool has_data, is_acknowledged, saw_address;
    uint8_t shifted; /* the address, or a byte that was received */
    site_id site;    /* of the byte in DR */
} i2c_state;

static picoseconds pulse(const peripheral *self)
{
    uint32_t control = REG(self, CCR), cycles = !(control & FAST) ? 2 : control & DUTY ? 25 : 3;
    return timeline.cycle * rcc_bus_divider(self) * cycles * VP_MAX(control & 0xFFF, 1);
}

static void begin(peripheral *self, int step, int pulses)
{
    ((i2c_state *)self->state)->step = step;
    alarm_set(&self->alarm, pulses * pulse(self));
}

/* A STOP or START follows the byte that is being shifted, and drops one that waits in DR. */
static void begin_next_step(peripheral *self)
{
    static const char *const signals[] = {"SCL", "SDA"};
    i2c_state *state = self->state;
    bool stops = REG(self, CR1) & STOP && REG(self, SR2) & MSL;
    if (stops || (REG(self, CR1) & START && gpio_connects(self, signals))) {
        if (state->has_data && state->direction == WRITES)
            link_finding(self->site, "bus-busy",
                         "%s is told to end the transfer while a byte still waits in DR, so that "
                         "byte is lost | wait for BTF before setting STOP or START",
                         self->at->name);
        link_i2c_end();
        REG(self, SR1) &= ~(state->direction == READS ? 0 : TXE | BTF);
        state->direction = NO_DATA;
        state->has_data = false;
        begin(self, stops ? STOPPING : STARTING, 1);
    } else if (REG(self, SR1) & ADDR) {
        return;
    } else if (state->direction == WRITES && state->has_data) {
        link_i2c_write(timeline_nanoseconds(), (uint8_t)REG(self, DR), state->site);
        state->has_data = false;
        REG(self, SR1) |= TXE;
        begin(self, SENDING, 9);
    } else if (state->direction == READS && !(REG(self, SR1) & BTF)) {
        begin(self, RECEIVING, 9);
    }
}

static void advance(peripheral *self)
{
    if (!self->alarm.is_set && REG(self, CR1) & PE)
        begin_next_step(self);
    uint32_t flags = REG(self, SR1), control = REG(self, CR2);
    bus_interrupt(self, 0,
                  control & ITEVTEN &&
                      flags & (SB | ADDR | BTF | (control & ITBUFEN ? TXE | RXNE : 0)));
    bus_interrupt(self, 1, control & ITERREN && flags & ERRORS);
    dma_request(self, control & DMAEN && (flags & (TXE | ADDR)) == TXE,
                control & DMAEN && flags & RXNE);
}

static void end_step(peripheral *self)
{
    i2c_state *state = self->state;
    uint32_t *flags = &REG(self, SR1);
    if (state->step == STARTING) {
        REG(self, CR1) &= ~START;
        REG(self, SR2) = MSL | BUSY;
        *flags |= SB;
    } else if (state->step == STOPPING) {
        REG(self, CR1) &= ~STOP;
        REG(self, SR2) = 0;
    } else if (state->step == ADDRESSING && state->is_acknowledged) {
        state->direction = state->shifted & 1 ? READS : WRITES;
        state->saw_address = false;
        *flags =
            (*flags & ERRORS) | ADDR | (state->direction == WRITES && !state->has_data ? TXE : 0);
        REG(self, SR2) |= state->direction == WRITES ? TRA : 0;
    } else if (state->step == ADDRESSING) {
        *flags |= AF;
    } else if (state->step == SENDING) {
        *flags |= state->has_data ? 0 : BTF;
    } else {
        state->shifted = link_i2c_read((timeline.now - 9 * pulse(self)) / NANOSECOND);
        REG(self, DR) = *flags & RXNE ? REG(self, DR) : state->shifted;
        *flags |= *flags & RXNE ? BTF : RXNE;
    }
    state->step = NOTHING;
    advance(self);
}

static uint32_t read_register(peripheral *self, uint32_t offset)
{
    i2c_state *state = self->state;
    uint32_t value = REG(self, offset), *flags = &REG(self, SR1);
    if (offset == SR1)
        state->saw_address = value & ADDR;
    if (offset == SR2 && state->saw_address && *flags & ADDR) {
        *flags &= ~ADDR;
    } else if (offset == DR && *flags & RXNE) {
        REG(self, DR) = state->shifted;
        *flags &= ~(*flags & BTF ? BTF : RXNE);
    } else {
        return value;
    }
    waits_note_effect();
    advance(self);
    return value;
}

static void write_data(peripheral *self, uint8_t byte)
{
    i2c_state *state = self->state;
    if (REG(self, SR1) & SB) {
        REG(self, SR1) &= ~SB;
        state->shifted = byte;
        state->is_acknowledged = link_i2c_begin(timeline_nanoseconds(),
                                                (uint32_t)(SECOND / pulse(self)), byte, self->site);
        begin(self, ADDRESSING, 9);
        return;
    }
    if (state->has_data && state->direction == WRITES)
        link_finding(self->site, "bus-busy",
                     "%s is given a byte while the last one still waits in DR, so a byte is lost | "
                     "clear ADDR, and wait for TXE before each write to DR",
                     self->at->name);
    REG(self, DR) = byte;
    REG(self, SR1) &= ~(TXE | BTF);
    state->has_data = true;
    state->site = self->site;
}

static void write_control(peripheral *self, uint32_t value)
{
    if (value & START && !(value & PE) && self->has_lost_writes)
        bus_report_no_clock(self, "");
    else if (value & START && !(value & PE))
        link_finding(
            self->site, "peripheral-setup",
            "%s is told to start while it is not enabled, so it sends nothing | set PE in CR1",
            self->at->name);
    if (REG(self, SR2) & MSL && (value & SWRST || !(value & PE)))
        link_i2c_end();
    if (value & SWRST) {
        bus_reset_peripheral(self);
    } else if (!(value & PE)) {
        alarm_cancel(&self->alarm);
        memset(self->state, 0, sizeof(i2c_state));
        REG(self, SR1) = REG(self, SR2) = 0;
    }
    bool is_master = REG(self, SR2) & MSL || self->alarm.is_set;
    REG(self, CR1) = value & ~(value & PE ? 0 : START | ACK | POS) & ~(is_master ? 0 : STOP);
}

static void write_register(peripheral *self, uint32_t offset, uint32_t value)
{
    if (offset == DR)
        write_data(self, (uint8_t)value);
    else if (offset == CR1)
        write_control(self, value);
    else if (offset == SR1)
        REG(self, SR1) &= value | ~ERRORS;
    else if (offset != SR2)
        REG(self, offset) = value;
    advance(self);
}

static void write_unclocked(peripheral *self, uint32_t offset, uint32_t value)
{
    if (offset == CR1 && value & START)
        bus_report_no_clock(self, "");
}

const peripheral_model i2c_v1_model = {sizeof(i2c_state), NULL,         read_register,
                                       write_register,    end_step,     write_unclocked,
                                       .is_polled = true, .sends = true};
