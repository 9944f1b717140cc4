/* PWM, which drives no pin here. */
#ifndef VPS_DRIVER_LEDC_H
#define VPS_DRIVER_LEDC_H

#include <driver/gpio.h>
#include <standin/calls/ledc.h>

__BEGIN_DECLS

typedef int ledc_mode_t, ledc_timer_t, ledc_channel_t, ledc_timer_bit_t, ledc_clk_cfg_t,
    ledc_intr_type_t;
enum { LEDC_HIGH_SPEED_MODE, LEDC_LOW_SPEED_MODE };
enum { LEDC_TIMER_0, LEDC_TIMER_1, LEDC_TIMER_2, LEDC_TIMER_3 };
enum { VPS_TEN(LEDC_CHANNEL_), LEDC_CHANNEL_MAX = 8 };
enum {
    LEDC_TIMER_1_BIT = 1,
    LEDC_TIMER_2_BIT,
    LEDC_TIMER_3_BIT,
    LEDC_TIMER_4_BIT,
    LEDC_TIMER_5_BIT,
    LEDC_TIMER_6_BIT,
    LEDC_TIMER_7_BIT,
    LEDC_TIMER_8_BIT,
    LEDC_TIMER_9_BIT,
    LEDC_TIMER_10_BIT,
    LEDC_TIMER_11_BIT,
    LEDC_TIMER_12_BIT,
    LEDC_TIMER_13_BIT,
    LEDC_TIMER_14_BIT,
    LEDC_TIMER_15_BIT,
    LEDC_TIMER_16_BIT
};
enum {
    LEDC_AUTO_CLK,
    LEDC_USE_APB_CLK,
    LEDC_INTR_DISABLE = 0,
    LEDC_INTR_FADE_END,
    LEDC_FADE_NO_WAIT = 0,
    LEDC_FADE_WAIT_DONE
};
typedef struct {
    int speed_mode, duty_resolution, timer_num;
    uint32_t freq_hz;
    int clk_cfg;
    bool deconfigure;
} ledc_timer_config_t;
typedef struct {
    int gpio_num, speed_mode, channel, intr_type, timer_sel;
    uint32_t duty;
    int hpoint, sleep_mode;
    struct {
        unsigned output_invert : 1;
    } flags;
} ledc_channel_config_t;

__END_DECLS

#endif
