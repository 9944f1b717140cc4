// Counts FR pulses and prints the SSD7317's touch reports.
#include <Wire.h>

const uint8_t IRQ = 2, FR = 3, TOUCH = 0x53, LOADER = 0x57;

volatile uint8_t frames;

void send(uint8_t address, const char *bytes, uint8_t count)
{
    Wire.beginTransmission(address);
    Wire.write(bytes, count);
    Wire.endTransmission();
    delayMicroseconds(200);
}

void print_register(const char *number, uint8_t count)
{
    send(TOUCH, number, 2);
    for (Wire.requestFrom(TOUCH, count); Wire.available(); Serial.print(' '))
        Serial.print(Wire.read(), HEX);
    Serial.println();
}

void setup()
{
    Serial.begin(115200);
    Wire.begin();
    send(0x3C, "\x00\xA8\x5F\xD5\xC0\xD9\x22\xAF", 8);
    delay(100);
    send(TOUCH, "\x00\x00", 2); // the last steps of the vendor's boot start the touch CPU
    send(LOADER, "\x00\x80\x03\x00", 4);
    send(LOADER, "\x00\x80\x00\x00", 4);
    delay(5);
    send(TOUCH, "\x43\x00\x00\x00", 4);
    attachInterrupt(
        digitalPinToInterrupt(FR), [] { frames++; }, RISING);
    delay(500);
    Serial.println(frames);
}

void loop()
{
    if (digitalRead(IRQ))
        return;
    print_register("\xF0\x0A", 2);
    print_register("\xF1\x0A", 6);
    send(TOUCH, "\x43\x00\x00\x00", 4);
    delay(20);
}
