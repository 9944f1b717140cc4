#ifndef VPS_DRIVER_GPIO_H
#define VPS_DRIVER_GPIO_H

#include <esp_system.h>
#include <standin/calls/gpio.h>

__BEGIN_DECLS

typedef enum {
    GPIO_NUM_NC = -1,
    VPS_TEN(GPIO_NUM_),
    VPS_TEN(GPIO_NUM_1),
    VPS_TEN(GPIO_NUM_2),
    VPS_TEN(GPIO_NUM_3),
    VPS_TEN(GPIO_NUM_4),
    GPIO_NUM_50,
    GPIO_NUM_51,
    GPIO_NUM_52,
    GPIO_NUM_53,
    GPIO_NUM_54,
    GPIO_NUM_MAX
} gpio_num_t;

bool vps_is_output_gpio(int pin);
#define GPIO_PIN_COUNT GPIO_NUM_MAX
#define GPIO_IS_VALID_GPIO(pin) ((int)(pin) >= 0 && (int)(pin) < GPIO_NUM_MAX)
#define GPIO_IS_VALID_OUTPUT_GPIO vps_is_output_gpio

typedef enum {
    GPIO_MODE_DISABLE,
    GPIO_MODE_INPUT,
    GPIO_MODE_OUTPUT,
    GPIO_MODE_INPUT_OUTPUT,
    GPIO_MODE_OUTPUT_OD = 6,
    GPIO_MODE_INPUT_OUTPUT_OD
} gpio_mode_t;
#define GPIO_MODE_DEF_INPUT 1
#define GPIO_MODE_DEF_OUTPUT 2
#define GPIO_MODE_DEF_OD 4
typedef enum { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE } gpio_pullup_t;
typedef enum { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE } gpio_pulldown_t;
typedef enum {
    GPIO_PULLUP_ONLY,
    GPIO_PULLDOWN_ONLY,
    GPIO_PULLUP_PULLDOWN,
    GPIO_FLOATING
} gpio_pull_mode_t;
typedef enum {
    GPIO_INTR_DISABLE,
    GPIO_INTR_POSEDGE,
    GPIO_INTR_NEGEDGE,
    GPIO_INTR_ANYEDGE,
    GPIO_INTR_LOW_LEVEL,
    GPIO_INTR_HIGH_LEVEL
} gpio_int_type_t;
#define GPIO_PIN_INTR_DISABLE GPIO_INTR_DISABLE
#define GPIO_PIN_INTR_POSEDGE GPIO_INTR_POSEDGE
#define GPIO_PIN_INTR_NEGEDGE GPIO_INTR_NEGEDGE
#define GPIO_PIN_INTR_ANYEDGE GPIO_INTR_ANYEDGE
typedef enum {
    GPIO_DRIVE_CAP_0,
    GPIO_DRIVE_CAP_1,
    GPIO_DRIVE_CAP_2,
    GPIO_DRIVE_CAP_3,
    GPIO_DRIVE_CAP_DEFAULT = 2
} gpio_drive_cap_t;
typedef void (*gpio_isr_t)(void *argument);

typedef struct {
    uint64_t pin_bit_mask;
    gpio_mode_t mode;
    gpio_pullup_t pull_up_en;
    gpio_pulldown_t pull_down_en;
    gpio_int_type_t intr_type;
} gpio_config_t;

esp_err_t gpio_config(const gpio_config_t *config);
esp_err_t gpio_reset_pin(gpio_num_t pin);
esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode);
esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level);
int gpio_get_level(gpio_num_t pin);
esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t mode);
#define gpio_pullup_en(pin) gpio_set_pull_mode(pin, GPIO_PULLUP_ONLY)
#define gpio_pulldown_en(pin) gpio_set_pull_mode(pin, GPIO_PULLDOWN_ONLY)
#define gpio_pulldown_dis(pin) gpio_set_pull_mode(pin, GPIO_FLOATING)

esp_err_t gpio_install_isr_service(int flags);
void gpio_uninstall_isr_service(void);
esp_err_t gpio_isr_handler_add(gpio_num_t pin, gpio_isr_t handler, void *argument);
#define gpio_isr_handler_remove(pin) gpio_isr_handler_add(pin, NULL, NULL)
esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type);
esp_err_t gpio_intr_enable(gpio_num_t pin);
esp_err_t gpio_intr_disable(gpio_num_t pin);

__END_DECLS

#endif
