#include "stripes.h"

void set(uint8_t pin, bool high)
{
    pinMode(pin, high ? INPUT : OUTPUT);
}

bool pulse(bool bit)
{
    set(A4, bit);
    set(A5, true);
    bit = digitalRead(A4);
    set(A5, false);
    return bit;
}

bool put(uint8_t byte)
{
    for (uint8_t mask = 0x80; mask; mask >>= 1)
        pulse(byte & mask);
    return !pulse(true);
}

bool start(uint8_t address)
{
    set(A4, true);
    set(A5, true);
    set(A4, false);
    set(A5, false);
    return put(address << 1);
}

void stop()
{
    set(A4, false);
    set(A5, true);
    set(A4, true);
}

void send(bool is_data, uint8_t byte)
{
    put(is_data ? 0xC0 : 0x80);
    put(byte);
}

void setup()
{
    Serial.begin(115200);
    Serial.print(start(0x3C) ? "3C acks" : "3C does not");
    draw_stripes(send);
    Serial.println(start(0x20) ? ", 20 acks" : ", 20 does not");
    stop();
}

void loop() {}
