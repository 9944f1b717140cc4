#include "common.h"

#include <Wire.h>

void setup()
{
    pinMode(8, OUTPUT);
    digitalWrite(8, LOW);
    delay(1);
    digitalWrite(8, HIGH);
    delay(1);
    Wire.begin();
    transmit(init_bytes, sizeof init_bytes);
    transmit(pixels, sizeof pixels);
}

void loop() {}

void transmit(const uint8_t *bytes, size_t count)
{
    Wire.beginTransmission(0x3C);
    Wire.write(bytes, count);
    Wire.endTransmission();
}
