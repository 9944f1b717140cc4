/* esp_lcd's way to a panel: commands with their parameters, and pixels, over I2C or SPI. */
#include "esp_internal.h"

#include <driver/i2c.h>
#include <driver/i2c_master.h>
#include <esp_lcd_panel_io.h>
#include <string.h>

typedef struct {
    spi_transaction_t base; /* its `user` is the panel's io */
    bool dc_level, ends_pixels;
} lcd_transaction;

struct esp_lcd_panel_io_t {
    int command_size;
    esp_lcd_panel_io_color_trans_done_cb_t on_pixels_sent;
    void *context;

    esp_lcd_panel_io_i2c_config_t i2c;
    i2c_port_t port; /* unless there is a device of the newer driver */
    i2c_master_dev_handle_t i2c_device;

    esp_lcd_panel_io_spi_config_t spi;
    spi_device_handle_t spi_device;
    size_t most_bytes, in_flight, next_slot;
    lcd_transaction slots[];
};

#define REQUIRE_IO(io)                                                                             \
    REQUIRE_SETUP(io, ESP_ERR_INVALID_ARG, "the panel's io handle is NULL, so nothing is sent",    \
                  "call esp_lcd_new_panel_io_i2c or _spi first, and check its result")

static void report_pixels_sent(esp_lcd_panel_io_handle_t io)
{
    if (io->on_pixels_sent)
        io->on_pixels_sent(io, NULL, io->context);
}

/* Most significant byte first. A command of -1 is none. */
static size_t put_command(esp_lcd_panel_io_handle_t io, int command, uint8_t *bytes)
{
    int size = command == -1 || io->command_size > 4 ? 0 : io->command_size;
    for (int i = 0; i < size; i++)
        bytes[i] = (uint8_t)(command >> 8 * (size - 1 - i));
    return (size_t)size;
}

esp_err_t vps_lcd_new_i2c(uintptr_t bus, const esp_lcd_panel_io_i2c_config_t *config,
                          esp_lcd_panel_io_handle_t *handle)
{
    REQUIRE(config->control_phase_bytes * 8 > config->dc_bit_offset, ESP_ERR_INVALID_ARG,
            "the D/C bit lies outside the control bytes",
            "for an SSD1306 set control_phase_bytes to 1 and dc_bit_offset to 6");
    i2c_master_dev_handle_t device = NULL;
    for (i2c_port_t port = 0; port < I2C_NUM_MAX; port++) {
        i2c_master_bus_handle_t created;
        i2c_device_config_t wanted = {.device_address = (uint16_t)config->dev_addr,
                                      .scl_speed_hz = config->scl_speed_hz};
        if (i2c_master_get_bus_handle(port, &created) == ESP_OK && (uintptr_t)created == bus)
            ESP_RETURN_ON_ERROR(i2c_master_bus_add_device(created, &wanted, &device),
                                "lcd_panel.io.i2c", "the device was not added");
    }
    *handle = vps_allocate(sizeof **handle);
    **handle = (esp_lcd_panel_io_t){config->lcd_cmd_bits / 8, config->on_color_trans_done,
                                    config->user_ctx,         *config,
                                    (i2c_port_t)bus,          device};
    return ESP_OK;
}

static esp_err_t send_on_i2c(esp_lcd_panel_io_handle_t io, int command, const void *bytes,
                             size_t count, bool are_pixels)
{
    uint8_t *message = vps_allocate(1 + sizeof command + count);
    size_t size = 0;
    if (!io->i2c.flags.disable_control_phase)
        message[size++] =
            (uint8_t)((are_pixels != io->i2c.flags.dc_low_on_data) << io->i2c.dc_bit_offset);
    size += put_command(io, command, message + size);
    if (count)
        memcpy(message + size, bytes, count);
    esp_err_t result = io->i2c_device
                           ? i2c_master_transmit(io->i2c_device, message, size + count, -1)
                           : i2c_master_write_to_device(io->port, (uint8_t)io->i2c.dev_addr,
                                                        message, size + count, portMAX_DELAY);
    free(message);
    if (result == ESP_OK && are_pixels)
        report_pixels_sent(io);
    return result;
}

static void before_transaction(spi_transaction_t *transaction)
{
    esp_lcd_panel_io_handle_t io = transaction->user;
    if (io->spi.dc_gpio_num >= 0)
        gpio_set_level(io->spi.dc_gpio_num, ((lcd_transaction *)transaction)->dc_level);
}

static void after_transaction(spi_transaction_t *transaction)
{
    if (((lcd_transaction *)transaction)->ends_pixels)
        report_pixels_sent(transaction->user);
}

esp_err_t esp_lcd_new_panel_io_spi(esp_lcd_spi_bus_handle_t bus,
                                   const esp_lcd_panel_io_spi_config_t *config,
                                   esp_lcd_panel_io_handle_t *handle)
{
    spi_device_handle_t device;
    spi_device_interface_config_t wanted = {
        .mode = (uint8_t)config->spi_mode,
        .clock_speed_hz = (int)config->pclk_hz,
        .spics_io_num = config->cs_gpio_num,
        .flags = SPI_DEVICE_HALFDUPLEX | config->flags.lsb_first * SPI_DEVICE_TXBIT_LSBFIRST |
                 config->flags.cs_high_active * SPI_DEVICE_POSITIVE_CS,
        .queue_size = (int)config->trans_queue_depth,
        .pre_cb = before_transaction,
        .post_cb = after_transaction};
    ESP_RETURN_ON_ERROR(spi_bus_add_device((spi_host_device_t)bus, &wanted, &device),
                        "lcd_panel.io.spi", "the device was not added");
    if (config->dc_gpio_num >= 0)
        gpio_set_direction(config->dc_gpio_num, GPIO_MODE_OUTPUT);
    *handle = vps_allocate(sizeof **handle + config->trans_queue_depth * sizeof(lcd_transaction));
    **handle = (esp_lcd_panel_io_t){config->lcd_cmd_bits / 8, config->on_color_trans_done,
                                    config->user_ctx, .spi = *config, .spi_device = device};
    return spi_bus_get_max_transaction_len((spi_host_device_t)bus, &(*handle)->most_bytes);
}

static void collect_results(esp_lcd_panel_io_handle_t io, size_t most_in_flight)
{
    for (spi_transaction_t *finished; io->in_flight > most_in_flight; io->in_flight--)
        spi_device_get_trans_result(io->spi_device, &finished, portMAX_DELAY);
}

static esp_err_t poll_bytes(esp_lcd_panel_io_handle_t io, const void *bytes, size_t count,
                            bool dc_level)
{
    lcd_transaction transaction = {{.length = count * 8, .user = io, .tx_buffer = bytes}, dc_level};
    if (!count)
        return ESP_OK;
    collect_results(io, 0);
    return spi_device_polling_transmit(io->spi_device, &transaction.base);
}

/* The call returns before the pixels are sent. */
static esp_err_t queue_pixels(esp_lcd_panel_io_handle_t io, const uint8_t *bytes, size_t count)
{
    esp_err_t result = ESP_OK;
    for (size_t part; count && result == ESP_OK; bytes += part, count -= part) {
        part = count < io->most_bytes ? count : io->most_bytes;
        collect_results(io, io->spi.trans_queue_depth - 1);
        lcd_transaction *slot = &io->slots[io->next_slot++ % io->spi.trans_queue_depth];
        *slot = (lcd_transaction){{.length = part * 8, .user = io, .tx_buffer = bytes},
                                  !io->spi.flags.dc_low_on_data,
                                  part == count};
        result = spi_device_queue_trans(io->spi_device, &slot->base, portMAX_DELAY);
        io->in_flight += result == ESP_OK;
    }
    return result;
}

static esp_err_t send_to_panel(esp_lcd_panel_io_handle_t io, int command, const void *bytes,
                               size_t count, bool are_pixels)
{
    count = bytes ? count : 0;
    if (!io->spi_device)
        return send_on_i2c(io, command, bytes, count, are_pixels);
    uint8_t head[sizeof command];
    esp_err_t result =
        poll_bytes(io, head, put_command(io, command, head), io->spi.flags.dc_high_on_cmd);
    if (result != ESP_OK)
        return result;
    return are_pixels ? queue_pixels(io, bytes, count)
                      : poll_bytes(io, bytes, count, !io->spi.flags.dc_low_on_param);
}

esp_err_t esp_lcd_panel_io_tx_param(esp_lcd_panel_io_handle_t io, int command, const void *bytes,
                                    size_t count)
{
    REQUIRE_IO(io);
    return send_to_panel(io, command, bytes, count, false);
}

esp_err_t esp_lcd_panel_io_tx_color(esp_lcd_panel_io_handle_t io, int command, const void *bytes,
                                    size_t count)
{
    REQUIRE_IO(io);
    return send_to_panel(io, command, bytes, count, true);
}

esp_err_t esp_lcd_panel_io_register_event_callbacks(esp_lcd_panel_io_handle_t io,
                                                    const esp_lcd_panel_io_callbacks_t *callbacks,
                                                    void *context)
{
    REQUIRE_IO(io);
    io->on_pixels_sent = callbacks->on_color_trans_done;
    io->context = context;
    return ESP_OK;
}

esp_err_t esp_lcd_panel_io_del(esp_lcd_panel_io_handle_t io)
{
    REQUIRE_IO(io);
    collect_results(io, 0);
    if (io->spi_device)
        spi_bus_remove_device(io->spi_device);
    i2c_master_bus_rm_device(io->i2c_device);
    free(io);
    return ESP_OK;
}
