/* Clocks and interrupt masks, and peripherals that compile and do nothing: the converter reads
 * mid-scale, PWM drives no pin, and the watchdog never fires. */
#ifndef VPS_PICO_SYSTEM_H
#define VPS_PICO_SYSTEM_H

#include <pico.h>
#include <standin/calls/system.h>

__BEGIN_DECLS

typedef enum clock_index { clk_ref = 4, clk_sys, clk_peri, clk_usb, clk_adc } clock_handle_t;
uint32_t clock_get_hz(clock_handle_t clock);
#define frequency_count_khz(source) (clock_get_hz(clk_sys) / KHZ)
enum {
    CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_CLK_SYS,
    CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_CLKSRC_PLL_SYS,
    CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB,
    CLOCKS_CLK_SYS_CTRL_SRC_VALUE_CLKSRC_CLK_SYS_AUX = 1,
    CLOCKS_CLK_SYS_CTRL_AUXSRC_VALUE_CLKSRC_PLL_SYS = 0,
    CLOCKS_CLK_SYS_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB
};
bool clock_configure(clock_handle_t clock, uint32_t source, uint32_t auxiliary,
                     uint32_t source_hertz, uint32_t hertz);
#define clock_configure_undivided(clock, source, auxiliary, hertz)                                 \
    clock_configure(clock, source, auxiliary, hertz, hertz)

/* Unless this is set, a change of the system clock puts the peripherals on 48 MHz. */
#ifndef PICO_CLOCK_ADJUST_PERI_CLOCK_WITH_SYS_CLOCK
#define PICO_CLOCK_ADJUST_PERI_CLOCK_WITH_SYS_CLOCK 0
#endif
bool vps_set_system_clock(uint32_t kilohertz, bool required, bool moves_peripherals);
static inline bool set_sys_clock_khz(uint32_t kilohertz, bool required)
{
    return vps_set_system_clock(kilohertz, required, PICO_CLOCK_ADJUST_PERI_CLOCK_WITH_SYS_CLOCK);
}
#define set_sys_clock_hz(hertz, required) set_sys_clock_khz((hertz) / KHZ, required)
#define set_sys_clock_48mhz() ((void)set_sys_clock_khz(48 * KHZ, true))
#define set_sys_clock_pll(hertz, first, second)                                                    \
    ((void)set_sys_clock_hz((hertz) / (first) / (second), false))
enum vreg_voltage {
    VREG_VOLTAGE_1_10,
    VREG_VOLTAGE_1_15,
    VREG_VOLTAGE_1_20,
    VREG_VOLTAGE_1_25,
    VREG_VOLTAGE_1_30
};

uint32_t save_and_disable_interrupts(void);
void restore_interrupts(uint32_t saved);
void __wfi(void);
void __wfe(void);
void __sev(void);
#define restore_interrupts_from_disabled restore_interrupts
#define __nop() __asm__ volatile("nop")
#define __dmb() __sync_synchronize()

/* All spin locks are one. */
typedef volatile uint32_t spin_lock_t;
spin_lock_t *spin_lock_instance(uint number);
#define spin_lock_init spin_lock_instance
uint32_t spin_lock_blocking(spin_lock_t *lock);
void spin_unlock(spin_lock_t *lock, uint32_t saved);

uint32_t get_rand_32(void);
#define get_rand_64() ((uint64_t)get_rand_32() << 32 | get_rand_32())

int vps_ignore(int result, ...);
#define VPS_INERT_CALL(...) vps_ignore(0, __VA_ARGS__ + 0) /* the sum allows for no arguments */
#define adc_read() ((uint16_t)vps_ignore(2048))
#define adc_fifo_get_blocking adc_read
typedef struct {
    io_rw_32 cs, result, fcs, fifo, div;
} adc_hw_t;
extern adc_hw_t *const adc_hw;
#define ADC_TEMPERATURE_CHANNEL_NUM 4
#define pwm_gpio_to_slice_num(pin) ((uint)(pin) >> 1 & 7)
#define pwm_gpio_to_channel(pin) ((uint)(pin) % 2)
enum pwm_chan { PWM_CHAN_A, PWM_CHAN_B };
typedef int pwm_config;
#define reset_usb_boot(...) panic("the program asked for the boot loader")

/* Names that `vpanel cc` has found missing, and that may do nothing. */
#if __has_include(<vpanel_inert.h>)
#include <vpanel_inert.h>
#endif

__END_DECLS

#endif
