#include "pico_internal.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_BAUD = 115200 };

uart_inst_t vps_uarts[2];

static ssize_t read_serial(void *cookie, char *letters, size_t room)
{
    *letters = uart_getc(uart0);
    return 1;
}

/* From here on getchar and scanf wait in virtual time, and see a scenario's bytes. */
bool stdio_init_all(void)
{
    static FILE *serial;
    if (!serial && (serial = fopencookie(NULL, "r", (cookie_io_functions_t){read_serial})))
        stdin = serial;
    return uart_init(uart0, USUAL_BAUD);
}

bool stdio_usb_connected(void)
{
    return true;
}

void stdio_flush(void)
{
    fflush(stdout);
}

int getchar_timeout_us(uint32_t microseconds)
{
    return vps_serial_wait(vps_poll() + microseconds * VPS_US) ? vps_serial_take()
                                                               : PICO_ERROR_TIMEOUT;
}

int putchar_raw(int letter)
{
    return putchar(letter);
}

void panic(const char *format, ...)
{
    va_list arguments;
    char reason[256];
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format ? format : "", arguments);
    va_end(arguments);
    vps_fault("panic: %.*s", (int)strcspn(reason, "\n"), reason);
}

uint uart_init(uart_inst_t *uart, uint baud)
{
    vps_serial_listen(baud, NULL);
    return uart->baud = baud;
}

bool uart_is_readable(uart_inst_t *uart)
{
    vps_poll();
    return vps_serial_available() > 0;
}

char uart_getc(uart_inst_t *uart)
{
    vps_serial_wait(VPS_FOREVER);
    return (char)vps_serial_take();
}

void uart_read_blocking(uart_inst_t *uart, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)uart_getc(uart);
}

void uart_write_blocking(uart_inst_t *uart, const uint8_t *bytes, size_t count)
{
    vps_wait_until(vps_serial_write(uart->baud, bytes, count));
}

void uart_putc(uart_inst_t *uart, char letter)
{
    uart_write_blocking(uart, (const uint8_t *)&letter, 1);
}

void uart_puts(uart_inst_t *uart, const char *text)
{
    uart_write_blocking(uart, (const uint8_t *)text, strlen(text));
}
