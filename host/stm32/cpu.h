/* Runs the core in Unicorn. */
#ifndef CPU_H
#define CPU_H

#include "chip.h"

/* Starts a chip of this family with the image that is loaded, at time 0. */
bool cpu_power_on(const chip_family *chosen, vp_error *error);

/* Returns once core_end has been called. */
void cpu_run(void);

void cpu_power_off(void);

#endif
