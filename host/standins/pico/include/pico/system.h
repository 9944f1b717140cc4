/* Clocks and interrupt masks, and peripherals that compile and do nothing: the converter reads
 * mid-scale, PWM drives no pin, and the watchdog never fires. */
#ifndef VPS_PICO_SYSTEM_H
#define VPS_PICO_SYSTEM_H

#include <pico.h>

__BEGIN_DECLS

typedef enum clock_index { clk_ref = 4, clk_sys, clk_peri, clk_usb, clk_adc } clock_handle_t;
uint32_t clock_get_hz(clock_handle_t clock);
bool set_sys_clock_khz(uint32_t kilohertz, bool required);

uint32_t save_and_disable_interrupts(void);
void restore_interrupts(uint32_t saved);
void __wfi(void);
#define __wfe __wfi
#define __nop() __asm__ volatile("nop")
#define __dmb() __sync_synchronize()

uint32_t get_rand_32(void);
#define get_rand_64() ((uint64_t)get_rand_32() << 32 | get_rand_32())

int vps_ignore(int result, ...);
#define VPS_INERT_CALL(...) vps_ignore(0, __VA_ARGS__ + 0) /* the sum allows for no arguments */
#define adc_read() ((uint16_t)vps_ignore(2048))
#define pwm_gpio_to_slice_num(pin) ((uint)(pin) >> 1 & 7)
#define pwm_gpio_to_channel(pin) ((uint)(pin) % 2)
enum pwm_chan { PWM_CHAN_A, PWM_CHAN_B };
typedef int pwm_config;
#define pwm_get_default_config VPS_INERT_CALL
#define pwm_config_set_wrap VPS_INERT_CALL
#define pwm_config_set_clkdiv VPS_INERT_CALL
#define pwm_init VPS_INERT_CALL
#define pwm_set_clkdiv_int_frac VPS_INERT_CALL
#define adc_init VPS_INERT_CALL
#define adc_gpio_init VPS_INERT_CALL
#define adc_select_input VPS_INERT_CALL
#define adc_set_temp_sensor_enabled VPS_INERT_CALL
#define pwm_set_wrap VPS_INERT_CALL
#define pwm_set_clkdiv VPS_INERT_CALL
#define pwm_set_chan_level VPS_INERT_CALL
#define pwm_set_gpio_level VPS_INERT_CALL
#define pwm_set_enabled VPS_INERT_CALL
#define watchdog_enable VPS_INERT_CALL
#define watchdog_update VPS_INERT_CALL
#define watchdog_caused_reboot VPS_INERT_CALL
#define watchdog_enable_caused_reboot VPS_INERT_CALL
#define reset_usb_boot(...) panic("the program asked for the boot loader")

__END_DECLS

#endif
