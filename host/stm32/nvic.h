/* The interrupt controller: which exceptions are pending and active, and which comes next. */
#ifndef NVIC_H
#define NVIC_H

#include <stdbool.h>
#include <stdint.h>

enum { NMI = 2, SVCALL = 11, PENDSV = 14, SYSTICK = 15, FIRST_IRQ = 16, EXCEPTION_COUNT = 128 };

extern struct nvic {
    uint64_t enabled[2], pending[2], active[2];
    uint8_t priority[EXCEPTION_COUNT];
    uint8_t sources[EXCEPTION_COUNT]; /* how many peripherals hold each line high */
    unsigned group;                   /* PRIGROUP */
    uint32_t vector_table;
    bool sleeps_on_exit;
} nvic;

static inline bool nvic_has(const uint64_t set[2], int exception)
{
    return set[exception / 64] >> exception % 64 & 1;
}

void nvic_put(uint64_t set[2], int exception, bool member);
void nvic_reset(uint32_t vector_table);

/* A peripheral's interrupt output. `level` is the caller's record of it. */
void nvic_drive(int irq, bool *level, bool is_high);

void nvic_activate(int exception);
void nvic_deactivate(int exception);

/* The most urgent exception that is pending and enabled, or 0. */
int nvic_most_urgent(void);

/* Whether it is more urgent than the active handlers, and than the core's mask registers allow. */
bool nvic_outranks_handlers(int exception);
bool nvic_is_masked(int exception, bool heeds_primask);

#endif
