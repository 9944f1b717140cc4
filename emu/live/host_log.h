/* What a host has done while its wiring is not yet known. */
#ifndef VP_HOST_LOG_H
#define VP_HOST_LOG_H

#include "live/host_pins.h"

typedef struct {
    vp_host_step *steps;
    size_t count, capacity;
    uint8_t *bytes; /* of all steps, in their order */
    size_t byte_count, byte_capacity;
    vp_pin_set first_levels, first_driven; /* before the first step */
} vp_host_log;

void vp_host_log_add(vp_host_log *log, const vp_host_step *step, const uint8_t *bytes);

/* Leaves it empty, and starts it at these levels. */
void vp_host_log_clear(vp_host_log *log, vp_pin_set levels, vp_pin_set driven);

#endif
