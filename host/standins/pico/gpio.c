#include "pico_internal.h"

enum { PIN_CYCLES = 2, LEVELS = GPIO_IRQ_LEVEL_LOW | GPIO_IRQ_LEVEL_HIGH };

static struct {
    gpio_function_t function;
    bool out, high, was_driven;
    int changes; /* of a pin that has never been driven */
    uint32_t wanted, edges;
} pins[NUM_BANK0_GPIOS];

static gpio_irq_callback_t irq_callback;

static void serve(uint number);

static void interrupt(void *context)
{
    vps_irq_raise(IO_IRQ_BANK0, serve);
}

static vps_task level_repeat = {.run = interrupt, .hardware = true};

/* A level raises the interrupt again for as long as it lasts. */
static void serve(uint number)
{
    for (int pin = 0; pin < NUM_BANK0_GPIOS && irq_callback; pin++) {
        if (!pins[pin].wanted)
            continue;
        uint32_t level = vps_pin_sample(pin) ? GPIO_IRQ_LEVEL_HIGH : GPIO_IRQ_LEVEL_LOW;
        uint32_t events = (pins[pin].edges | level) & pins[pin].wanted;
        pins[pin].edges = 0;
        if (events)
            irq_callback((uint)pin, events);
        if (events & LEVELS)
            vps_schedule(&level_repeat, vps_now() + 10 * VPS_US);
    }
}

void vps_gpio_changed(int pin, bool level)
{
    if (pin >= NUM_BANK0_GPIOS || !pins[pin].wanted)
        return;
    pins[pin].edges |= level ? GPIO_IRQ_EDGE_RISE : GPIO_IRQ_EDGE_FALL;
    interrupt(NULL);
}

bool vps_pico_selects(void)
{
    for (int pin = 1; pin < NUM_BANK0_GPIOS; pin += 4) /* the pins that can be CSn */
        if (pins[pin].function == GPIO_FUNC_SPI && pin == vps_select_pin())
            return true;
    return false;
}

bool vps_pico_has_pin(uint64_t candidates, gpio_function_t function)
{
    for (; candidates; candidates &= candidates - 1)
        if (pins[__builtin_ctzll(candidates)].function == function)
            return true;
    return false;
}

static bool exists(uint pin)
{
    return pin < NUM_BANK0_GPIOS;
}

static void drive(uint pin)
{
    bool driven = pins[pin].function == GPIO_FUNC_SIO && pins[pin].out;
    pins[pin].was_driven |= driven;
    vps_pin_drive((int)pin, driven ? pins[pin].high : VPS_FLOATING);
}

void gpio_set_function(uint pin, gpio_function_t function)
{
    vps_spend(PIN_CYCLES);
    if (!exists(pin))
        return;
    pins[pin].function = function;
    drive(pin);
}

void gpio_set_dir(uint pin, bool out)
{
    if (!exists(pin))
        return;
    pins[pin].out = out;
    gpio_set_function(pin, pins[pin].function);
}

void gpio_put(uint pin, bool level)
{
    if (!exists(pin))
        return;
    /* To set the level once before the direction is good practice. */
    if (!pins[pin].was_driven && pins[pin].function != GPIO_FUNC_SPI && pins[pin].high != level &&
        ++pins[pin].changes == 3)
        vps_finding("warning peripheral-setup", "call gpio_init and gpio_set_dir for the pin",
                    "GP%u is switched with gpio_put but is not an output, so it does not move",
                    pin);
    pins[pin].high = level;
    gpio_set_function(pin, pins[pin].function);
}

void gpio_init(uint pin)
{
    gpio_set_dir(pin, GPIO_IN);
    if (exists(pin))
        pins[pin].changes = 0;
    gpio_put(pin, false);
    gpio_set_function(pin, GPIO_FUNC_SIO);
}

void gpio_set_pulls(uint pin, bool up, bool down)
{
    vps_pin_pull_down((int)pin, down && !up);
}

bool gpio_get(uint pin)
{
    vps_poll();
    return vps_pin_sample((int)pin);
}

bool gpio_get_out_level(uint pin)
{
    return exists(pin) && pins[pin].high;
}

static uint lowest(uint32_t mask)
{
    return (uint)__builtin_ctz(mask);
}

void gpio_init_mask(uint32_t mask)
{
    for (; mask; mask &= mask - 1)
        gpio_init(lowest(mask));
}

void gpio_set_dir_masked(uint32_t mask, uint32_t outputs)
{
    for (; mask; mask &= mask - 1)
        gpio_set_dir(lowest(mask), outputs >> lowest(mask) & 1);
}

void gpio_put_masked(uint32_t mask, uint32_t levels)
{
    for (; mask; mask &= mask - 1)
        gpio_put(lowest(mask), levels >> lowest(mask) & 1);
}

void gpio_xor_mask(uint32_t mask)
{
    for (; mask; mask &= mask - 1)
        gpio_put(lowest(mask), !gpio_get_out_level(lowest(mask)));
}

uint32_t gpio_get_all(void)
{
    uint32_t levels = 0;
    vps_poll();
    for (int pin = 0; pin < 32; pin++)
        levels |= (uint32_t)vps_pin_sample(pin) << pin;
    return levels;
}

void gpio_set_irq_enabled(uint pin, uint32_t events, bool enabled)
{
    if (!exists(pin))
        return;
    pins[pin].edges &= ~events;
    pins[pin].wanted = enabled ? pins[pin].wanted | events : pins[pin].wanted & ~events;
    interrupt(NULL);
}

void gpio_set_irq_callback(gpio_irq_callback_t callback)
{
    irq_callback = callback;
    interrupt(NULL);
}

void gpio_set_irq_enabled_with_callback(uint pin, uint32_t events, bool enabled,
                                        gpio_irq_callback_t callback)
{
    gpio_set_irq_callback(callback);
    gpio_set_irq_enabled(pin, events, enabled);
    if (enabled)
        irq_set_enabled(IO_IRQ_BANK0, true);
}
