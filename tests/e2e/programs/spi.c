/* The settings, limits and errors of Linux's drivers/spi/spidev.c. */
#include "check.h"

#include <linux/spi/spidev.h>

#define AT(pointer) ((uintptr_t)(pointer))

int main(void)
{
    static uint8_t big[4097];
    uint8_t mode = 0, answer[2] = {0x55, 0x55};
    uint32_t hertz = 0;
    int spi = open("/dev/spidev0.0", O_RDWR), again = open("/dev/spidev0.0", O_RDWR);
    CHECK(ioctl(spi, SPI_IOC_RD_MAX_SPEED_HZ, &hertz) == 0 && hertz == 125000000);
    FAILS(pwrite(spi, big, 1, 0), ESPIPE);
    FAILS(ioctl(spi, SPI_IOC_WR_MODE32, &(uint32_t){SPI_TX_DUAL | SPI_TX_QUAD}), EINVAL);
    FAILS(ioctl(spi, SPI_IOC_WR_MODE32, &(uint32_t){SPI_3WIRE | SPI_RX_DUAL}), EINVAL);
    CHECK(ioctl(spi, SPI_IOC_WR_MODE, &(uint8_t){SPI_MODE_3 | SPI_CS_HIGH}) == 0);
    CHECK(ioctl(again, SPI_IOC_RD_MODE, &mode) == 0 && mode == SPI_MODE_3);
    CHECK(ioctl(spi, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){8000000}) == 0);
    CHECK(ioctl(spi, SPI_IOC_RD_MAX_SPEED_HZ, &hertz) == 0 && hertz == 8000000);
    FAILS(ioctl(spi, SPI_IOC_WR_MAX_SPEED_HZ, &(uint32_t){0}), EINVAL);
    FAILS(ioctl(spi, SPI_IOC_WR_MODE32, &(uint32_t){1U << 30}), EINVAL);
    FAILS(ioctl(spi, SPI_IOC_WR_BITS_PER_WORD, &(uint8_t){33}), EINVAL);
    FAILS(ioctl(spi, SPI_IOC_WR_MODE, nowhere), EFAULT);
    FAILS(ioctl(spi, _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 33), big), EINVAL);
    FAILS(write(spi, big, sizeof big), EMSGSIZE);
    FAILS(read(spi, big, sizeof big), EMSGSIZE);
    struct spi_ioc_transfer too_long[] = {{AT(big), 0, 4000}, {AT(big), 0, 100}};
    FAILS(ioctl(spi, SPI_IOC_MESSAGE(2), too_long), EMSGSIZE);
    struct spi_ioc_transfer half_a_word = {AT(big), 0, 3, .bits_per_word = 16};
    FAILS(ioctl(spi, SPI_IOC_MESSAGE(1), &half_a_word), EINVAL);

    CHECK(write(spi, "\x01\x02", 2) == 2);
    struct spi_ioc_transfer two[] = {{AT("\x03\x04"), AT(answer), 2},
                                     {AT(&(uint16_t){0x0506}), 0, 2, .bits_per_word = 16}};
    CHECK(ioctl(spi, SPI_IOC_MESSAGE(2), two) == 4 && answer[0] == 0 && answer[1] == 0);
    CHECK(ioctl(spi, SPI_IOC_WR_LSB_FIRST, &(uint8_t){1}) == 0 && write(spi, "\xE0", 1) == 1);
    CHECK(write(open("/dev/spidev0.1", O_WRONLY), "\xFF", 1) == 1); /* the other chip select */
    return 0;
}
