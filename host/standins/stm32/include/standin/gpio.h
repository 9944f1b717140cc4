#ifndef VPS_STM32_GPIO_H
#define VPS_STM32_GPIO_H

#include "common.h"

__BEGIN_DECLS

typedef struct {
    volatile uint32_t vps_input[1], vps_output[1], vps_set_reset[1], vps_reset[1];
} GPIO_TypeDef;

/* Each use first applies the previous write, so that no edge of a bit-banged bus is lost. */
int vps_gpio_read(void);
int vps_gpio_write(void);
#define IDR vps_input[vps_gpio_read()]
#define ODR vps_output[vps_gpio_write()]
#define BSRR vps_set_reset[vps_gpio_write()]
#define BRR vps_reset[vps_gpio_write()]

enum { VPS_PORTS = 11 };
extern GPIO_TypeDef vps_ports[VPS_PORTS];
#define GPIOA (&vps_ports[0])
#define GPIOB (&vps_ports[1])
#define GPIOC (&vps_ports[2])
#define GPIOD (&vps_ports[3])
#define GPIOE (&vps_ports[4])
#define GPIOF (&vps_ports[5])
#define GPIOG (&vps_ports[6])
#define GPIOH (&vps_ports[7])
#define GPIOI (&vps_ports[8])
#define GPIOJ (&vps_ports[9])
#define GPIOK (&vps_ports[10])

#define GPIO_PIN_0 ((uint16_t)0x0001)
#define GPIO_PIN_1 ((uint16_t)0x0002)
#define GPIO_PIN_2 ((uint16_t)0x0004)
#define GPIO_PIN_3 ((uint16_t)0x0008)
#define GPIO_PIN_4 ((uint16_t)0x0010)
#define GPIO_PIN_5 ((uint16_t)0x0020)
#define GPIO_PIN_6 ((uint16_t)0x0040)
#define GPIO_PIN_7 ((uint16_t)0x0080)
#define GPIO_PIN_8 ((uint16_t)0x0100)
#define GPIO_PIN_9 ((uint16_t)0x0200)
#define GPIO_PIN_10 ((uint16_t)0x0400)
#define GPIO_PIN_11 ((uint16_t)0x0800)
#define GPIO_PIN_12 ((uint16_t)0x1000)
#define GPIO_PIN_13 ((uint16_t)0x2000)
#define GPIO_PIN_14 ((uint16_t)0x4000)
#define GPIO_PIN_15 ((uint16_t)0x8000)
#define GPIO_PIN_All ((uint16_t)0xFFFF)
#define GPIO_PIN_ALL GPIO_PIN_All

typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;

typedef struct {
    uint32_t Pin, Mode, Pull, Speed, Alternate;
} GPIO_InitTypeDef;

enum {
    GPIO_MODE_INPUT,
    GPIO_MODE_OUTPUT_PP,
    GPIO_MODE_AF_PP,
    GPIO_MODE_ANALOG,
    GPIO_MODE_ANALOG_ADC_CONTROL = 0x0B,
    GPIO_MODE_AF_INPUT = GPIO_MODE_INPUT,
    GPIO_MODE_OUTPUT_OD = 0x11,
    GPIO_MODE_AF_OD = 0x12,
    GPIO_MODE_IT_RISING = 0x10110000,
    GPIO_MODE_IT_FALLING = 0x10210000,
    GPIO_MODE_IT_RISING_FALLING = 0x10310000,
    GPIO_MODE_EVT_RISING = 0x10120000,
    GPIO_MODE_EVT_FALLING = 0x10220000,
    GPIO_MODE_EVT_RISING_FALLING = 0x10320000
};
enum { GPIO_NOPULL, GPIO_PULLUP, GPIO_PULLDOWN };
VPS_INERT(GPIO_SPEED_FREQ_LOW, GPIO_SPEED_FREQ_MEDIUM, GPIO_SPEED_FREQ_HIGH,
          GPIO_SPEED_FREQ_VERY_HIGH, GPIO_SPEED_LOW, GPIO_SPEED_MEDIUM, GPIO_SPEED_FAST,
          GPIO_SPEED_HIGH);

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *settings);
void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins);
void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state);
void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins);
GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins);
#define HAL_GPIO_LockPin VPS_INERT_CALL

void HAL_GPIO_EXTI_IRQHandler(uint16_t pin);
void HAL_GPIO_EXTI_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin);

extern volatile uint16_t vps_exti_pending;
#define __HAL_GPIO_EXTI_GET_IT(pins) (vps_exti_pending & (pins))
#define __HAL_GPIO_EXTI_CLEAR_IT(pins) (vps_exti_pending &= (uint16_t) ~(pins))
#define __HAL_GPIO_EXTI_GET_FLAG __HAL_GPIO_EXTI_GET_IT
#define __HAL_GPIO_EXTI_CLEAR_FLAG __HAL_GPIO_EXTI_CLEAR_IT

__END_DECLS

#endif
