#include "live/host_log.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void vp_host_log_add(vp_host_log *log, const vp_host_step *step, const uint8_t *bytes)
{
    log->steps = vp_grow(log->steps, &log->capacity, log->count + 1, sizeof *step);
    log->steps[log->count++] = *step;
    log->bytes = vp_grow(log->bytes, &log->byte_capacity, log->byte_count + step->count + 1, 1);
    if (step->count)
        memcpy(log->bytes + log->byte_count, bytes, step->count);
    log->byte_count += step->count;
}

void vp_host_log_clear(vp_host_log *log, vp_pin_set levels, vp_pin_set driven)
{
    free(log->steps);
    free(log->bytes);
    *log = (vp_host_log){.first_levels = levels, .first_driven = driven};
}
