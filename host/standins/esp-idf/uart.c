#include "esp_internal.h"

#include <driver/uart.h>

static double baud = 115200;
static QueueHandle_t event_queue;
static size_t unreported;

static void on_interrupt(void *context)
{
    uart_event_t event = {UART_DATA, unreported, true};
    unreported = 0;
    if (event_queue && event.size)
        xQueueSendFromISR(event_queue, &event, NULL);
    vps_wake_first(&baud);
    vps_kernel_leave(NULL);
    vPortYield();
}

static vps_task interrupt = {.run = on_interrupt};

/* The driver hears of input when the line goes idle, or when the FIFO is nearly full. */
static void on_input(bool idle)
{
    unreported += !idle;
    if (idle || unreported >= UART_FIFO_LEN - 8)
        vps_raise(&interrupt);
}

esp_err_t uart_param_config(uart_port_t port, const uart_config_t *config)
{
    baud = config->baud_rate > 0 ? config->baud_rate : baud;
    vps_serial_listen(baud, on_input);
    return ESP_OK;
}

esp_err_t uart_driver_install(uart_port_t port, int input_size, int output_size, int queue_size,
                              QueueHandle_t *events, int flags)
{
    if (events && queue_size > 0)
        *events = event_queue = xQueueCreate((UBaseType_t)queue_size, sizeof(uart_event_t));
    vps_serial_listen(baud, on_input);
    return ESP_OK;
}

int uart_write_bytes(uart_port_t port, const void *bytes, size_t count)
{
    vps_console_write(baud, bytes, count);
    return (int)count;
}

int uart_read_bytes(uart_port_t port, void *bytes, uint32_t count, TickType_t ticks)
{
    uint32_t done = 0;
    vps_kernel_enter();
    do
        while (done < count && vps_serial_available())
            ((uint8_t *)bytes)[done++] = (uint8_t)vps_serial_take();
    while (done < count &&
           vps_block(&(vps_wait_reason){&baud, "bytes from the UART"}, vps_deadline(ticks)) &&
           vps_serial_available());
    return (int)done;
}

esp_err_t uart_get_buffered_data_len(uart_port_t port, size_t *count)
{
    vps_poll();
    *count = vps_serial_available();
    return ESP_OK;
}
