/* A USB port with no cable in it. libsimavr's model expects a host, and aborts on the endpoints
 * that Arduino's core uses, so its registers are taken over and only keep what is written. */
#include "peripherals.h"

#include <avr_usb.h>
#include <stdio.h>

enum { UDCON_FROM_USBCON = 8, REGISTER_COUNT = 0x1D, DETACH = 1, PLOCK = 1, PLLE = 2 };

static void write_pll(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused)
{
    avr->data[address] = (value & ~PLOCK) | (value & PLLE ? PLOCK : 0);
}

static void write_device_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused)
{
    static bool has_said;
    avr->data[address] = value;
    if (!(value & DETACH) && !has_said)
        fputs("vpanel: USB is not simulated: the firmware runs as if no cable were plugged in, so "
              "`while (!Serial)` waits for ever\n",
              stderr);
    has_said |= !(value & DETACH);
}

void usb_attach(avr_t *avr)
{
    const avr_usb_t *model = (avr_usb_t *)mcu_part(avr, "usb", NULL);
    if (!model)
        return;
    for (int at = model->r_usbcon; at < model->r_usbcon + REGISTER_COUNT; at++) {
        avr->io[AVR_DATA_TO_IO(at)].r.c = NULL;
        mcu_take_writes(avr, at, NULL);
    }
    mcu_take_writes(avr, model->r_usbcon + UDCON_FROM_USBCON, write_device_control);
    mcu_take_writes(avr, model->r_pllcsr, write_pll);
}
