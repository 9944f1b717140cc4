#include <Wire.h>

void say(const char *what, long value, int base = DEC)
{
    Serial.print(what);
    Serial.println(value, base);
    Serial.flush();
}

uint8_t send(uint8_t address, const char *bytes, uint8_t count, bool stop = true)
{
    Wire.beginTransmission(address);
    Wire.write(bytes, count);
    return Wire.endTransmission(stop);
}

long microseconds_at(long hertz)
{
    const char pixels[30] = {0x40};
    Wire.setClock(hertz);
    long began = micros();
    send(0x3C, pixels, sizeof pixels);
    return micros() - began;
}

void setup()
{
    Serial.begin(115200);
    Wire.begin();
    for (uint8_t address = 8; address < 0x78; address++)
        if (send(address, "", 0) == 0)
            say("found ", address, HEX);
    say("missing ", send(0x20, "\x00", 1));
    say("unanswered ", Wire.requestFrom(0x20, 1));
    say("at100kHz ", microseconds_at(100000));
    say("at400kHz ", microseconds_at(400000));

    send(0x3C, "\x00\x81", 2, false);
    send(0x3C, "\x00\x7F", 2);
}

void loop() {}
