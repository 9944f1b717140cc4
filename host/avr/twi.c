/* The TWI master, after the ATmega328P datasheet's "2-wire Serial Interface". libsimavr's ignores
 * the bit rate and gives the wrong status for an address, so only its register table is used. */
#include "peripherals.h"

#include "runner/link.h"
#include "timing.h"

#include <avr_twi.h>

enum { TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWWC = 0x08, TWEN = 0x04 };
enum { TWIE = 0x01 };
enum { PRESCALER_BITS = 3 };
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESS_ACKED = 0x18,
    WRITE_ACKED = 0x28,
    READ_ADDRESS_ACKED = 0x40,
    READ_ACKED = 0x50,
    NOT_ACKED = 0x08, /* added to any of the four above */
    NO_STATE = 0xF8
};

static avr_twi_t *model;
static struct {
    enum { IDLE, ADDRESSING, WRITING, READING } phase;
    bool is_busy, is_acknowledged;
    uint8_t status, received; /* what the step under way ends with */
    site_id site;
} bus;

static void begin_step(avr_t *avr);

static cycles pulse(const avr_t *avr)
{
    return 16 + ((cycles)avr->data[model->r_twbr] * 2
                 << 2 * (avr->data[model->r_twsr] & PRESCALER_BITS));
}

static void set_status(avr_t *avr, uint8_t status)
{
    avr->data[model->r_twsr] = status | (avr->data[model->r_twsr] & PRESCALER_BITS);
}

static cycles end_step(avr_t *avr, cycles when, void *unused)
{
    bus.is_busy = false;
    if (bus.status == NO_STATE) { /* a STOP raises no flag, and a START may be waiting */
        avr->data[model->r_twcr] &= (uint8_t)~TWSTO;
        begin_step(avr);
        return 0;
    }
    if ((bus.status & ~NOT_ACKED) == READ_ACKED)
        avr->data[model->r_twdr] = bus.received;
    set_status(avr, bus.status);
    avr->data[model->r_twcr] |= TWINT;
    avr_raise_interrupt(avr, &model->twi);
    return 0;
}

static uint8_t transfer_byte(avr_t *avr)
{
    uint8_t byte = avr->data[model->r_twdr];
    vp_time now = time_of(avr, avr->cycle);
    if (bus.phase == READING) {
        bus.received = bus.is_acknowledged ? link_i2c_read(now) : 0xFF;
        return avr->data[model->r_twcr] & TWEA ? READ_ACKED : READ_ACKED + NOT_ACKED;
    }
    uint8_t status = WRITE_ACKED;
    if (bus.phase == WRITING) {
        link_i2c_write(now, byte, bus.site);
    } else {
        bus.is_acknowledged = link_i2c_begin(now, hertz_of(avr, pulse(avr)), byte, bus.site);
        bus.phase = byte & 1 ? READING : WRITING;
        status = byte & 1 ? READ_ADDRESS_ACKED : WRITE_ADDRESS_ACKED;
    }
    return bus.is_acknowledged ? status : status + NOT_ACKED;
}

static void begin_step(avr_t *avr)
{
    uint8_t control = avr->data[model->r_twcr];
    cycles pulses = 1;
    if (control & (TWSTO | TWSTA)) {
        link_i2c_end();
        bus.status = control & TWSTO ? NO_STATE : bus.phase == IDLE ? STARTED : RESTARTED;
        bus.phase = control & TWSTO ? IDLE : ADDRESSING;
    } else if (bus.phase != IDLE) {
        bus.status = transfer_byte(avr);
        pulses = 9;
    } else {
        return;
    }
    bus.is_busy = true;
    set_status(avr, NO_STATE);
    avr_cycle_timer_register(avr, pulses * pulse(avr), end_step, NULL);
}

static void reset(avr_io_t *hook)
{
    bus.phase = IDLE;
    bus.is_busy = false;
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused)
{
    if (value & TWEN && mcu_is_powered_down(avr, model->disabled, "TWI"))
        return;
    /* An interrupt handler only sends what the code that has started the transfer gave it. */
    if (value & TWSTA || !(value & (TWIE | TWSTO)))
        bus.site = link_site();
    uint8_t *control = &avr->data[address];
    uint8_t kept = TWWC | (value & TWINT ? 0 : TWINT); /* writing a one clears TWINT */
    *control = (*control & kept) | (value & ~(TWINT | TWWC));
    if (!(*control & TWINT) && model->twi.pending)
        avr_clear_interrupt(avr, &model->twi);
    if (!(value & TWEN)) {
        avr_cycle_timer_cancel(avr, end_step, NULL);
        link_i2c_end();
        reset(NULL);
        *control &= (uint8_t)~TWSTO;
        set_status(avr, NO_STATE);
    } else if (*control & TWINT) {
        avr_raise_interrupt(avr, &model->twi);
    } else if (!bus.is_busy) {
        begin_step(avr);
    }
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused)
{
    uint8_t *control = &avr->data[model->r_twcr];
    *control = *control & TWINT ? *control & ~TWWC : *control | TWWC;
    if (*control & TWINT)
        avr->data[address] = value;
}

void twi_attach(avr_t *avr)
{
    static avr_io_t hook;
    if (!(model = (avr_twi_t *)mcu_part(avr, "twi", NULL)))
        return;
    model->twi.raise_sticky = 1; /* entering the handler leaves TWINT set */
    mcu_take_writes(avr, model->r_twcr, write_control);
    mcu_take_writes(avr, model->r_twdr, write_data);
    mcu_on_reset(avr, &hook, reset);
}
