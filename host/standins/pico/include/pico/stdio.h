/* Standard I/O and both UARTs are the one serial port. */
#ifndef VPS_PICO_STDIO_H
#define VPS_PICO_STDIO_H

#include <pico/system.h>

__BEGIN_DECLS

bool stdio_init_all(void);
bool stdio_usb_connected(void);
void stdio_flush(void);
int getchar_timeout_us(uint32_t microseconds);
int putchar_raw(int letter);
#define stdio_usb_init stdio_init_all
#define stdio_uart_init stdio_init_all
#define setup_default_uart stdio_init_all
#define stdio_getchar_timeout_us getchar_timeout_us

typedef struct uart_inst {
    uint baud;
} uart_inst_t;

extern uart_inst_t vps_uarts[2];
#define uart0 (&vps_uarts[0])
#define uart1 (&vps_uarts[1])
#define uart_default uart0

uint uart_init(uart_inst_t *uart, uint baud);
bool uart_is_readable(uart_inst_t *uart);
char uart_getc(uart_inst_t *uart);
void uart_read_blocking(uart_inst_t *uart, uint8_t *bytes, size_t count);
void uart_putc(uart_inst_t *uart, char letter);
void uart_puts(uart_inst_t *uart, const char *text);
void uart_write_blocking(uart_inst_t *uart, const uint8_t *bytes, size_t count);
#define uart_set_baudrate uart_init
#define uart_putc_raw uart_putc
enum { UART_PARITY_NONE, UART_PARITY_EVEN, UART_PARITY_ODD };
#define UART_FUNCSEL_NUM(uart, pin) GPIO_FUNC_UART
#define uart_set_format VPS_INERT_CALL
#define uart_set_hw_flow VPS_INERT_CALL
#define uart_set_fifo_enabled VPS_INERT_CALL
#define uart_set_translate_crlf VPS_INERT_CALL
#define uart_is_writable(uart) ((void)(uart), true)

__END_DECLS

#endif
