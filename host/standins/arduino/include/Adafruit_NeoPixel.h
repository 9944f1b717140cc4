/* Replaces the library of that name, which is written in assembly language. No LEDs are attached.
 */
#ifndef VPS_ADAFRUIT_NEOPIXEL_H
#define VPS_ADAFRUIT_NEOPIXEL_H

#include <Arduino.h>

enum { NEO_RGB, NEO_GRB, NEO_BRG, NEO_RGBW, NEO_GRBW, NEO_KHZ800 = 0, NEO_KHZ400 = 0x100 };

class Adafruit_NeoPixel
{
public:
    Adafruit_NeoPixel(uint16_t count = 0, int16_t = 0, int = 0) : count(count) {}
    uint16_t numPixels() const { return count; }
    void show() { delayMicroseconds(30 * count); }
    static uint32_t Color(uint8_t red, uint8_t green, uint8_t blue, uint8_t white = 0)
    {
        return uint32_t{white} << 24 | red << 16 | green << 8 | blue;
    }
    VPS_IGNORED(begin, clear, fill, rainbow, setPixelColor, setBrightness, setPin, canShow)
    VPS_ANSWER(uint32_t, 0, getPixelColor, getBrightness, ColorHSV, gamma8, gamma32)

private:
    uint16_t count;
};

#endif
