/* An ordinary Linux program: draws a battery on a 128 x 32 SSD1306 at /dev/i2c-1. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { WIDTH = 128, HEIGHT = 32, ADDRESS = 0x3C, COMMANDS = 0x00, PIXELS = 0x40 };

static bool within(int x, int y, int left, int top, int right, int bottom)
{
    return x >= left && x < right && y >= top && y < bottom;
}

static bool is_lit(int x, int y, int percent)
{
    bool shell = within(x, y, 6, 2, 116, 30) && !within(x, y, 8, 4, 114, 28);
    return shell || within(x, y, 116, 10, 121, 22) || within(x, y, 11, 7, 11 + percent, 25);
}

int main(int argc, char **argv)
{
    static const uint8_t init[] = {COMMANDS, 0xAE, 0xA8, 0x1F, 0xDA, 0x02, 0xA1, 0xC8, 0x8D,
                                   0x14,     0x20, 0x00, 0x21, 0x00, 0x7F, 0x22, 0x00, 0x03};
    static const uint8_t on[] = {COMMANDS, 0xAF};
    uint8_t frame[1 + WIDTH * HEIGHT / 8] = {PIXELS};
    int percent = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 100;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            frame[1 + y / 8 * WIDTH + x] |= (uint8_t)(is_lit(x, y, percent) << y % 8);

    int bus = open("/dev/i2c-1", O_RDWR);
    if (bus < 0 || ioctl(bus, I2C_SLAVE, ADDRESS) < 0 || write(bus, init, sizeof init) < 0 ||
        write(bus, frame, sizeof frame) < 0 || write(bus, on, sizeof on) < 0) {
        perror("/dev/i2c-1");
        return 1;
    }
    return 0;
}
