/* The simulated microcontroller. */
#ifndef MCU_H
#define MCU_H

#include "firmware.h"

#include <sim_avr.h>
#include <sim_io.h>

/* `name` may be "auto". `path` is for messages. */
avr_t *mcu_make(const firmware *image, const char *path, const char *name, uint32_t hertz,
                vp_error *error);

/* The next peripheral of a kind, such as "port"; the first if `after` is NULL. */
avr_io_t *mcu_part(avr_t *avr, const char *kind, const avr_io_t *after);

/* Handles the writes to a register, in place of libsimavr's model. */
void mcu_take_writes(avr_t *avr, avr_io_addr_t address, avr_io_write_t write);

/* Calls `reset` now and at every reset of the MCU. A reset cancels all cycle timers. */
void mcu_on_reset(avr_t *avr, avr_io_t *hook, void (*reset)(avr_io_t *hook));

/* Whether its bit in the power reduction register stops a peripheral; that is then reported. */
bool mcu_is_powered_down(avr_t *avr, avr_regbit_t bit, const char *peripheral);

bool mcu_has_halted(avr_t *avr);
const char *mcu_crash_cause(void);

#endif
