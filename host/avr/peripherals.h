/* The MCU's peripherals that vpanel connects to the panel and the terminal. */
#ifndef PERIPHERALS_H
#define PERIPHERALS_H

#include "mcu.h"

void pins_attach(avr_t *avr);

/* Both are false if the chip has no such pin. */
bool pins_wire(const char *name, const char *role);
bool pins_drive(const char *name, char level);
bool pins_is_output(const char *name);

void spi_attach(avr_t *avr);
void twi_attach(avr_t *avr);
void usb_attach(avr_t *avr);

void uart_attach(avr_t *avr);
void uart_feed(void); /* with the serial input that waits */

/* Tells vpanel the Arduino names of the pins. */
void arduino_send_aliases(const avr_t *avr);

#endif
