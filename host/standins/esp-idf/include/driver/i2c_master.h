/* The I2C driver of version 5.2 and later. */
#ifndef VPS_DRIVER_I2C_MASTER_H
#define VPS_DRIVER_I2C_MASTER_H

#include <driver/i2c_types.h>

__BEGIN_DECLS

typedef struct {
    i2c_port_num_t i2c_port;
    gpio_num_t sda_io_num, scl_io_num;
    i2c_clock_source_t clk_source;
    uint8_t glitch_ignore_cnt;
    int intr_priority;
    size_t trans_queue_depth;
    struct {
        uint32_t enable_internal_pullup : 1, allow_pd : 1;
    } flags;
} i2c_master_bus_config_t;

typedef struct {
    i2c_addr_bit_len_t dev_addr_length;
    uint16_t device_address;
    uint32_t scl_speed_hz, scl_wait_us;
    struct {
        uint32_t disable_ack_check : 1;
    } flags;
} i2c_device_config_t;

typedef struct {
    const uint8_t *write_buffer;
    size_t buffer_size;
} i2c_master_transmit_multi_buffer_info_t;
typedef enum {
    I2C_EVENT_ALIVE,
    I2C_EVENT_DONE,
    I2C_EVENT_NACK,
    I2C_EVENT_TIMEOUT
} i2c_master_event_t;
typedef struct {
    i2c_master_event_t event;
} i2c_master_event_data_t;
typedef bool (*i2c_master_callback_t)(i2c_master_dev_handle_t device,
                                      const i2c_master_event_data_t *event, void *argument);
typedef struct {
    i2c_master_callback_t on_trans_done;
} i2c_master_event_callbacks_t;

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t *config, i2c_master_bus_handle_t *bus);
esp_err_t i2c_del_master_bus(i2c_master_bus_handle_t bus);
esp_err_t i2c_master_get_bus_handle(i2c_port_num_t port, i2c_master_bus_handle_t *bus);
esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t *config,
                                    i2c_master_dev_handle_t *device);
esp_err_t i2c_master_bus_rm_device(i2c_master_dev_handle_t device);
esp_err_t i2c_master_register_event_callbacks(i2c_master_dev_handle_t device,
                                              const i2c_master_event_callbacks_t *callbacks,
                                              void *argument);
#define i2c_master_bus_reset(bus) vps_result(ESP_OK, bus)
#define i2c_master_bus_wait_all_done(bus, milliseconds) vps_result(ESP_OK, bus, milliseconds)

esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int milliseconds);
esp_err_t i2c_master_transmit(i2c_master_dev_handle_t device, const uint8_t *bytes, size_t count,
                              int milliseconds);
esp_err_t i2c_master_multi_buffer_transmit(i2c_master_dev_handle_t device,
                                           i2c_master_transmit_multi_buffer_info_t *parts,
                                           size_t count, int milliseconds);
esp_err_t i2c_master_receive(i2c_master_dev_handle_t device, uint8_t *bytes, size_t count,
                             int milliseconds);
esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t *out,
                                      size_t out_count, uint8_t *in, size_t in_count,
                                      int milliseconds);

__END_DECLS

#endif
