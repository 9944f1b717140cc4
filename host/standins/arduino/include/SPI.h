/* The SPI master. The panel has no data output, so every read gives zeros. */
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
    constexpr explicit SPIClass(int /*bus*/ = 0) {}
    void begin(int /*sck*/ = -1, int /*miso*/ = -1, int /*mosi*/ = -1, int /*ss*/ = -1) {}
    void end() {}
    void usingInterrupt(int /*interrupt*/) {}
    void beginTransaction(SPISettings wanted) { settings = wanted; }
    void endTransaction() {}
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
    void writeBytes(const uint8_t *bytes, size_t count);

private:
    SPISettings settings;
};

extern SPIClass SPI, SPI1;

#endif
