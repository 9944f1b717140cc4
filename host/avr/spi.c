/* The SPI master. libsimavr's takes 100 us a byte whatever the clock, so firmware that counts
 * cycles loses bytes there, and knows neither the bit order nor write collisions. */
#include "peripherals.h"

#include "panel.h"

#include <avr_spi.h>

enum { DORD = 1 << 5 /* in SPCR */, SPIF = 1 << 7, WCOL = 1 << 6 /* in SPSR */ };

static avr_spi_t *model;
static struct {
    cycles start, pulse; /* the pulse is 0 while it is idle */
    uint8_t byte;
} shifting;

static uint8_t reversed(uint8_t byte)
{
    uint8_t result = 0;
    for (int bit = 0; bit < 8; bit++)
        result = (uint8_t)(result << 1 | (byte >> bit & 1));
    return result;
}

/* The byte is reported at its end, which is when the panel looks at D/C. */
static cycles finish(avr_t *avr, cycles when, void *unused)
{
    panel_spi_byte(shifting.start, shifting.pulse, shifting.byte);
    shifting.pulse = 0;
    avr_raise_interrupt(avr, &model->spi);
    return 0;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *unused)
{
    static const cycles dividers[] = {4, 16, 64, 128};
    avr->data[model->r_spsr] &= (uint8_t) ~(SPIF | WCOL);
    if (shifting.pulse) {
        avr->data[model->r_spsr] |= WCOL;
        return;
    }
    if (!avr_regbit_get(avr, model->spe) || !avr_regbit_get(avr, model->mstr))
        return;
    uint8_t control = avr->data[model->r_spcr];
    shifting.start = avr->cycle;
    shifting.pulse = dividers[control & 3] >> (avr->data[model->r_spsr] & 1);
    shifting.byte = control & DORD ? reversed(byte) : byte;
    avr_cycle_timer_register(avr, 8 * shifting.pulse, finish, NULL);
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused)
{
    avr->data[address] = (avr->data[address] & (SPIF | WCOL)) | (value & 1);
}

static void reset(avr_io_t *hook)
{
    shifting.pulse = 0;
}

void spi_attach(avr_t *avr)
{
    static avr_io_t hook;
    if (!(model = (avr_spi_t *)mcu_part(avr, "spi", NULL)))
        return;
    mcu_take_writes(avr, model->r_spdr, write_data);
    mcu_take_writes(avr, model->r_spsr, write_status);
    mcu_on_reset(avr, &hook, reset);
}
