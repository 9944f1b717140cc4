/* The simulated chip, and the parts that vpanel wires to it. */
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

/* Takes a register's writes away from libsimavr's own model. */
void mcu_take_writes(avr_t *avr, avr_io_addr_t address, avr_io_write_t write);

/* Has `reset` called now and at every reset, which forgets all cycle timers. */
void mcu_on_reset(avr_t *avr, avr_io_t *hook, void (*reset)(avr_io_t *hook));

bool mcu_has_stopped_for_good(avr_t *avr);
const char *mcu_crash_cause(void);

void pins_attach(avr_t *avr);

/* Both are false if the chip has no such pin. */
bool pins_wire(const char *name, const char *role);
bool pins_drive(const char *name, char level);

/* Whether traffic can change one of the firmware's inputs. */
bool pins_listen_to_panel(void);

void spi_attach(avr_t *avr);
void twi_attach(avr_t *avr);

void uart_attach(avr_t *avr, int descriptor);
void uart_receive(const uint8_t *bytes, size_t count);
void uart_flush(void);

/* Tells vpanel the Arduino names of the pins. */
void arduino_send_aliases(const avr_t *avr);

#endif
