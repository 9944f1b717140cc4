/* A touch menu. A tap ticks an item, a slide clears them all, a long tap puts the panel to sleep
 * and a double tap wakes it.
 *
 *   vpanel cc --platform stm32 -o menu .
 *   vpanel run --panel ssd7317-96x128 --map dc=PB1,fr=PB0,tres=PA8,irq=PA12 -- ./menu
 *
 * With --script menu.scenario, that is its test. */
#include "board.h"

#include <string.h>

SPI_HandleTypeDef display_bus;
I2C_HandleTypeDef touch_bus;

static volatile bool touched;

void HAL_GPIO_EXTI_Callback(uint16_t pin)
{
    if (pin == FR_PIN)
        oled_on_frame_pulse();
    if (pin == IRQ_PIN)
        touched = true;
}

static void require(bool condition)
{
    if (!condition) {
        __disable_irq();
        for (;;) {
        }
    }
}

static void set_up_pin(GPIO_TypeDef *port, uint32_t pin, uint32_t mode)
{
    HAL_GPIO_Init(port, &(GPIO_InitTypeDef){.Pin = pin, .Mode = mode});
}

/* The processor runs at 16 MHz, which makes 8 MHz on SPI and 400 kHz on I2C. */
static void set_up_board(void)
{
    RCC_OscInitTypeDef oscillators = {.OscillatorType = RCC_OSCILLATORTYPE_HSI,
                                      .HSIState = RCC_HSI_ON};
    RCC_ClkInitTypeDef clocks = {.ClockType = RCC_CLOCKTYPE_SYSCLK,
                                 .SYSCLKSource = RCC_SYSCLKSOURCE_HSI};
    require(HAL_Init() == HAL_OK && HAL_RCC_OscConfig(&oscillators) == HAL_OK &&
            HAL_RCC_ClockConfig(&clocks, FLASH_LATENCY_0) == HAL_OK);

    __HAL_RCC_GPIOA_CLK_ENABLE();
    __HAL_RCC_GPIOB_CLK_ENABLE();
    set_up_pin(DC_PORT, DC_PIN, GPIO_MODE_OUTPUT_PP);
    set_up_pin(TRES_PORT, TRES_PIN, GPIO_MODE_OUTPUT_PP);
    set_up_pin(FR_PORT, FR_PIN, GPIO_MODE_IT_RISING);
    set_up_pin(IRQ_PORT, IRQ_PIN, GPIO_MODE_IT_FALLING);
    HAL_NVIC_EnableIRQ(EXTI0_IRQn);
    HAL_NVIC_EnableIRQ(EXTI15_10_IRQn);

    display_bus.Instance = SPI1;
    display_bus.Init = (SPI_InitTypeDef){.Mode = SPI_MODE_MASTER,
                                         .DataSize = SPI_DATASIZE_8BIT,
                                         .NSS = SPI_NSS_HARD_OUTPUT,
                                         .BaudRatePrescaler = SPI_BAUDRATEPRESCALER_2};
    touch_bus.Instance = I2C1;
    touch_bus.Init.Timing = 0x0010061A;
    require(HAL_SPI_Init(&display_bus) == HAL_OK && HAL_I2C_Init(&touch_bus) == HAL_OK);
}

int main(void)
{
    bool chosen[KEYS] = {false}, awake = true;
    set_up_board();
    oled_start();
    require(touch_start());
    touched = false;
    for (;;) {
        if (awake)
            menu_draw(chosen);
        while (!touched) {
        }
        touched = false;

        gesture finger = touch_read();
        if (!awake) {
            awake = finger.kind == DOUBLE_TAP;
            oled_power(awake);
        } else if (finger.kind == TAP && finger.key >= 1 && finger.key <= KEYS) {
            chosen[finger.key - 1] = !chosen[finger.key - 1];
        } else if (finger.kind == SLIDE) {
            memset(chosen, 0, sizeof chosen);
        } else if (finger.kind == LONG_TAP) {
            touch_doze();
            oled_power(awake = false);
        }
    }
}
