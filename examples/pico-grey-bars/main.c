/* The 16 grey levels of an SSD1327 on SPI, moved on by one bar each second.
 *
 *   vpanel cc --platform pico -o bars main.c
 *   vpanel run --panel ssd1327-128x128 --map cs=GP17,dc=GP20,res=GP21 -- ./bars */
#include "hardware/spi.h"
#include "pico/stdlib.h"

#include <stdio.h>

enum { CS = 17, SCK = 18, MOSI = 19, DC = 20, RES = 21 };
enum { SIZE = 128, LEVELS = 16, BAR = SIZE / LEVELS };

static volatile uint seconds;

static bool count_second(repeating_timer_t *timer)
{
    seconds++;
    return true;
}

static void send(bool is_data, const uint8_t *bytes, size_t count)
{
    gpio_put(DC, is_data);
    gpio_put(CS, 0);
    spi_write_blocking(spi0, bytes, count);
    gpio_put(CS, 1);
}

static void draw(uint first_level)
{
    uint8_t row[SIZE / 2]; /* two pixels a byte */
    for (uint x = 0; x < SIZE; x += 2)
        row[x / 2] = (uint8_t)((first_level + x / BAR) % LEVELS * 0x11);
    for (int y = 0; y < SIZE; y++)
        send(true, row, sizeof row);
}

int main(void)
{
    const uint32_t outputs = 1 << CS | 1 << DC | 1 << RES;
    stdio_init_all();
    spi_init(spi0, 6 * MHZ);
    gpio_set_function(SCK, GPIO_FUNC_SPI);
    gpio_set_function(MOSI, GPIO_FUNC_SPI);
    gpio_init_mask(outputs);
    gpio_put(CS, 1);
    gpio_set_dir_out_masked(outputs);
    sleep_ms(1);
    gpio_put(RES, 1);
    sleep_ms(1);

    send(false, (const uint8_t[]){0xA0, 0x51}, 2); /* upright */
    draw(0);
    send(false, (const uint8_t[]){0xAF}, 1);

    repeating_timer_t timer;
    add_repeating_timer_ms(-1000, count_second, NULL, &timer);
    for (uint shown = 0;;) {
        while (shown == seconds)
            tight_loop_contents();
        draw(++shown);
        printf("%u s\n", shown);
    }
}
