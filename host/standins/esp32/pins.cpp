/* Pins and their interrupts, on ESP-IDF's driver. */
#include "arduino_internal.h"

enum { PINS = 64 };

static bool outputs[PINS], levels[PINS];

void pinMode(uint8_t pin, uint8_t mode)
{
    if (pin >= PINS)
        return;
    gpio_config_t settings = {};
    settings.pin_bit_mask = 1ULL << pin;
    settings.mode = (mode & OUTPUT) != OUTPUT ? GPIO_MODE_INPUT
                    : mode & OPEN_DRAIN       ? GPIO_MODE_INPUT_OUTPUT_OD
                                              : GPIO_MODE_INPUT_OUTPUT;
    settings.pull_up_en = mode & PULLUP ? GPIO_PULLUP_ENABLE : GPIO_PULLUP_DISABLE;
    settings.pull_down_en = mode & PULLDOWN ? GPIO_PULLDOWN_ENABLE : GPIO_PULLDOWN_DISABLE;
    gpio_config(&settings);
    outputs[pin] = (mode & OUTPUT) == OUTPUT;
    vps_port_from_pin(pin, outputs[pin], levels[pin]);
}

void digitalWrite(uint8_t pin, uint8_t level)
{
    if (pin >= PINS)
        return;
    vps_spend(0); /* applies earlier writes to the port registers */
    levels[pin] = level != LOW;
    vps_port_from_pin(pin, outputs[pin], levels[pin]);
    gpio_set_level(static_cast<gpio_num_t>(pin), levels[pin]);
}

extern "C" void vps_settle_registers()
{
    vps_ports_settle([](uint8_t pin, bool output, bool high) {
        if (pin < PINS && output != outputs[pin])
            pinMode(pin, output ? OUTPUT : INPUT);
        digitalWrite(pin, high);
    });
}

int digitalRead(uint8_t pin)
{
    return pin < PINS && gpio_get_level(static_cast<gpio_num_t>(pin));
}

bool vps_is_output(uint8_t pin)
{
    return pin < PINS && outputs[pin];
}

/* The modes have the values of gpio_int_type_t, so LOW disables the interrupt. */
void attachInterruptArg(uint8_t pin, void (*handler)(void *), void *argument, int mode)
{
    static bool installed;
    if (!installed)
        gpio_install_isr_service(0);
    installed = true;
    if (mode == LOW)
        vps_finding("warning peripheral-setup", "use ONLOW or FALLING",
                    "on the ESP32, attachInterrupt with LOW never calls the handler");
    gpio_set_intr_type(static_cast<gpio_num_t>(pin), static_cast<gpio_int_type_t>(mode & 7));
    gpio_isr_handler_add(static_cast<gpio_num_t>(pin), handler, argument);
    gpio_intr_enable(static_cast<gpio_num_t>(pin));
}

void attachInterrupt(uint8_t interrupt, void (*handler)(), int mode)
{
    attachInterruptArg(
        interrupt, [](void *plain) { reinterpret_cast<void (*)()>(plain)(); },
        reinterpret_cast<void *>(handler), mode);
}

void detachInterrupt(uint8_t interrupt)
{
    gpio_isr_handler_remove(static_cast<gpio_num_t>(interrupt));
}
