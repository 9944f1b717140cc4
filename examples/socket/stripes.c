/* Diagonal stripes through the C client, from the top of the checkout:
 *   cc -Ihost/client -o stripes examples/socket/stripes.c host/client/vpanel_client.c
 *   vpanel run -- ./stripes     # or ./stripes 7317, beside `vpanel serve --listen 7317` */
#include "vpanel_client.h"

#include <stdio.h>

static vpanel_client panel;

/* The one function of a driver's HAL that differs on the PC. */
static bool oled_write(const uint8_t *bytes, size_t count)
{
    return vpanel_i2c_write(&panel, 0x3C, bytes, count);
}

int main(int count, char **words)
{
    static const uint8_t setup[] = {0x00, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8}, on[] = {0x00, 0xAF};
    uint8_t frame[1 + 1024] = {0x40};
    for (int column = 0; column < 1024; column++)
        frame[1 + column] = (uint8_t)(1 << column % 8);

    if (!vpanel_connect(&panel, count > 1 ? words[1] : NULL) || !oled_write(setup, sizeof setup) ||
        !oled_write(frame, sizeof frame) || !oled_write(on, sizeof on)) {
        fprintf(stderr, "%s\n", panel.error[0] ? panel.error : "no display answers at 3C");
        return 1;
    }
    vpanel_disconnect(&panel);
    return 0;
}
