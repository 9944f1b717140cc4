/* The SPI master. Reads give zeros, unless a scenario has a device that answers. */
#ifndef _SPI_H_INCLUDED
#define _SPI_H_INCLUDED

#include <Arduino.h>

#define SPI_HAS_TRANSACTION 1
#define SPI_MODE0 0x00
#define SPI_MODE1 0x04
#define SPI_MODE2 0x08
#define SPI_MODE3 0x0C
#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128
#ifdef VPS_ESP32
#define SPI_LSBFIRST 0
#define SPI_MSBFIRST 1
#define FSPI 1
#define HSPI 2
#define VSPI 3
#endif

class SPISettings
{
public:
    constexpr SPISettings() = default;
    constexpr SPISettings(uint32_t most_hertz, uint8_t bit_order, uint8_t data_mode)
        : hertz(most_hertz), order(bit_order), mode(data_mode)
    {
    }

private:
    friend class SPIClass;
    uint32_t hertz = 4000000;
    uint8_t order = MSBFIRST, mode = SPI_MODE0;
};

class SPIClass
{
public:
    constexpr explicit SPIClass(int bus = 0) : number(bus) {}
    void begin(int sck = -1, int miso = -1, int mosi = -1, int ss = -1);
    void end() { begun = false; }
    void usingInterrupt(int /*interrupt*/) {}
    void beginTransaction(SPISettings wanted);
    void endTransaction();
    void setHwCs(bool on) { selects = on; }
    void setBitOrder(uint8_t order) { settings.order = order; }
    void setDataMode(uint8_t mode) { settings.mode = mode; }
    void setFrequency(uint32_t hertz) { settings.hertz = hertz; }
    /* The dividers give the rates of an Uno on every board. */
    void setClockDivider(uint32_t divider) { settings.hertz = 16000000 / max(divider, 1U); }

    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value);
    void transfer(void *bytes, size_t count);
    void write(uint8_t value) { transfer(value); }
    void write16(uint16_t value) { transfer16(value); }
    void writeBytes(const uint8_t *bytes, size_t count) { transferBytes(bytes, nullptr, count); }
    uint32_t transfer32(uint32_t value);
    void write32(uint32_t value) { transfer32(value); }
    void transferBytes(const uint8_t *bytes, uint8_t *received, size_t count);
    void writePattern(const uint8_t *bytes, size_t count, uint32_t repeats);
    void writePixels(const void *pixels, size_t size);

private:
    int number;
    SPISettings settings;
    bool begun = false, selects = false;
    void *lock = nullptr;
};

extern SPIClass SPI, SPI1;

#endif
