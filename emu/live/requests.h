/* Runs the lines that a client has sent. */
#ifndef VP_REQUESTS_H
#define VP_REQUESTS_H

#include "live/link.h"

/* Runs all complete lines in its input. An "idle" may advance time as far as `time_limit`. */
void vp_link_serve(vp_link *link, vp_client *client, vp_time time_limit);

#endif
