/* U8glib drives an AVR's buses through registers, and sends nothing on other processors. Flags in
 * platform.txt lead its calls here. */
#include "arduino_internal.h"

enum { FAST_OPTION = 16 };

static uint8_t bytes[1024];
static vps_transfer transfer = {true, 100000, bytes};

static void send()
{
    if (transfer.count)
        vps_send(&transfer, VPS_FOREVER);
    transfer.count = 0;
}

extern "C" {
void __wrap_u8g_i2c_init(uint8_t options)
{
    transfer.hertz = options & FAST_OPTION ? 400000 : 100000;
}

uint8_t __wrap_u8g_i2c_start(uint8_t address_and_direction)
{
    send();
    transfer.address = address_and_direction >> 1;
    return 1;
}

uint8_t __wrap_u8g_i2c_send_byte(uint8_t value)
{
    if (transfer.count == sizeof bytes)
        vps_fail("vpanel takes at most %zu bytes from U8glib in one transfer", sizeof bytes);
    bytes[transfer.count++] = value;
    return 1;
}

void __wrap_u8g_i2c_stop()
{
    send();
}

uint8_t u8g_com_arduino_hw_spi_fn(void *display, uint8_t message, uint8_t value, void *pointer)
{
    vps_fail("vpanel lacks the AVR's SPI registers, which U8glib uses. This gap is vpanel's: build "
             "the sketch in the Arduino IDE, and run it with 'vpanel firmware IMAGE'");
}
}
