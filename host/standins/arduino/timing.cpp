#include "arduino_internal.h"

unsigned long millis()
{
    return static_cast<unsigned long>(vps_poll() / VPS_MS);
}

unsigned long micros()
{
    return static_cast<unsigned long>(vps_poll() / VPS_US);
}

void delayMicroseconds(unsigned int microseconds)
{
    vps_wait(microseconds * VPS_US);
}

void _delay_ms(double milliseconds)
{
    vps_wait(static_cast<vps_time>(milliseconds * 1e6));
}

void _delay_us(double microseconds)
{
    _delay_ms(microseconds / 1e3);
}
