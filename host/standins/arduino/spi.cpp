#include "arduino_internal.h"

#include <SPI.h>

SPIClass SPI, SPI1;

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

void SPIClass::writeBytes(const uint8_t *bytes, size_t count)
{
    vps_transfer traffic = {false, hertz_for(settings.hertz), bytes, count};
    traffic.mode = settings.mode > 3 ? settings.mode >> 2 & 3 : settings.mode;
    traffic.lsb_first = settings.order == LSBFIRST;
    vps_send(&traffic, VPS_FOREVER);
}

uint8_t SPIClass::transfer(uint8_t value)
{
    writeBytes(&value, 1);
    return 0;
}

uint16_t SPIClass::transfer16(uint16_t value)
{
    bool low_first = settings.order == LSBFIRST;
    transfer(low_first ? lowByte(value) : highByte(value));
    return transfer(low_first ? highByte(value) : lowByte(value));
}

/* The received bytes overwrite the buffer, even if it is a frame buffer. */
void SPIClass::transfer(void *bytes, size_t count)
{
    writeBytes(static_cast<const uint8_t *>(bytes), count);
    memset(bytes, 0, count);
}
