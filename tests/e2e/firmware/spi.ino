#include "stripes.h"

#include <SPI.h>

const uint8_t RES = 8, DC = 9, CS = 10;

void send(bool is_data, uint8_t byte)
{
    digitalWrite(DC, is_data);
    digitalWrite(CS, LOW);
    SPI.transfer(byte);
    digitalWrite(CS, HIGH);
}

void setup()
{
    pinMode(DC, OUTPUT);
    pinMode(RES, OUTPUT);
    delay(1);
    digitalWrite(RES, HIGH);
    delay(1);
    SPI.begin();
    SPI.beginTransaction(SPISettings(8000000, MSBFIRST, SPI_MODE0));
    draw_stripes(send);
    digitalWrite(DC, LOW);
    SPI.transfer(0xAE); // for another chip: CS is high
}

void loop() {}
