/* An STM32L4 with an SSD7317Z module: the display on SPI1, the touch side on I2C1. */
#ifndef BOARD_H
#define BOARD_H

#include "stm32l4xx_hal.h"

#include <stdbool.h>

#define FR_PORT GPIOB
#define FR_PIN GPIO_PIN_0
#define DC_PORT GPIOB
#define DC_PIN GPIO_PIN_1
#define TRES_PORT GPIOA
#define TRES_PIN GPIO_PIN_8
#define IRQ_PORT GPIOA
#define IRQ_PIN GPIO_PIN_12

enum { WIDTH = 96, HEIGHT = 128, KEYS = 4 };

extern SPI_HandleTypeDef display_bus;
extern I2C_HandleTypeDef touch_bus;

/* oled.c */
void oled_start(void);
void oled_power(bool on);
void oled_fill(int x, int y, int width, int height, bool lit);
void oled_show(void); /* returns when the frame is on the glass */
void oled_on_frame_pulse(void);

/* touch.c */
typedef enum { NO_GESTURE, TAP, LONG_TAP, DOUBLE_TAP, SLIDE } gesture_kind;

typedef struct {
    gesture_kind kind;
    int key; /* of a tap: 1 to 4 */
} gesture;

bool touch_start(void);
void touch_doze(void);
gesture touch_read(void);

/* menu.c */
void menu_draw(const bool chosen[KEYS]);

#endif
