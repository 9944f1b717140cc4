/* All UARTs are the one serial port. */
#ifndef VPS_DRIVER_UART_H
#define VPS_DRIVER_UART_H

#include <driver/gpio.h>
#include <freertos/FreeRTOS.h>
#include <standin/calls/uart.h>

__BEGIN_DECLS

typedef int uart_port_t;
enum {
    UART_NUM_0,
    UART_NUM_1,
    UART_NUM_2,
    UART_NUM_MAX,
    UART_PIN_NO_CHANGE = -1,
    UART_FIFO_LEN = 128
};
enum {
    UART_DATA_7_BITS = 2,
    UART_DATA_8_BITS,
    UART_PARITY_DISABLE = 0,
    UART_PARITY_EVEN = 2,
    UART_PARITY_ODD,
    UART_STOP_BITS_1 = 1,
    UART_STOP_BITS_2 = 3,
    UART_HW_FLOWCTRL_DISABLE = 0,
    UART_SCLK_DEFAULT = 0,
    UART_SCLK_APB = 0
};
typedef struct {
    int baud_rate, data_bits, parity, stop_bits, flow_ctrl, rx_flow_ctrl_thresh, source_clk;
} uart_config_t;
typedef enum {
    UART_DATA,
    UART_BREAK,
    UART_BUFFER_FULL,
    UART_FIFO_OVF,
    UART_FRAME_ERR,
    UART_PARITY_ERR,
    UART_DATA_BREAK,
    UART_PATTERN_DET
} uart_event_type_t;
typedef struct {
    uart_event_type_t type;
    size_t size;
    bool timeout_flag;
} uart_event_t;

esp_err_t uart_param_config(uart_port_t port, const uart_config_t *config);
esp_err_t uart_driver_install(uart_port_t port, int input_size, int output_size, int queue_size,
                              QueueHandle_t *events, int flags);
int uart_write_bytes(uart_port_t port, const void *bytes, size_t count);
int uart_read_bytes(uart_port_t port, void *bytes, uint32_t count, TickType_t ticks);
esp_err_t uart_get_buffered_data_len(uart_port_t port, size_t *count);

__END_DECLS

#endif
