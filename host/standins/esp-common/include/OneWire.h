/* Replaces the library of that name, which uses the ESP's registers. Nothing is on the bus. */
#ifndef VPS_ONEWIRE_H
#define VPS_ONEWIRE_H

#include <Arduino.h>

struct OneWire {
    VPS_ANY_CONSTRUCTOR(OneWire)
    VPS_IGNORED(begin, select, skip, write, write_bit, write_bytes, read_bytes, depower)
    VPS_IGNORED(reset_search, target_search)
    VPS_FAILING(reset, search)
    VPS_ANSWER(uint8_t, 0xFF, read, crc8)
    VPS_ANSWER(uint8_t, 1, read_bit)
};

#endif
