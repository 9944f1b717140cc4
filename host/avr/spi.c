/* The SPI master. libsimavr's takes 100 us a byte whatever the clock, so firmware that counts
 * cycles loses bytes there, and knows neither the bit order nor write collisions. */
#include "peripherals.h"

#include "base/memory.h"
#include "runner/link.h"
#include "timing.h"

#include <avr_spi.h>

enum { DORD = 1 << 5 /* in SPCR */, SPIF = 1 << 7, WCOL = 1 << 6 /* in SPSR */ };

/* SCK and MOSI drive their pins only if the firmware has made those outputs. */
static const struct spi_pins {
    const char *mcus, *clock, *data;
} pin_table[] = {
    {"atmega8|atmega48|atmega88|atmega168|atmega328", "PB5", "PB3"},
    {"atmega16|atmega32|atmega164|atmega324|atmega324a|atmega644|atmega1284", "PB7", "PB5"},
    {"atmega128|atmega1280|atmega1281|atmega2560|atmega32u4|at90usb162|atmega128rfa1|"
     "atmega128rfr2",
     "PB1", "PB2"}};

static const char bus_name[] = "SPI";
static const struct spi_pins *pins;
static avr_spi_t *model;
static struct {
    cycles start, pulse; /* the pulse is 0 while it is idle */
    uint8_t byte;
    site_id site;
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
    const char *input = !pins                          ? NULL
                        : !pins_is_output(pins->clock) ? pins->clock
                        : !pins_is_output(pins->data)  ? pins->data
                                                       : NULL;
    if (input)
        link_finding(shifting.site, "peripheral-setup",
                     "SPI sends, but its %s pin %s is an input, so nothing reaches the display | "
                     "set bit %c of DDRB",
                     input == pins->clock ? "SCK" : "MOSI", input, input[2]);
    else
        avr->data[model->r_spdr] =
            link_spi_byte(bus_name, time_of(avr, shifting.start), hertz_of(avr, shifting.pulse),
                          shifting.byte, shifting.site);
    shifting.pulse = 0;
    link_spi_is_busy(bus_name, false);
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
    if (mcu_is_powered_down(avr, model->disabled, "SPI"))
        return;
    uint8_t control = avr->data[model->r_spcr];
    link_spi_is_busy(bus_name, true);
    shifting.site = link_site();
    shifting.start = avr->cycle;
    shifting.pulse = dividers[control & 3] >> (avr->data[model->r_spsr] & 1);
    shifting.byte = control & DORD ? reversed(byte) : byte;
    avr_cycle_timer_register(avr, 8 * shifting.pulse, finish, NULL);
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *unused)
{
    avr->data[model->r_spsr] &= (uint8_t) ~(SPIF | WCOL);
    return avr->data[address];
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused)
{
    avr->data[address] = (avr->data[address] & (SPIF | WCOL)) | (value & 1);
}

static void reset(avr_io_t *hook)
{
    shifting.pulse = 0;
    link_spi_is_busy(bus_name, false);
}

void spi_attach(avr_t *avr)
{
    static avr_io_t hook;
    if (!(model = (avr_spi_t *)mcu_part(avr, "spi", NULL)))
        return;
    for (size_t i = 0; i < VP_COUNT(pin_table); i++)
        if (vp_word_index(avr->mmcu, pin_table[i].mcus) >= 0)
            pins = &pin_table[i];
    avr->io[AVR_DATA_TO_IO(model->r_spdr)].r.c = read_data;
    mcu_take_writes(avr, model->r_spdr, write_data);
    mcu_take_writes(avr, model->r_spsr, write_status);
    mcu_on_reset(avr, &hook, reset);
}
