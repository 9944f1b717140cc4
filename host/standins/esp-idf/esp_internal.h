/* Declarations that the files of the ESP-IDF stand-in share. */
#ifndef VPS_ESP_INTERNAL_H
#define VPS_ESP_INTERNAL_H

#include <esp_log.h>
#include <standin/kernel.h>

/* errors.c: logs why a driver refuses a call, as ESP-IDF does, and makes a finding of it. Many
 * programs ignore the code that the call returns. `format` comes from REASON. */
#define REASON(text) "%s fails with %s: " text
esp_err_t vps_refuse(const char *id, esp_err_t code, const char *function, const char *format,
                     const char *fix);

#define REQUIRE(condition, code, reason, fix)                                                      \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return vps_refuse(VPS_MISUSE, code, __func__, REASON(reason), fix);                    \
    } while (0)
/* For a bus that is used and was never set up. */
#define REQUIRE_SETUP(condition, code, reason, fix)                                                \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return vps_refuse("peripheral-setup", code, __func__, REASON(reason), fix);            \
    } while (0)

#define OUTPUT_PIN_FIX                                                                             \
    "pins 34 to 39 of the first ESP32 cannot be outputs; choose another pin, or for a later chip " \
    "set CONFIG_IDF_TARGET in sdkconfig.defaults"

/* log.c: waits, as the console does, until the bytes fit into the UART's FIFO. */
void vps_console_write(double baud, const void *bytes, size_t count);

/* gpio.c */
void vps_gpio_changed(int pin, bool level);

/* i2c_bus.c: what both I2C drivers do on the wires. */
typedef struct {
    uint32_t hertz;
    uint8_t address;
    bool writes;
    const uint8_t *out;
    uint8_t *in; /* NULL if nothing is read */
    size_t out_count, in_count;
} vps_i2c_exchange;

/* A write, a read, or a write and then a read. Other tasks run meanwhile. */
vps_outcome vps_i2c_run(const vps_i2c_exchange *exchange, vps_time deadline);
void vps_i2c_use_driver(bool is_newer);

/* event.c */
esp_err_t vps_post_event(const char *base, int32_t id, const void *data, size_t size,
                         vps_time delay);

/* libc.c: a call of this links the file in, so that it replaces the PC's functions. */
void vps_libc_start(void);

#endif
