/* Analog pins, tones, and pulses that are made or measured with the digital calls. */
#include "arduino_internal.h"

static int analog_bits = vps_is_esp32 ? 12 : 10;

int analogRead(uint8_t pin)
{
    vps_wait((vps_is_esp32 ? 20 : 100) * VPS_US);
    return 1 << (analog_bits - 1);
}

void analogReadResolution(int bits)
{
    analog_bits = constrain(bits, 1, 16);
}

void analogWrite(uint8_t pin, int value)
{
    pinMode(pin, OUTPUT);
    digitalWrite(pin, value >= 128);
}

void analogReference(uint8_t source) {}

void tone(uint8_t pin, unsigned hertz, unsigned long duration) {}

void noTone(uint8_t pin) {}

static int place_of(int bit_number, uint8_t order)
{
    return order == LSBFIRST ? bit_number : 7 - bit_number;
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value)
{
    for (int i = 0; i < 8; i++) {
        digitalWrite(data_pin, bitRead(value, place_of(i, order)));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order)
{
    uint8_t value = 0;
    for (int i = 0; i < 8; i++) {
        digitalWrite(clock_pin, HIGH);
        value |= digitalRead(data_pin) << place_of(i, order);
        digitalWrite(clock_pin, LOW);
    }
    return value;
}

unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout)
{
    vps_time deadline = vps_now() + static_cast<uint32_t>(timeout) * VPS_US, began = 0;
    const bool phases[] = {level != LOW, level == LOW, level != LOW};
    for (bool lasting : phases) {
        began = vps_now();
        while (digitalRead(pin) == lasting)
            if (vps_now() >= deadline)
                return 0;
    }
    return static_cast<unsigned long>((vps_now() - began) / VPS_US);
}
