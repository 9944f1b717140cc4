/* PIO programs load and run nothing, so the LEDs that they usually drive are left out. */
#ifndef VPS_HARDWARE_PIO_H
#define VPS_HARDWARE_PIO_H

#include <hardware/gpio.h>
#include <standin/calls/pio.h>

__BEGIN_DECLS

typedef struct {
    io_rw_32 txf[4], rxf[4];
} pio_hw_t, *PIO;
typedef struct {
    uint32_t clkdiv;
} pio_sm_config;
typedef struct pio_program {
    const uint16_t *instructions;
    uint8_t length;
    int8_t origin;
    uint8_t pio_version, used_gpio_ranges;
} pio_program_t;
enum pio_fifo_join { PIO_FIFO_JOIN_NONE, PIO_FIFO_JOIN_TX, PIO_FIFO_JOIN_RX };

extern pio_hw_t vps_pios[3];
#define pio0 (&vps_pios[0])
#define pio1 (&vps_pios[1])
#define pio2 (&vps_pios[2])
#define pio_get_dreq(pio, machine, is_tx) DREQ_FORCE
#define pio_claim_free_sm_and_add_program(program, pio, machine, offset)                           \
    (*(pio) = pio0, *(machine) = 0, *(offset) = 0, true)
#define pio_claim_free_sm_and_add_program_for_gpio_range(program, pio, machine, offset, ...)       \
    pio_claim_free_sm_and_add_program(program, pio, machine, offset)

pio_sm_config pio_get_default_sm_config(void);
void pio_sm_put_blocking(PIO pio, uint machine, uint32_t word);
#define pio_sm_put pio_sm_put_blocking

__END_DECLS

#endif
