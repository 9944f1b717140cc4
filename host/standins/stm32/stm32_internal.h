/* Declarations that the files of the STM32 stand-in share. */
#ifndef VPS_STM32_INTERNAL_H
#define VPS_STM32_INTERNAL_H

#include "standin.h"

#include <stm32_hal.h>

/* A callback that the program may replace. */
#define VPS_DEFAULT(name, ...)                                                                     \
    VPS_WEAK void name(__VA_ARGS__) {}

/* An interrupt vector: NULL unless the program has it. */
typedef void vps_vector(void);

void vps_gpio_settle(void);
void vps_gpio_changed(int pin, bool level);
void vps_timers_settle(void);

void vps_set_clocks(const RCC_ClkInitTypeDef *settings);
bool vps_clocks_are_set(void);
double vps_i2c_kernel_hertz(int instance);
double vps_timer_hertz(bool on_apb2);

void vps_map_flash(void);
void vps_restart_systick(void);
void vps_update_counters(void);
void vps_enable_exti(uint16_t lines, bool on);
int vps_alternate_pins(void); /* how many are given to peripherals */

/* clock_gates.c. A program that switches clocks on is written for the board, and is held to its
 * rules. One that does not is a test for the PC, and gets what it has left out. */
bool vps_switches_clocks(void);
bool vps_has_clock(const char *kind, int number);

/* setup.c */
bool vps_irq_is_enabled(int kind);

/* What SPI and I2C share. */
typedef struct {
    const char *kind; /* "SPI" or "I2C" */
    int number;
    bool has_own_msp; /* the program has the MspInit function of this kind */
    bool lacked_clock;
    bool may_be_display; /* the present transfer */

    uint64_t accepted[256], refused; /* signatures of transfers */
    unsigned refused_site;
    bool refusal_matters;
    vps_task reporter;
} vps_bus;

/* False, with a finding, if no byte would leave the bus on the board. */
bool vps_bus_works(const vps_bus *bus, bool is_initialised);
void vps_bus_fault(const vps_bus *bus, const char *id, const char *fix, const char *what);

/* A transfer that is refused as busy, and not tried again soon, is reported. */
void vps_bus_note(vps_bus *bus, const vps_transfer *transfer, bool is_accepted);

/* dma.c. Changes the transfer to what the channel would send. False, with a finding, if it would
 * send nothing. */
bool vps_dma_applies(const vps_bus *bus, const DMA_HandleTypeDef *dma, vps_transfer *transfer);

/* False, with a finding, if the interrupt of this kind, which ends a transfer, is not enabled. */
bool vps_transfer_can_end(const vps_bus *bus, int irq_kind);

/* Links `spare` if the program linked no DMA handle, because some drivers read its state. */
void vps_ensure_dma(DMA_HandleTypeDef **link, DMA_HandleTypeDef *spare);

static inline vps_time vps_timeout(uint32_t milliseconds)
{
    return milliseconds == HAL_MAX_DELAY ? VPS_FOREVER : ((vps_time)milliseconds + 1) * VPS_MS;
}

#endif
