/* Sets up the module of a session: provisionally at first, and then as the first traffic shows. */
#ifndef VP_STARTUP_H
#define VP_STARTUP_H

#include "vpanel.h"

/* Powers on the named panel, or a common one that answers reads until the panel is inferred. */
bool vp_start_provisionally(vp_session *session, vp_error *error);

/* Chooses the panel from the held traffic, powers it on again, and starts all that watches it. */
bool vp_start_for_held_traffic(vp_session *session, vp_error *error);

#endif
