#include "stripes.h"

const uint8_t DC = 9, CS = 10, DATA = 11, CLOCK = 13;

void send(bool is_data, uint8_t byte)
{
    digitalWrite(DC, is_data);
    digitalWrite(CS, LOW);
    shiftOut(DATA, CLOCK, MSBFIRST, byte);
    digitalWrite(CS, HIGH);
}

void setup()
{
    digitalWrite(CS, HIGH);
    for (uint8_t pin = DC; pin <= CLOCK; pin++)
        pinMode(pin, OUTPUT);
    draw_stripes(send);
}

void loop() {}
