// Sends frames as fast as it can for five emulated seconds, then stops. live.py defines BUS.
#include <SPI.h>
#include <Wire.h>
#include <avr/sleep.h>

enum { ON_TWI, ON_SPI, ON_PINS };

const uint8_t DC = 9, CS = 10, DATA = 11, CLOCK = 13;

void send(bool is_data, const uint8_t *bytes, uint8_t count)
{
    if (BUS == ON_TWI) {
        Wire.beginTransmission(0x3C);
        Wire.write(is_data ? 0x40 : 0x00);
        Wire.write(bytes, count);
        Wire.endTransmission();
        return;
    }
    digitalWrite(DC, is_data);
    digitalWrite(CS, LOW);
    for (uint8_t i = 0; i < count; i++)
        if (BUS == ON_SPI)
            SPI.transfer(bytes[i]);
        else
            shiftOut(DATA, CLOCK, MSBFIRST, bytes[i]);
    digitalWrite(CS, HIGH);
}

void setup()
{
    const uint8_t start[] = {0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF};
    for (uint8_t pin = DC; pin <= CLOCK; pin++)
        pinMode(pin, OUTPUT);
    Wire.begin();
    Wire.setClock(400000);
    if (BUS == ON_SPI) {
        SPI.begin();
        SPI.beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE0));
    }
    send(false, start, sizeof start);
}

void loop()
{
    static uint8_t piece[16], next;
    for (uint8_t &byte : piece)
        byte = next += 7;
    next += piece[0] == 0;
    send(true, piece, sizeof piece);
    if (millis() < 5000)
        return;
    cli();
    sleep_mode();
}
