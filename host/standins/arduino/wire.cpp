#include "arduino_internal.h"

#include <Wire.h>

enum { SENT, ADDRESS_NACK = 2, OTHER_ERROR = 4, USUAL_HERTZ = 100000, LEAST_CYCLES = 16 };

TwoWire Wire, Wire1(1);
volatile uint8_t TWBR, TWSR;

size_t TwoWire::buffer_size() const
{
    return min(chosen_size ? chosen_size : vps_board.wire_buffer, size_t{largest_buffer});
}

size_t TwoWire::setBufferSize(size_t size)
{
    return size >= 32 && size <= largest_buffer ? chosen_size = size : 0;
}

/* With an address, the ESP32 becomes a slave and nothing else. */
bool TwoWire::begin(int address)
{
    if (address && vps_is_esp32 && role == OFF)
        role = SLAVE;
    return begin(-1, -1) || address;
}

/* An AVR resets the clock rate. The ESP32 ignores the call if the bus has been started. */
bool TwoWire::begin(int sda, int scl, uint32_t hertz)
{
    if (vps_is_esp32 && role != OFF)
        return role == MASTER;
    role = MASTER;
    return setClock(hertz || !(vps_is_avr() || vps_is_esp32) ? hertz : uint32_t{USUAL_HERTZ});
}

/* An AVR sends without begin(), at the rate that TWBR happens to give. */
bool TwoWire::is_usable() const
{
    if (vps_is_avr() && (vps_in_interrupt() || vps_interrupts_masked()))
        vps_fault("Wire was used while interrupts were off. It needs its own interrupt, so the "
                  "board hangs here");
    if (role == SLAVE)
        vps_finding("peripheral-setup", "call Wire.begin() without an address",
                    "Wire.begin(address) made the ESP32 a slave, so it sends nothing");
    else if (role == OFF && !vps_is_avr())
        vps_finding("warning peripheral-setup", "call Wire.begin() first",
                    "Wire is used before Wire.begin(), so it sends nothing");
    else if (role == OFF && !TWBR)
        vps_finding("warning peripheral-setup", "call Wire.begin() first",
                    "Wire is used before Wire.begin(), so the bus runs at 1 MHz without the "
                    "processor's pull-ups");
    return role == MASTER || vps_is_avr();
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
    vps_lock_bus(&lock);
    if (held_back)
        vps_finding("warning peripheral-setup", "call endTransmission() without false",
                    "the ESP32 sends nothing at endTransmission(false) unless requestFrom follows");
    held_back = false;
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

uint8_t TwoWire::send_buffer()
{
    vps_transfer transfer = {true, static_cast<double>(getClock()), out, out_count, target};
    out_count = 0;
    held_back = false;
    if (!is_usable())
        return OTHER_ERROR;
    return vps_send(&transfer, VPS_FOREVER) == VPS_DONE ? SENT : ADDRESS_NACK;
}

uint8_t TwoWire::endTransmission(bool stop)
{
    transmitting = false;
    held_back = vps_is_esp32 && !stop;
    if (held_back)
        return SENT;
    uint8_t outcome = send_buffer();
    vps_unlock_bus(&lock);
    return outcome;
}

size_t TwoWire::requestFrom(int address, size_t count, bool stop)
{
    vps_lock_bus(&lock);
    count = min(count, buffer_size());
    in_taken = 0;
    bool heard = (held_back ? send_buffer() == SENT : is_usable()) &&
                 vps_i2c_read(getClock(), static_cast<uint8_t>(address), in, count) == VPS_DONE;
    in_count = heard ? count : 0;
    vps_unlock_bus(&lock);
    return heard ? count : 0;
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
