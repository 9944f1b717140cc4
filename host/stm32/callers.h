/* Finds the firmware's call chain, and names places in its source. */
#ifndef CALLERS_H
#define CALLERS_H

#include "base/text.h"
#include "runner/chains.h"

/* Call it once the image is loaded. */
void callers_open(void);

/* The chain of the instruction that is writing a register, or else of the block that is next. */
site_id callers_site(void);

/* The chain of the instruction at `pc`, given the core's present registers. */
call_chain callers_chain(uint32_t pc);

/* "draw (oled.c:21), called from main (main.c:9)", or as much of that as the image tells. */
vp_error callers_describe(const call_chain *chain);

#endif
