#ifndef VPS_PICO_STDLIB_H
#define VPS_PICO_STDLIB_H

#include <hardware/gpio.h>
#include <pico/stdio.h>
#include <pico/system.h>
#include <pico/time.h>

#endif
