/* The chip's peripherals, and the way from an address to their registers. */
#ifndef BUS_H
#define BUS_H

#include "chip.h"

extern const chip_family *family;

/* Makes the family's peripherals, and those of `more`, in their reset state. */
void bus_reset(const chip_family *chosen, const placement *more);
void bus_reset_peripheral(peripheral *unit);

/* For loops over all peripherals: the one after `unit`, or the first after NULL. */
peripheral *bus_next(const peripheral *unit);

peripheral *bus_peripheral_at(uint32_t address);
peripheral *bus_peripheral_named(const char *name); /* NULL if the family has none */

/* Accesses by the core. */
uint32_t bus_read(uint32_t address, uint32_t size);
void bus_write(uint32_t address, uint32_t size, uint32_t value);

/* Accesses by DMA. */
uint32_t bus_read_register(peripheral *unit, uint32_t address, uint32_t size);
void bus_write_register(peripheral *unit, uint32_t address, uint32_t size, uint32_t value);

/* Sets the level of its interrupt output with this index in its placement. */
void bus_interrupt(peripheral *unit, int index, bool is_high);

/* Reports that it was told to send, but its clock is off or was off while it was set up. */
void bus_report_no_clock(const peripheral *unit, const char *severity);

#endif
