/* Between the MCU's cycles and vpanel's time. */
#ifndef TIMING_H
#define TIMING_H

#include "vpanel_types.h"

#include <sim_avr.h>

typedef avr_cycle_count_t cycles;

static inline vp_time time_of(const avr_t *avr, cycles count)
{
    cycles hertz = avr->frequency;
    return (vp_time)(count / hertz * VP_SECOND + count % hertz * VP_SECOND / hertz);
}

static inline cycles cycles_in(const avr_t *avr, vp_time time)
{
    cycles hertz = avr->frequency;
    return (cycles)(time / VP_SECOND) * hertz +
           ((cycles)(time % VP_SECOND) * hertz + VP_SECOND - 1) / VP_SECOND;
}

/* The rate of a clock with so many cycles to a pulse. */
static inline uint32_t hertz_of(const avr_t *avr, cycles pulse)
{
    return (uint32_t)((avr->frequency + pulse - 1) / pulse);
}

#endif
