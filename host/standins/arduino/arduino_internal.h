/* Declarations that the files of the Arduino stand-in share. */
#ifndef VPS_ARDUINO_INTERNAL_H
#define VPS_ARDUINO_INTERNAL_H

#include "standin.h"

#include <Arduino.h>

#ifdef VPS_ESP32
constexpr bool vps_is_esp32 = true;
#else
constexpr bool vps_is_esp32 = false;
#endif

inline bool vps_is_avr()
{
    return vps_board.hertz <= 16000000;
}

/* pins.cpp */
bool vps_is_output(uint8_t pin);

/* scheduling.cpp. A bus is locked against other tasks, where there are any. */
void vps_between_loops();
void vps_lock_bus(void **lock);
void vps_unlock_bus(void **lock);

/* ports.cpp */
void vps_port_from_pin(uint8_t pin, bool output, bool high);
void vps_port_input_changed(uint8_t pin, bool level);
void vps_ports_settle(void (*write_pin)(uint8_t pin, bool output, bool high));

#endif
