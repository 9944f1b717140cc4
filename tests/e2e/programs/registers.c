/* The GPIO, I2C and SPI registers, as chapters 6, 3 and 10 of "BCM2835 ARM Peripherals" use them.
 */
#include "check.h"

#include <signal.h>
#include <sys/mman.h>

enum { GPFSEL2 = 2, GPSET0 = 7, GPCLR0 = 10, GPLEV0 = 13, DC = 1 << 24 };
enum { C, S, DLEN, A, FIFO, ENABLE_AND_START = 0x8080, DONE = 2, ERR = 0x100 };
enum { CS, SPI_FIFO, CLK, TA = 0x80, SPI_DONE = 1 << 16, RXD = 1 << 17 };

static volatile uint32_t *gpio, *i2c, *spi;

static uint32_t write_i2c(uint32_t address)
{
    i2c[S] = DONE | ERR;
    i2c[A] = address;
    i2c[DLEN] = 3;
    i2c[FIFO] = 0x40;
    i2c[C] = ENABLE_AND_START;
    i2c[FIFO] = 1;
    CHECK(!(i2c[S] & DONE));
    i2c[FIFO] = 2;
    return i2c[S] & (DONE | ERR);
}

static void write_spi(uint32_t byte)
{
    spi[CS] |= TA;
    spi[SPI_FIFO] = byte;
    CHECK(spi[CS] & SPI_DONE && spi[CS] & RXD && spi[SPI_FIFO] == 0 && !(spi[CS] & RXD));
    spi[CS] &= ~TA;
}

static void on_crash(int number)
{
    (void)!write(STDOUT_FILENO, "its own handler\n", 16);
    signal(number, SIG_DFL);
}

int main(void)
{
    uint32_t *all = mmap(NULL, 1 << 24, PROT_READ | PROT_WRITE, MAP_SHARED,
                         open("/dev/mem", O_RDWR), 0x3F000000);
    CHECK(all != MAP_FAILED);
    gpio = all + 0x200000 / 4, spi = all + 0x204000 / 4, i2c = all + 0x804000 / 4;
    signal(SIGSEGV, on_crash);
    CHECK(write_i2c(0x20) == (DONE | ERR) && write_i2c(0x3C) == DONE);

    spi[CLK] = 32;
    gpio[GPCLR0] = DC;
    gpio[GPFSEL2] |= 1 << 12;
    CHECK(!(gpio[GPLEV0] & DC));
    write_spi(0xE3);
    gpio[GPSET0] = DC;
    CHECK(gpio[GPLEV0] & DC);
    write_spi(0x55);
    return *(volatile int *)nowhere;
}
