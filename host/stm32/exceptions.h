/* Entering and leaving handlers, which Unicorn leaves to its user. The core must be stopped. */
#ifndef EXCEPTIONS_H
#define EXCEPTIONS_H

#include <stdint.h>

/* Thread mode on the main stack, with no interrupt masked. */
void exception_reset(void);

/* Each returns why the chip would have a HardFault instead, or NULL. Both take and set `pc`. */
const char *exception_enter(int exception, uint32_t *pc);
const char *exception_return(uint32_t exc_return, uint32_t *pc);

#endif
