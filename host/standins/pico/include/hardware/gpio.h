#ifndef VPS_HARDWARE_GPIO_H
#define VPS_HARDWARE_GPIO_H

#include <hardware/irq.h>

__BEGIN_DECLS

#define NUM_BANK0_GPIOS 48
#define GPIO_IN 0
#define GPIO_OUT 1

typedef enum gpio_function {
    GPIO_FUNC_XIP,
    GPIO_FUNC_SPI,
    GPIO_FUNC_UART,
    GPIO_FUNC_I2C,
    GPIO_FUNC_PWM,
    GPIO_FUNC_SIO,
    GPIO_FUNC_PIO0,
    GPIO_FUNC_PIO1,
    GPIO_FUNC_NULL = 0x1F
} gpio_function_t;

enum gpio_irq_level {
    GPIO_IRQ_LEVEL_LOW = 1,
    GPIO_IRQ_LEVEL_HIGH = 2,
    GPIO_IRQ_EDGE_FALL = 4,
    GPIO_IRQ_EDGE_RISE = 8
};
enum gpio_slew_rate { GPIO_SLEW_RATE_SLOW, GPIO_SLEW_RATE_FAST };
enum gpio_drive_strength {
    GPIO_DRIVE_STRENGTH_2MA,
    GPIO_DRIVE_STRENGTH_4MA,
    GPIO_DRIVE_STRENGTH_8MA,
    GPIO_DRIVE_STRENGTH_12MA
};

void gpio_init(uint pin);
void gpio_init_mask(uint32_t pins);
void gpio_set_function(uint pin, gpio_function_t function);
void gpio_set_pulls(uint pin, bool up, bool down);
void gpio_set_dir(uint pin, bool out);
void gpio_set_dir_masked(uint32_t pins, uint32_t outputs);
void gpio_put(uint pin, bool level);
void gpio_put_masked(uint32_t pins, uint32_t levels);
void gpio_xor_mask(uint32_t pins);
bool gpio_get(uint pin);
uint32_t gpio_get_all(void);
bool gpio_get_out_level(uint pin);
#define gpio_deinit(pin) gpio_set_function(pin, GPIO_FUNC_NULL)
#define gpio_pull_up(pin) gpio_set_pulls(pin, true, false)
#define gpio_pull_down(pin) gpio_set_pulls(pin, false, true)
#define gpio_disable_pulls(pin) gpio_set_pulls(pin, false, false)
#define gpio_set_dir_out_masked(pins) gpio_set_dir_masked(pins, UINT32_MAX)
#define gpio_set_dir_in_masked(pins) gpio_set_dir_masked(pins, 0)
#define gpio_set_mask(pins) gpio_put_masked(pins, UINT32_MAX)
#define gpio_clr_mask(pins) gpio_put_masked(pins, 0)
#define gpio_put_all(levels) gpio_put_masked(UINT32_MAX, levels)
#define gpio_set_input_enabled VPS_INERT_CALL
#define gpio_set_slew_rate VPS_INERT_CALL
#define gpio_set_drive_strength VPS_INERT_CALL
#define gpio_acknowledge_irq VPS_INERT_CALL

typedef void (*gpio_irq_callback_t)(uint pin, uint32_t events);
void gpio_set_irq_enabled(uint pin, uint32_t events, bool enabled);
void gpio_set_irq_callback(gpio_irq_callback_t callback);
void gpio_set_irq_enabled_with_callback(uint pin, uint32_t events, bool enabled,
                                        gpio_irq_callback_t callback);

__END_DECLS

#endif
