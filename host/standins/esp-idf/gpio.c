#include "esp_internal.h"

#include <driver/gpio.h>
#include <string.h>

enum { CALL_CYCLES = 40, FIRST_INPUT_ONLY = 34, LAST_INPUT_ONLY = 39 };

#define LEVEL_REPEAT (10 * VPS_US)

static struct {
    gpio_mode_t mode;
    bool is_configured, was_output, high, interrupts, pending;
    int changes; /* of a pin that has never been an output */
    gpio_int_type_t trigger;
    gpio_isr_t handler;
    void *argument;
} pins[GPIO_NUM_MAX];

static bool has_service;

static void serve(void *context);

static vps_task interrupt = {.run = serve};

static bool level_triggers(int pin)
{
    gpio_int_type_t trigger = pins[pin].trigger;
    return trigger >= GPIO_INTR_LOW_LEVEL &&
           vps_pin_sample(pin) == (trigger == GPIO_INTR_HIGH_LEVEL);
}

/* A level raises the interrupt again for as long as it lasts. */
static void serve(void *context)
{
    for (int pin = 0; pin < GPIO_NUM_MAX; pin++) {
        bool is_edge = pins[pin].pending;
        pins[pin].pending = false;
        if (!pins[pin].interrupts || !pins[pin].handler || !(is_edge || level_triggers(pin)))
            continue;
        pins[pin].handler(pins[pin].argument);
        if (!is_edge)
            vps_schedule(&interrupt, vps_now() + LEVEL_REPEAT);
    }
}

static esp_err_t check_levels(int pin)
{
    if (pins[pin].trigger >= GPIO_INTR_LOW_LEVEL)
        vps_raise(&interrupt);
    return ESP_OK;
}

void vps_gpio_changed(int pin, bool level)
{
    if (pin >= GPIO_NUM_MAX || !pins[pin].interrupts || !pins[pin].trigger)
        return;
    gpio_int_type_t trigger = pins[pin].trigger;
    pins[pin].pending |=
        trigger == GPIO_INTR_ANYEDGE || trigger == (level ? GPIO_INTR_POSEDGE : GPIO_INTR_NEGEDGE);
    vps_raise(&interrupt);
}

bool vps_is_output_gpio(int pin)
{
    return GPIO_IS_VALID_GPIO(pin) && (pin < FIRST_INPUT_ONLY || pin > LAST_INPUT_ONLY ||
                                       strcmp(vps_sdk.target, "esp32") != 0);
}

/* Drivers pass -1 for a pin that is not connected, and ignore the error. */
static esp_err_t reject(const char *function)
{
    ESP_LOGE("gpio", "%s: there is no such pin", function);
    return ESP_ERR_INVALID_ARG;
}

static void drive(int pin)
{
    gpio_mode_t mode = pins[pin].mode;
    bool floats = !(mode & GPIO_MODE_DEF_OUTPUT) || (mode & GPIO_MODE_DEF_OD && pins[pin].high);
    vps_spend(CALL_CYCLES);
    vps_pin_drive(pin, floats ? VPS_FLOATING : (vps_drive)pins[pin].high);
}

esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode)
{
    if (!GPIO_IS_VALID_GPIO(pin))
        return reject(__func__);
    REQUIRE(!(mode & GPIO_MODE_DEF_OUTPUT) || vps_is_output_gpio(pin), ESP_ERR_INVALID_ARG,
            "the pin can only be an input", OUTPUT_PIN_FIX);
    pins[pin].mode = mode;
    pins[pin].is_configured = true;
    pins[pin].was_output |= (mode & GPIO_MODE_DEF_OUTPUT) != 0;
    drive(pin);
    return ESP_OK;
}

esp_err_t gpio_config(const gpio_config_t *config)
{
    uint64_t mask = config->pin_bit_mask;
    REQUIRE(mask && !(mask >> GPIO_NUM_MAX), ESP_ERR_INVALID_ARG,
            "pin_bit_mask is empty, or names a pin that does not exist",
            "write 1ULL << PIN for each pin");
    for (int pin = 0; pin < GPIO_NUM_MAX; pin++)
        REQUIRE(!(mask >> pin & 1 && config->mode & GPIO_MODE_DEF_OUTPUT) ||
                    vps_is_output_gpio(pin),
                ESP_ERR_INVALID_ARG, "one of the pins can only be an input, so none is set up",
                OUTPUT_PIN_FIX);
    for (gpio_num_t pin = GPIO_NUM_0; pin < GPIO_NUM_MAX; pin++) {
        if (!(mask >> pin & 1))
            continue;
        vps_pin_pull_down(pin, config->pull_down_en && !config->pull_up_en);
        gpio_set_direction(pin, config->mode);
        pins[pin].interrupts = config->intr_type != GPIO_INTR_DISABLE;
        gpio_set_intr_type(pin, config->intr_type);
    }
    return ESP_OK;
}

esp_err_t gpio_reset_pin(gpio_num_t pin)
{
    if (!GPIO_IS_VALID_GPIO(pin))
        return reject(__func__);
    return gpio_config(&(gpio_config_t){BIT64(pin), GPIO_MODE_DISABLE, GPIO_PULLUP_ENABLE});
}

esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level)
{
    if (!vps_is_output_gpio(pin))
        return reject(__func__);
    /* To set the level once before the direction is good practice. */
    if (!pins[pin].was_output && pins[pin].high != (level != 0) && ++pins[pin].changes == 3)
        vps_finding(
            "warning peripheral-setup", "set the pin up with gpio_config or gpio_set_direction",
            "GPIO%d is switched with gpio_set_level but is not an output, so it does not move",
            pin);
    pins[pin].high = level != 0;
    drive(pin);
    return ESP_OK;
}

/* A pin that is only an output reads 0. */
int gpio_get_level(gpio_num_t pin)
{
    vps_poll();
    return GPIO_IS_VALID_GPIO(pin) &&
           (pins[pin].mode & GPIO_MODE_DEF_INPUT || !pins[pin].is_configured) &&
           vps_pin_sample(pin);
}

esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t mode)
{
    if (!GPIO_IS_VALID_GPIO(pin))
        return reject(__func__);
    vps_pin_pull_down(pin, mode == GPIO_PULLDOWN_ONLY);
    return ESP_OK;
}

esp_err_t gpio_install_isr_service(int flags)
{
    bool had_service = has_service;
    has_service = true;
    return had_service ? ESP_ERR_INVALID_STATE : ESP_OK;
}

void gpio_uninstall_isr_service(void)
{
    has_service = false;
    for (int pin = 0; pin < GPIO_NUM_MAX; pin++)
        pins[pin].handler = NULL;
}

esp_err_t gpio_isr_handler_add(gpio_num_t pin, gpio_isr_t handler, void *argument)
{
    if (!GPIO_IS_VALID_GPIO(pin))
        return reject(__func__);
    REQUIRE(has_service || !handler, ESP_ERR_INVALID_STATE,
            "the interrupt service is not installed", "call gpio_install_isr_service first");
    pins[pin].handler = handler;
    pins[pin].argument = argument;
    return handler ? gpio_intr_enable(pin) : gpio_intr_disable(pin);
}

esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type)
{
    if (!GPIO_IS_VALID_GPIO(pin))
        return reject(__func__);
    pins[pin].trigger = type;
    return check_levels(pin);
}

esp_err_t gpio_intr_enable(gpio_num_t pin)
{
    if (!GPIO_IS_VALID_GPIO(pin))
        return reject(__func__);
    pins[pin].interrupts = true;
    return check_levels(pin);
}

esp_err_t gpio_intr_disable(gpio_num_t pin)
{
    if (!GPIO_IS_VALID_GPIO(pin))
        return reject(__func__);
    pins[pin].interrupts = false;
    return ESP_OK;
}
