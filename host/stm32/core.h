/* The Cortex-M core's state, as the rest of the chip sees it. */
#ifndef CORE_H
#define CORE_H

#include "base/text.h"

#include <unicorn/unicorn.h>

extern struct core {
    uc_engine *engine;
    /* Unicorn does not keep PC up to date within a block of straight code. */
    uint32_t block, block_size;
    uint32_t store_address; /* of the running instruction, if it writes a register; or else 0 */
    int exception;          /* the one being handled, or 0 */
    bool is_probing;        /* single instructions are being tried, and must have no effect */
    bool wants_reset, has_ended;
    int status; /* of the runner, once it has ended */
    vp_error failure;
} core;

uint32_t core_get(int reg);
void core_set(int reg, uint32_t value);

/* R0 to R15 by their numbers. */
uint32_t core_get_numbered(unsigned number);

/* 2 or 4. */
uint32_t core_instruction_size(uint32_t address);

/* Ends the run before the next block. The first call counts. */
void core_end(int status, const char *format, ...) VP_PRINTF(2);

#endif
