/* Every UART prints to the terminal, and the first also takes a scenario's serial text. */
#include "peripherals.h"

#include "runner/serial.h"

#include <avr_uart.h>

static avr_uart_t *first;

static void print(avr_irq_t *irq, uint32_t byte, void *unused)
{
    serial_print((uint8_t)byte);
}

/* Text waits until the receiver is on and has room; libsimavr then paces it by the baud rate. */
void uart_feed(void)
{
    bool has_room = first && avr_regbit_get(first->io.avr, first->rxen) &&
                    first->input.read == first->input.write;
    for (int i = 0; has_room && i < uart_fifo_fifo_size / 2 && serial_has_input(); i++)
        avr_raise_irq(first->io.irq + UART_IRQ_INPUT, serial_take_input());
}

static void feed(avr_irq_t *irq, uint32_t value, void *unused)
{
    uart_feed();
}

void uart_attach(avr_t *avr)
{
    for (avr_io_t *part = NULL; (part = mcu_part(avr, "uart", part));) {
        avr_uart_t *uart = (avr_uart_t *)part;
        uart->flags = 0; /* or it would print by itself, and sleep while the firmware polls */
        avr_irq_register_notify(part->irq + UART_IRQ_OUTPUT, print, NULL);
        if (!first || uart->name < first->name)
            first = uart;
    }
    if (first)
        avr_irq_register_notify(first->io.irq + UART_IRQ_OUT_XON, feed, NULL);
}
