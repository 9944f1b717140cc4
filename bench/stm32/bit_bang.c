/* An STM32 at 72 MHz that bit-bangs frames without a pause: on I2C if BUS_I2C is 1, else on SPI. */
#include "stm32f1xx_hal.h"

enum { DC = 2, CS = 4, MOSI = 8, CLK = 32, SCL = 256, SDA = 512 };

static void set(uint16_t pin, int level)
{
    HAL_GPIO_WritePin(GPIOB, pin, level ? GPIO_PIN_SET : GPIO_PIN_RESET);
}

static void put(int byte)
{
    for (int bit = 0x80; bit; bit >>= 1) {
        set(BUS_I2C ? SDA : MOSI, byte & bit);
        set(BUS_I2C ? SCL : CLK, 1);
        set(BUS_I2C ? SCL : CLK, 0);
    }
    if (!BUS_I2C)
        return;
    set(SDA, 1);
    set(SCL, 1);
    HAL_GPIO_ReadPin(GPIOB, SDA);
    set(SCL, 0);
}

static void send(int is_data, const uint8_t *bytes, int count)
{
    set(BUS_I2C ? SDA : DC, is_data && !BUS_I2C);
    set(BUS_I2C ? SCL : CS, 0);
    if (BUS_I2C) {
        put(0x78);
        put(is_data << 6);
    }
    for (int i = 0; i < count; i++)
        put(bytes[i]);
    set(SDA, 0);
    set(BUS_I2C ? SCL : CS, 1);
    set(SDA, BUS_I2C);
}

int main(void)
{
    static uint8_t init[] = {0xAE, 0xA8, 0x3F, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF},
                   frame[1024];
    RCC_OscInitTypeDef pll = {.PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSE, .PLLMUL = RCC_PLL_MUL9}};
    HAL_RCC_OscConfig(&pll);
    HAL_RCC_ClockConfig(&(RCC_ClkInitTypeDef){.SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK}, 0);
    set(CS | SCL | SDA, 1);
    set(CLK, 0);
    send(0, init, sizeof init);
    for (int n = 0;; n++) {
        for (int i = 0; i < 1024; i++)
            frame[i] = (uint8_t)(i * 7 + n);
        send(1, frame, sizeof frame);
    }
}
