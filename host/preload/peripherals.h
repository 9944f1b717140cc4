/* The registers of a BCM2835 that display programs use, after "BCM2835 ARM Peripherals". */
#ifndef PERIPHERALS_H
#define PERIPHERALS_H

#include "preload.h"

enum { GPIO_PAGE = 0x200000, PERIPHERAL_PAGE_SIZE = 0x1000 };

/* Addresses count from the start of the peripherals. A page that is not emulated is plain memory.
 */
bool peripheral_is_emulated(uint32_t page);

/* Reading a FIFO takes a byte from it, unless it only `peeks`. */
uint32_t peripheral_read(uint32_t address, bool peeks);
void peripheral_write(uint32_t address, uint32_t value);

#endif
