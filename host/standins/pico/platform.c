/* Connects the Pico stand-in to the core. */
#include "pico_internal.h"

#include <stdio.h>

static void name_pin(int pin, char name[VPS_NAME_SIZE])
{
    snprintf(name, VPS_NAME_SIZE, "GP%d", pin);
}

/* The pads come out of reset pulled down. */
static void start(void)
{
    vps_cpu_hertz = 125e6;
    for (int pin = 0; pin < NUM_BANK0_GPIOS; pin++)
        vps_pin_pull_down(pin, true);
}

VPS_POWER_ON static void power_on(void)
{
    vps_start(start);
}

const vps_platform_hooks vps_platform = {name_pin, vps_gpio_changed, vps_fifos_settle};
