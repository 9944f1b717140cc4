/* The I2C driver of version 5.2 and later. */
#include "esp_internal.h"

#include <driver/i2c_master.h>
#include <string.h>

enum { FIFO_SIZE = 32, PROBE_HERTZ = 100000 };

struct i2c_master_bus_t {
    SemaphoreHandle_t lock; /* NULL while the port is free */
    bool is_asynchronous;
};

struct i2c_master_dev_t {
    i2c_master_bus_handle_t bus;
    i2c_device_config_t config;
    i2c_master_callback_t on_done;
    void *argument;
};

static struct i2c_master_bus_t buses[I2C_NUM_MAX];

#define REQUIRE_BUS(bus)                                                                           \
    REQUIRE_SETUP((bus) && (bus)->lock, ESP_ERR_INVALID_ARG, "the I2C bus has not been created",   \
                  "call i2c_new_master_bus first, and check its result")
#define REQUIRE_DEVICE(device)                                                                     \
    REQUIRE_SETUP((device) && (device)->bus->lock, ESP_ERR_INVALID_ARG,                            \
                  "the I2C device is on no bus, so nothing is sent",                               \
                  "call i2c_master_bus_add_device first, and check its result")
#define REQUIRE_BYTES(bytes, count)                                                                \
    REQUIRE((bytes) && (count), ESP_ERR_INVALID_ARG, "the buffer is NULL or empty",                \
            "pass at least one byte, or use i2c_master_probe")

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t *config, i2c_master_bus_handle_t *bus)
{
    int port = config->i2c_port == -1 ? buses[0].lock != NULL : config->i2c_port;
    vps_i2c_use_driver(true);
    REQUIRE(port >= 0 && port < I2C_NUM_MAX, ESP_ERR_INVALID_ARG, "the I2C port does not exist",
            "use I2C_NUM_0, I2C_NUM_1 or -1");
    REQUIRE(vps_is_output_gpio(config->sda_io_num) && vps_is_output_gpio(config->scl_io_num) &&
                config->sda_io_num != config->scl_io_num,
            ESP_ERR_INVALID_ARG, "SDA and SCL need two pins that can drive them", OUTPUT_PIN_FIX);
    REQUIRE(!buses[port].lock, ESP_ERR_INVALID_STATE, "the I2C port is in use already",
            "create the bus once, and add each device to it");
    buses[port] = (struct i2c_master_bus_t){xSemaphoreCreateMutex(), config->trans_queue_depth > 0};
    vQueueAddToRegistry(buses[port].lock, "of the I2C driver");
    *bus = &buses[port];
    return ESP_OK;
}

esp_err_t i2c_del_master_bus(i2c_master_bus_handle_t bus)
{
    REQUIRE_BUS(bus);
    vSemaphoreDelete(bus->lock);
    bus->lock = NULL;
    return ESP_OK;
}

esp_err_t i2c_master_get_bus_handle(i2c_port_num_t port, i2c_master_bus_handle_t *bus)
{
    if (port < 0 || port >= I2C_NUM_MAX || !buses[port].lock)
        return ESP_ERR_INVALID_STATE;
    *bus = &buses[port];
    return ESP_OK;
}

esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t *config,
                                    i2c_master_dev_handle_t *device)
{
    REQUIRE_BUS(bus);
    REQUIRE(config->scl_speed_hz, ESP_ERR_INVALID_ARG, "scl_speed_hz is 0",
            "set scl_speed_hz, such as to 400000");
    *device = vps_allocate(sizeof **device);
    **device = (struct i2c_master_dev_t){bus, *config};
    return ESP_OK;
}

esp_err_t i2c_master_bus_rm_device(i2c_master_dev_handle_t device)
{
    free(device);
    return device ? ESP_OK : ESP_ERR_INVALID_ARG;
}

esp_err_t i2c_master_register_event_callbacks(i2c_master_dev_handle_t device,
                                              const i2c_master_event_callbacks_t *callbacks,
                                              void *argument)
{
    REQUIRE_DEVICE(device);
    REQUIRE(device->bus->is_asynchronous, ESP_ERR_INVALID_STATE, "the bus has no queue",
            "set trans_queue_depth");
    device->on_done = callbacks->on_trans_done;
    device->argument = argument;
    return ESP_OK;
}

/* The time-out applies to each filling of the FIFO, in whole ticks. */
static vps_outcome run(i2c_master_bus_handle_t bus, const vps_i2c_exchange *exchange,
                       int milliseconds)
{
    TickType_t ticks =
        milliseconds < 0 || bus->is_asynchronous ? portMAX_DELAY : pdMS_TO_TICKS(milliseconds);
    double limit = (double)ticks / vps_kernel.tick_hertz;
    size_t filling = exchange->out_count < FIFO_SIZE ? exchange->out_count + 1 : FIFO_SIZE;
    if (!xSemaphoreTake(bus->lock, ticks))
        return VPS_TIMED_OUT;
    bool is_short = (double)filling * 9 / exchange->hertz > limit;
    vps_outcome outcome =
        vps_i2c_run(exchange, is_short ? vps_now() + (vps_time)(limit * 1e9) : VPS_FOREVER);
    xSemaphoreGive(bus->lock);
    return outcome;
}

esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int milliseconds)
{
    REQUIRE_BUS(bus);
    vps_outcome outcome =
        run(bus, &(vps_i2c_exchange){PROBE_HERTZ, (uint8_t)address, true}, milliseconds);
    return outcome == VPS_DONE ? ESP_OK : outcome == VPS_NACK ? ESP_ERR_NOT_FOUND : ESP_ERR_TIMEOUT;
}

static esp_err_t exchange_with(i2c_master_dev_handle_t device, const uint8_t *out, size_t out_count,
                               uint8_t *in, size_t in_count, int milliseconds)
{
    const i2c_device_config_t *config = &device->config;
    vps_i2c_exchange exchange = {config->scl_speed_hz,
                                 (uint8_t)config->device_address,
                                 out != NULL,
                                 out,
                                 in,
                                 out_count,
                                 in_count};
    vps_outcome outcome = run(device->bus, &exchange, milliseconds);
    if (outcome == VPS_NACK && config->flags.disable_ack_check)
        outcome = VPS_DONE;
    if (device->on_done)
        device->on_done(
            device,
            &(i2c_master_event_data_t){outcome == VPS_DONE ? I2C_EVENT_DONE : I2C_EVENT_NACK},
            device->argument);
    if (outcome == VPS_DONE || device->bus->is_asynchronous)
        return ESP_OK;
    ESP_LOGE("i2c.master", "the transaction with address %02X failed", config->device_address);
    return ESP_ERR_INVALID_STATE;
}

esp_err_t i2c_master_transmit(i2c_master_dev_handle_t device, const uint8_t *bytes, size_t count,
                              int milliseconds)
{
    REQUIRE_DEVICE(device);
    REQUIRE_BYTES(bytes, count);
    return exchange_with(device, bytes, count, NULL, 0, milliseconds);
}

esp_err_t i2c_master_multi_buffer_transmit(i2c_master_dev_handle_t device,
                                           i2c_master_transmit_multi_buffer_info_t *parts,
                                           size_t count, int milliseconds)
{
    REQUIRE_DEVICE(device);
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += parts[i].buffer_size;
    uint8_t *bytes = vps_allocate(size + 1), *next = bytes;
    for (size_t i = 0; i < count; i++)
        if (parts[i].buffer_size)
            next = mempcpy(next, parts[i].write_buffer, parts[i].buffer_size);
    esp_err_t result = exchange_with(device, bytes, size, NULL, 0, milliseconds);
    free(bytes);
    return result;
}

esp_err_t i2c_master_receive(i2c_master_dev_handle_t device, uint8_t *bytes, size_t count,
                             int milliseconds)
{
    REQUIRE_DEVICE(device);
    REQUIRE_BYTES(bytes, count);
    return exchange_with(device, NULL, 0, bytes, count, milliseconds);
}

esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t *out,
                                      size_t out_count, uint8_t *in, size_t in_count,
                                      int milliseconds)
{
    REQUIRE_DEVICE(device);
    REQUIRE_BYTES(out, out_count);
    REQUIRE_BYTES(in, in_count);
    return exchange_with(device, out, out_count, in, in_count, milliseconds);
}
