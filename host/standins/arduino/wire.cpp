#include "arduino_internal.h"

#include <Wire.h>

enum { SENT, ADDRESS_NACK = 2, USUAL_HERTZ = 100000, LEAST_CYCLES = 16 };

TwoWire Wire, Wire1;
volatile uint8_t TWBR = (F_CPU / USUAL_HERTZ - LEAST_CYCLES) / 2, TWSR;

size_t TwoWire::buffer_size() const
{
    return min(chosen_size ? chosen_size : vps_board.wire_buffer, size_t{largest_buffer});
}

size_t TwoWire::setBufferSize(size_t size)
{
    return size >= 32 && size <= largest_buffer ? chosen_size = size : 0;
}

/* On an AVR, this resets the clock rate. */
bool TwoWire::begin(int address)
{
    return setClock(vps_is_avr() ? USUAL_HERTZ : 0);
}

bool TwoWire::begin(int sda, int scl, uint32_t hertz)
{
    return setClock(hertz);
}

bool TwoWire::setClock(uint32_t hertz)
{
    if (hertz) {
        clock_hertz = hertz;
        TWBR = static_cast<uint8_t>((F_CPU / hertz - LEAST_CYCLES) / 2);
    }
    return true;
}

uint32_t TwoWire::getClock() const
{
    return vps_is_avr() ? F_CPU / (LEAST_CYCLES + (2 * TWBR << 2 * (TWSR & 3))) : clock_hertz;
}

void TwoWire::beginTransmission(int address)
{
    target = static_cast<uint8_t>(address);
    out_count = 0;
    transmitting = true;
}

size_t TwoWire::write(uint8_t value)
{
    if (!transmitting)
        return 0;
    if (out_count >= buffer_size()) {
        vps_warn("Wire's buffer was full at %zu bytes, as on this --board; what write() refuses "
                 "is lost unless the program sends it again",
                 buffer_size());
        setWriteError();
        return 0;
    }
    out[out_count++] = value;
    return 1;
}

/* The AVR core returns the full count, even if bytes were dropped. */
size_t TwoWire::write(const uint8_t *bytes, size_t count)
{
    size_t taken = Print::write(bytes, count);
    return vps_is_avr() ? count : taken;
}

uint8_t TwoWire::endTransmission(bool stop)
{
    vps_transfer transfer = {true, static_cast<double>(getClock()), out, out_count, target};
    transmitting = false;
    out_count = 0;
    return vps_send(&transfer, VPS_FOREVER) == VPS_DONE ? SENT : ADDRESS_NACK;
}

size_t TwoWire::requestFrom(int address, size_t count, bool stop)
{
    count = min(count, buffer_size());
    in_taken = 0;
    bool heard = vps_i2c_read(getClock(), static_cast<uint8_t>(address), in, count) == VPS_DONE;
    return in_count = heard ? count : 0;
}

size_t TwoWire::requestFrom(int address, size_t count, uint32_t place, uint8_t place_size,
                            bool stop)
{
    if (place_size) {
        beginTransmission(address);
        for (int i = min(place_size, 3) - 1; i >= 0; i--)
            write(place >> 8 * i);
        endTransmission(false);
    }
    return requestFrom(address, count, stop);
}
