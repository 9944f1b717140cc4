/* How emulated time relates to the wall clock. */
#ifndef VP_WALL_CLOCK_H
#define VP_WALL_CLOCK_H

#include "vpanel_types.h"

#include <time.h>

/* The two clocks are synchronised again when they differ by more than this. */
#define VP_PACE_SLACK (20 * VP_MS)

typedef struct {
    vp_time origin; /* the wall time of emulated time 0 */
} vp_pace;

static inline vp_time vp_wall_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * VP_SECOND + now.tv_nsec;
}

/* The wall clock, as emulated time. */
static inline vp_time vp_pace_now(const vp_pace *pace)
{
    return vp_wall_time() - pace->origin;
}

static inline void vp_pace_sync(vp_pace *pace, vp_time emulated)
{
    pace->origin = vp_wall_time() - emulated;
}

#endif
