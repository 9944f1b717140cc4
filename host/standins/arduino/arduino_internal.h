/* Declarations that the files of the Arduino stand-in share. */
#ifndef VPS_ARDUINO_INTERNAL_H
#define VPS_ARDUINO_INTERNAL_H

#include "standin.h"

#include <Arduino.h>

inline bool vps_is_avr()
{
    return vps_board.hertz <= F_CPU;
}

/* ports.cpp */
void vps_port_from_pin(uint8_t pin, bool output, bool high);
void vps_port_input_changed(uint8_t pin, bool level);
void vps_ports_settle(void (*write_pin)(uint8_t pin, bool output, bool high));

#endif
