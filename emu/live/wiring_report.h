/* At the end of a live run: the --map that was inferred, or why the panel got nothing. */
#ifndef VP_WIRING_REPORT_H
#define VP_WIRING_REPORT_H

#include "live/host_traffic.h"

void vp_report_wiring(const vp_host_traffic *traffic, const uint32_t changes[VP_HOST_PINS]);

#endif
