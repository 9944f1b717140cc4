/* Every UART prints to the terminal, and the first also takes a scenario's serial text. */
#include "peripherals.h"

#include "base/memory.h"

#include <avr_uart.h>
#include <stdio.h>

static FILE *terminal;
static avr_uart_t *first;
static struct {
    uint8_t *bytes;
    size_t taken, count, capacity;
} waiting;

static void print(avr_irq_t *irq, uint32_t byte, void *unused)
{
    if (terminal)
        putc((uint8_t)byte, terminal);
}

/* Text waits until the receiver is on and has room; libsimavr then paces it by the baud rate. */
static void feed(avr_irq_t *irq, uint32_t value, void *unused)
{
    bool has_room =
        avr_regbit_get(first->io.avr, first->rxen) && first->input.read == first->input.write;
    for (int i = 0; has_room && i < uart_fifo_fifo_size / 2 && waiting.taken < waiting.count; i++)
        avr_raise_irq(first->io.irq + UART_IRQ_INPUT, waiting.bytes[waiting.taken++]);
    if (waiting.taken == waiting.count)
        waiting.taken = waiting.count = 0;
}

void uart_receive(const uint8_t *bytes, size_t count)
{
    if (!first)
        return;
    waiting.bytes = vp_grow(waiting.bytes, &waiting.capacity, waiting.count + count, 1);
    for (size_t i = 0; i < count; i++)
        waiting.bytes[waiting.count++] = bytes[i];
    feed(NULL, 0, NULL);
}

void uart_flush(void)
{
    if (terminal)
        fflush(terminal);
}

void uart_attach(avr_t *avr, int descriptor)
{
    terminal = fdopen(descriptor, "w");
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
