/* A script that runs beside the traffic, on its time. */
#ifndef VP_SCENARIO_H
#define VP_SCENARIO_H

#include "session/session.h"

/* Reads it whole, so that a bad line is found before anything runs. */
vp_scenario *vp_scenario_load(const char *path, vp_error *error);
void vp_scenario_free(vp_scenario *scenario);

/* When it next wants to run, or VP_NEVER. */
vp_time vp_scenario_due(const vp_session *session);
void vp_scenario_run(vp_session *session);

/* A frame was complete at `time`, and the board still shows it. */
void vp_scenario_frame(vp_session *session, vp_time time);

/* The traffic has ended: runs the rest, or fails what it can no longer reach. */
void vp_scenario_finish(vp_session *session);

#endif
