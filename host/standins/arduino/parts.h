/* What the parts of the Arduino stand-in share. */
#ifndef VPS_ARDUINO_PARTS_H
#define VPS_ARDUINO_PARTS_H

#include "standin.h"

#include <Arduino.h>

inline bool vps_is_avr()
{
    return vps_board.hertz <= F_CPU;
}

/* wiring.cpp */
void vps_pin_from_port(uint8_t pin, bool output, bool high);

/* ports.cpp */
void vps_port_from_pin(uint8_t pin, bool output, bool high);
void vps_port_input_changed(uint8_t pin, bool level);
void vps_ports_settle();

#endif
