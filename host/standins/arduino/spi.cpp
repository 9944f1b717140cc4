#include "arduino_internal.h"

#include <SPI.h>

SPIClass SPI, SPI1(1);

/* An AVR divides its clock by 2 to 128, in powers of two. Faster boards come close to any rate. */
static double hertz_for(uint32_t most)
{
    double hertz = static_cast<double>(vps_board.hertz) / 2;
    if (!vps_is_avr())
        return min(hertz, most);
    for (int divider = 2; divider < 128 && hertz > most; divider *= 2)
        hertz /= 2;
    return hertz;
}

/* An AVR makes its SS pin an output, and drives it high unless it was one already. */
void SPIClass::begin(int sck, int miso, int mosi, int ss)
{
    begun = true;
    if (vps_is_avr() && !vps_is_output(vps_board.ss)) {
        digitalWrite(vps_board.ss, HIGH);
        pinMode(vps_board.ss, OUTPUT);
    }
}

void SPIClass::beginTransaction(SPISettings wanted)
{
    vps_lock_bus(&lock);
    settings = wanted;
    /* An AVR needs only its pins from begin(). */
    begun |= vps_is_avr() && vps_is_output(vps_board.mosi) && vps_is_output(vps_board.sck);
}

void SPIClass::endTransaction()
{
    vps_unlock_bus(&lock);
}

void SPIClass::transferBytes(const uint8_t *bytes, uint8_t *received, size_t count)
{
    static const char *const names[] = {"SPI", "SPI1", "HSPI", "SPI"};
    if (!bytes) {
        for (size_t i = 0; i < count; i++) {
            uint8_t answer = transfer(0xFF);
            if (received)
                received[i] = answer;
        }
        return;
    }
    if (!begun) {
        vps_finding("warning peripheral-setup", "call SPI.begin() first",
                    "SPI is used before SPI.begin(), so its pins send nothing");
        vps_poll();
        return;
    }
    vps_transfer traffic = {false, hertz_for(settings.hertz), bytes, count};
    traffic.mode = settings.mode > 3 ? settings.mode >> 2 & 3 : settings.mode;
    traffic.lsb_first = settings.order == LSBFIRST;
    traffic.selects = selects;
    traffic.bus = names[number & 3];
    traffic.answer = received;
    vps_send(&traffic, VPS_FOREVER);
}

uint8_t SPIClass::transfer(uint8_t value)
{
    transferBytes(&value, &value, 1);
    return value;
}

uint16_t SPIClass::transfer16(uint16_t value)
{
    bool low_first = settings.order == LSBFIRST;
    uint8_t first = transfer(low_first ? lowByte(value) : highByte(value));
    uint8_t second = transfer(low_first ? highByte(value) : lowByte(value));
    return low_first ? makeWord(second, first) : makeWord(first, second);
}

/* The received bytes overwrite the buffer, even if it is a frame buffer. */
void SPIClass::transfer(void *bytes, size_t count)
{
    transferBytes(static_cast<uint8_t *>(bytes), static_cast<uint8_t *>(bytes), count);
}

void SPIClass::writePattern(const uint8_t *bytes, size_t count, uint32_t repeats)
{
    while (repeats--)
        writeBytes(bytes, count);
}

void SPIClass::writePixels(const void *pixels, size_t size)
{
    for (size_t i = 0; i < size / 2; i++)
        transfer16(static_cast<const uint16_t *>(pixels)[i]);
}

uint32_t SPIClass::transfer32(uint32_t value)
{
    bool low_first = settings.order == LSBFIRST;
    uint32_t first = transfer16(low_first ? value : value >> 16);
    uint32_t second = transfer16(low_first ? value >> 16 : value);
    return low_first ? second << 16 | first : first << 16 | second;
}
