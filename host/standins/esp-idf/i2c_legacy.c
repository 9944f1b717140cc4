/* The older I2C driver. A link holds pointers, and its bytes are read only when it is sent. */
#include "esp_internal.h"

#include <driver/i2c.h>
#include <string.h>

typedef enum { START, WRITE, READ, STOP } step_kind;

typedef struct {
    step_kind kind;
    uint8_t *bytes, byte; /* `bytes` is NULL for a single byte */
    size_t count;
    bool needs_ack;
} step;

typedef struct {
    step *steps;
    size_t count, room;
} command_link;

static struct {
    uint32_t hertz;
    bool is_master;
    SemaphoreHandle_t lock; /* NULL unless the driver is installed */
} ports[I2C_NUM_MAX];

#define REQUIRE_PORT(port)                                                                         \
    REQUIRE((port) >= 0 && (port) < I2C_NUM_MAX, ESP_ERR_INVALID_ARG, "there is no such I2C port", \
            "use I2C_NUM_0 or I2C_NUM_1")

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t *config)
{
    REQUIRE_PORT(port);
    if (config->mode != I2C_MODE_MASTER)
        return ESP_OK;
    REQUIRE(vps_is_output_gpio(config->sda_io_num) && vps_is_output_gpio(config->scl_io_num),
            ESP_ERR_INVALID_ARG, "SDA or SCL is not on a pin that can drive it", OUTPUT_PIN_FIX);
    REQUIRE(config->sda_io_num != config->scl_io_num, ESP_ERR_INVALID_ARG,
            "SDA and SCL are the same pin", "set sda_io_num and scl_io_num");
    REQUIRE(config->master.clk_speed && config->master.clk_speed <= APB_CLK_FREQ / 20,
            ESP_ERR_INVALID_ARG, "no clock source gives this clk_speed",
            "set master.clk_speed, such as to 400000");
    ports[port].hertz = config->master.clk_speed;
    return ESP_OK;
}

esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t mode, size_t slave_input,
                             size_t slave_output, int flags)
{
    REQUIRE_PORT(port);
    vps_i2c_use_driver(false);
    if (ports[port].lock) {
        ESP_LOGE("i2c", "the driver is installed already");
        return ESP_FAIL;
    }
    ports[port].is_master = mode == I2C_MODE_MASTER;
    ports[port].lock = xSemaphoreCreateMutex();
    vQueueAddToRegistry(ports[port].lock, "of the I2C driver");
    return ESP_OK;
}

esp_err_t i2c_driver_delete(i2c_port_t port)
{
    REQUIRE_PORT(port);
    if (!ports[port].lock)
        return ESP_FAIL;
    vSemaphoreDelete(ports[port].lock);
    ports[port].lock = NULL;
    return ESP_OK;
}

i2c_cmd_handle_t i2c_cmd_link_create(void)
{
    return vps_allocate(sizeof(command_link));
}

void i2c_cmd_link_delete(i2c_cmd_handle_t link)
{
    if (link)
        free(((command_link *)link)->steps);
    free(link);
}

static esp_err_t add_step(command_link *link, step next)
{
    REQUIRE(link, ESP_ERR_INVALID_ARG, "the command link is NULL", "call i2c_cmd_link_create");
    if (link->count == link->room) {
        link->room = 2 * link->room + 8;
        step *steps = realloc(link->steps, link->room * sizeof *steps);
        if (!steps)
            vps_fail("out of memory");
        link->steps = steps;
    }
    link->steps[link->count++] = next;
    return ESP_OK;
}

esp_err_t i2c_master_start(i2c_cmd_handle_t link)
{
    return add_step(link, (step){START});
}

esp_err_t i2c_master_stop(i2c_cmd_handle_t link)
{
    return add_step(link, (step){STOP});
}

esp_err_t i2c_master_write_byte(i2c_cmd_handle_t link, uint8_t byte, bool needs_ack)
{
    return add_step(link, (step){WRITE, NULL, byte, 1, needs_ack});
}

esp_err_t i2c_master_write(i2c_cmd_handle_t link, const uint8_t *bytes, size_t count,
                           bool needs_ack)
{
    REQUIRE(bytes, ESP_ERR_INVALID_ARG, "the bytes to write are NULL", "pass a buffer");
    return count == 1 ? i2c_master_write_byte(link, *bytes, needs_ack)
                      : add_step(link, (step){WRITE, (uint8_t *)bytes, 0, count, needs_ack});
}

esp_err_t i2c_master_read(i2c_cmd_handle_t link, uint8_t *bytes, size_t count, i2c_ack_type_t ack)
{
    REQUIRE(bytes && count, ESP_ERR_INVALID_ARG, "there is nothing to read into", "pass a buffer");
    return add_step(link, (step){READ, bytes, 0, count});
}

/* The steps between a START and the next START or STOP. The first byte is the address. */
static esp_err_t run_steps(uint32_t hertz, const step *steps, const step *end, vps_time deadline)
{
    size_t count = 0;
    bool needs_ack = false;
    for (const step *at = steps; at < end; at++)
        count += at->count;
    if (!count)
        return ESP_OK;
    uint8_t *bytes = vps_allocate(count), *next = bytes;
    for (const step *at = steps; at < end; next += at++->count) {
        needs_ack |= at->needs_ack;
        if (at->kind == WRITE)
            memcpy(next, at->bytes ? at->bytes : &at->byte, at->count);
        else
            memset(next, 0xFF, at->count);
    }
    bool reads = bytes[0] & I2C_MASTER_READ;
    vps_i2c_exchange exchange = {
        hertz, bytes[0] >> 1, !reads, bytes + 1, reads ? bytes + 1 : NULL, count - 1, count - 1};
    vps_outcome outcome = vps_i2c_run(&exchange, deadline);
    next = bytes;
    for (const step *at = steps; at < end; next += at++->count)
        if (at->kind == READ)
            memcpy(at->bytes, next, at->count);
    free(bytes);
    return outcome == VPS_TIMED_OUT           ? ESP_ERR_TIMEOUT
           : outcome == VPS_NACK && needs_ack ? ESP_FAIL
                                              : ESP_OK;
}

esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t handle, TickType_t ticks)
{
    const command_link *link = handle;
    REQUIRE_PORT(port);
    REQUIRE_SETUP(ports[port].lock && ports[port].is_master, ESP_ERR_INVALID_STATE,
                  "the I2C driver is not installed as a master, so nothing is sent",
                  "call i2c_driver_install for this port first");
    REQUIRE_SETUP(ports[port].hertz, ESP_ERR_TIMEOUT,
                  "the I2C port has no pins and no clock, so nothing is sent",
                  "call i2c_param_config for this port first, and check its result");
    REQUIRE(link && link->count && link->steps->kind == START, ESP_FAIL,
            "the command link does not begin with a START, so no device listens",
            "call i2c_master_start first");
    /* Older versions wait for at least a second, and much working code relies on that. */
    vps_time limit = vps_time_of_tick(ticks) - vps_time_of_tick(0);
    vps_time deadline = vps_sdk.is_recent ? vps_now() + limit : VPS_FOREVER;
    if (!xSemaphoreTake(ports[port].lock, ticks))
        return ESP_ERR_TIMEOUT;
    esp_err_t result = ESP_OK;
    const step *last = link->steps + link->count;
    for (const step *start = link->steps, *end; start < last && result == ESP_OK; start = end) {
        for (end = start + 1; end < last && end->kind != START && end->kind != STOP;)
            end++;
        if (start->kind == START)
            result = run_steps(ports[port].hertz, start + 1, end, deadline);
    }
    xSemaphoreGive(ports[port].lock);
    return result;
}

esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t *out,
                                       size_t out_count, uint8_t *in, size_t in_count,
                                       TickType_t ticks)
{
    step steps[] = {{START},
                    {WRITE, NULL, (uint8_t)(address << 1), 1, true},
                    {WRITE, (uint8_t *)out, 0, out_count},
                    {START},
                    {WRITE, NULL, (uint8_t)(address << 1 | I2C_MASTER_READ), 1, true},
                    {READ, in, 0, in_count}};
    bool writes = out || !in;
    return i2c_master_cmd_begin(
        port, &(command_link){writes ? steps : steps + 3, writes && in ? 6 : 3}, ticks);
}

esp_err_t i2c_master_write_to_device(i2c_port_t port, uint8_t address, const uint8_t *bytes,
                                     size_t count, TickType_t ticks)
{
    return i2c_master_write_read_device(port, address, bytes, bytes ? count : 0, NULL, 0, ticks);
}

esp_err_t i2c_master_read_from_device(i2c_port_t port, uint8_t address, uint8_t *bytes,
                                      size_t count, TickType_t ticks)
{
    return i2c_master_write_read_device(port, address, NULL, 0, bytes, count, ticks);
}
