/* Findings that come from a live source, and not from the rules. */
#ifndef VP_HOST_FINDINGS_H
#define VP_HOST_FINDINGS_H

#include "bus/event.h"
#include "vpanel.h"

/* An id that this vpanel does not know is printed as a remark. */
void vp_session_add_finding(vp_session *session, const char *id, vp_severity severity, vp_time time,
                            vp_origin origin, const char *message, const char *fix);

#endif
