/* Interrupt lines, and the requests that pace DMA, by the RP2040's numbers. */
#ifndef VPS_HARDWARE_IRQ_H
#define VPS_HARDWARE_IRQ_H

#include <pico/system.h>

__BEGIN_DECLS

enum {
    DMA_IRQ_0 = 11,
    DMA_IRQ_1,
    IO_IRQ_BANK0,
    SIO_IRQ_PROC0 = 15,
    SIO_IRQ_PROC1,
    UART0_IRQ = 20,
    UART1_IRQ,
    NUM_IRQS = 32
};
enum { DREQ_SPI0_TX = 16, DREQ_SPI0_RX, DREQ_SPI1_TX, DREQ_SPI1_RX };
enum { DREQ_I2C0_TX = 32, DREQ_I2C0_RX, DREQ_I2C1_TX, DREQ_I2C1_RX, DREQ_ADC, DREQ_FORCE = 63 };

#define SIO_FIFO_IRQ_NUM(core) (SIO_IRQ_PROC0 + (core))
#define PICO_SHARED_IRQ_HANDLER_DEFAULT_ORDER_PRIORITY 0x80

typedef void (*irq_handler_t)(void);

void irq_set_enabled(uint number, bool enabled);
void irq_add_shared_handler(uint number, irq_handler_t handler, uint8_t order);
void irq_remove_handler(uint number, irq_handler_t handler);
#define irq_set_exclusive_handler(number, handler) irq_add_shared_handler(number, handler, 0)
#define irq_set_priority VPS_INERT_CALL

__END_DECLS

#endif
