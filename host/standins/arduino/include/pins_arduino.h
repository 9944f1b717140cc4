/* The default board is the Uno. platform.txt defines the others. */
#ifndef VPS_PINS_ARDUINO_H
#define VPS_PINS_ARDUINO_H

#include <stdint.h>

#ifndef F_CPU
#define F_CPU 16000000L
#endif
#ifndef VPS_A0
#define VPS_A0 14
#define VPS_SDA 18
#define VPS_SCL 19
#define VPS_SPI_PINS 10, 11, 12, 13
#endif
#ifndef LED_BUILTIN
#define LED_BUILTIN 13
#endif
#define BUILTIN_LED LED_BUILTIN
#define NUM_DIGITAL_PINS 70

#define VPS_NAME_SPI_PINS(ss, mosi, miso, sck)                                                     \
    static const uint8_t SS = (ss), MOSI = (mosi), MISO = (miso), SCK = (sck)
#define VPS_WITH(macro, arguments) macro(arguments)
VPS_WITH(VPS_NAME_SPI_PINS, VPS_SPI_PINS);
#define NUM_ANALOG_INPUTS 8
static const uint8_t SDA = VPS_SDA, SCL = VPS_SCL;
static const uint8_t A0 = VPS_A0, A1 = VPS_A0 + 1, A2 = VPS_A0 + 2, A3 = VPS_A0 + 3,
                     A4 = VPS_A0 + 4, A5 = VPS_A0 + 5, A6 = VPS_A0 + 6, A7 = VPS_A0 + 7;
#ifdef VPS_NODEMCU_PINS
static const uint8_t D0 = 16, D1 = 5, D2 = 4, D3 = 0, D4 = 2, D5 = 14, D6 = 12, D7 = 13, D8 = 15,
                     D9 = 3, D10 = 1, RX = 3, TX = 1;
#endif

#if defined(I2C_BUFFER_LENGTH)
#define VPS_WIRE_BUFFER I2C_BUFFER_LENGTH
#elif defined(WIRE_BUFFER_SIZE)
#define VPS_WIRE_BUFFER WIRE_BUFFER_SIZE
#elif defined(BUFFER_LENGTH)
#define VPS_WIRE_BUFFER BUFFER_LENGTH
#else
#define BUFFER_LENGTH 32
#define VPS_WIRE_BUFFER BUFFER_LENGTH
#endif

#ifndef VPS_HAS_WATCHDOG
#define VPS_HAS_WATCHDOG 0
#endif

/* One library serves every board: the program's own objects tell it which one this is. */
typedef struct {
    long hertz;
    unsigned wire_buffer, first_analog_pin;
    uint8_t ss, mosi, miso, sck;
    uint8_t has_watchdog; /* which resets the board if the program does not yield */
} vps_board_facts;

extern vps_board_facts vps_board;
#ifndef VPS_BUILDING
__attribute__((weak))
vps_board_facts vps_board = {F_CPU, VPS_WIRE_BUFFER, VPS_A0, VPS_SPI_PINS, VPS_HAS_WATCHDOG};
#endif

#endif
