/* The system clock, and the peripheral clock that SPI divides. */
#include "pico_internal.h"

#define USB_HERTZ (48 * MHZ)

static uint32_t peripheral_hertz = 125 * MHZ;

uint32_t clock_get_hz(clock_handle_t clock)
{
    if (clock == clk_sys || clock == clk_peri)
        return clock == clk_sys ? (uint32_t)vps_cpu_hertz : peripheral_hertz;
    return clock == clk_ref ? 12 * MHZ : USB_HERTZ;
}

/* The PLL multiplies 12 MHz to between 750 and 1600 MHz, and then divides twice by up to 7. */
static bool pll_can_make(uint64_t kilohertz)
{
    for (uint first = 1; first <= 7; first++) {
        for (uint second = 1; second <= first; second++) {
            uint64_t oscillator = kilohertz * first * second;
            if (oscillator % 12000 == 0 && oscillator >= 750000 && oscillator <= 1600000)
                return true;
        }
    }
    return false;
}

bool vps_set_system_clock(uint32_t kilohertz, bool required, bool moves_peripherals)
{
    if (!pll_can_make(kilohertz)) {
        if (required)
            panic("the PLL cannot make a system clock of %u kHz", (unsigned)kilohertz);
        return false;
    }
    vps_spend(0);
    vps_cpu_hertz = kilohertz * 1e3;
    peripheral_hertz = moves_peripherals ? kilohertz * KHZ : USB_HERTZ;
    return true;
}

/* The peripheral clock has no divider, so it runs at the rate of its source. */
bool clock_configure(clock_handle_t clock, uint32_t source, uint32_t auxiliary,
                     uint32_t source_hertz, uint32_t hertz)
{
    if (!hertz || hertz > source_hertz)
        return false;
    vps_spend(0);
    if (clock == clk_sys)
        vps_cpu_hertz = hertz;
    if (clock == clk_peri)
        peripheral_hertz = source_hertz;
    return true;
}
