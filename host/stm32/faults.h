/* Ends the run when the chip would have a HardFault, and says where. */
#ifndef FAULTS_H
#define FAULTS_H

#include "core.h"

void fault_at(uint32_t pc, const char *cause);

/* Unicorn has stopped with `error`, for an access to `address` if it was one. */
void fault_from_error(uc_err error, uint32_t address);

/* It has raised one of QEMU's exceptions that is no part of a normal run. */
void fault_from_exception(uint32_t number);

#endif
