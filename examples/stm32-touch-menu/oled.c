/* The display side. A frame goes out by DMA while FR is high, so it never tears. */
#include "board.h"

static uint8_t frame[HEIGHT][WIDTH / 8]; /* bit 0 is a byte's leftmost pixel */
static volatile enum { SHOWN, WAITING, SENDING } progress;

static void send(GPIO_PinState is_data, const uint8_t *bytes, uint16_t count)
{
    HAL_GPIO_WritePin(DC_PORT, DC_PIN, is_data);
    HAL_SPI_Transmit(&display_bus, bytes, count, 10);
}

void oled_start(void)
{
    static const uint8_t settings[] = {
        0xFD, 0x12,       /* unlock */
        0xD5, 0xC0,       /* about 100 frames a second */
        0x20, 0x01,       /* a line at a time */
        0x21, 0x00, 0x7F, /* all lines */
        0x22, 0x00, 0x0B, /* at full width */
        0xA1, 0xC8,       /* upright */
        0xA8, 0x5F,       /* 96 scan lines */
        0xDA, 0x12,       /* interleaved pads */
        0x35, 0x0A,       /* touch at 53h */
    };
    send(GPIO_PIN_RESET, settings, sizeof settings);
    send(GPIO_PIN_SET, &frame[0][0], sizeof frame);
    oled_power(true);
}

void oled_power(bool on)
{
    send(GPIO_PIN_RESET, &(uint8_t){on ? 0xAF : 0xAE}, 1);
    HAL_Delay(100);
}

void oled_fill(int x, int y, int width, int height, bool lit)
{
    for (int row = y; row < y + height; row++)
        for (int column = x; column < x + width; column++)
            MODIFY_REG(frame[row][column / 8], 1 << column % 8, lit << column % 8);
}

void oled_show(void)
{
    progress = WAITING;
    while (progress != SHOWN) {
    }
}

void oled_on_frame_pulse(void)
{
    if (progress != WAITING)
        return;
    progress = SENDING;
    HAL_GPIO_WritePin(DC_PORT, DC_PIN, GPIO_PIN_SET);
    HAL_SPI_Transmit_DMA(&display_bus, &frame[0][0], sizeof frame);
}

void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef *bus)
{
    progress = SHOWN;
}
