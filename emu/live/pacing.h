/* Keeps emulated time in step with the wall clock, unless a client has its own clock. */
#ifndef VP_PACING_H
#define VP_PACING_H

#include "live/live_state.h"

void vp_keep_time(vp_live *live);
void vp_serve_in_time(vp_live *live, vp_connection *c);
void vp_set_alarm(vp_live *live);

#endif
