/* A script that runs beside the traffic, on the same emulated time. */
#ifndef VP_SCENARIO_H
#define VP_SCENARIO_H

#include "session/expectations.h"
#include "session/hooks.h"

typedef struct vp_scenario vp_scenario;

/* Reads all of it and adds its pictures to the files, so that a mistake is found before the run.
 * The path and the expectations must outlive it. `warning` is set if the file looks cut off. */
vp_scenario *vp_scenario_load(const char *path, vp_expectations *expectations,
                              vp_scenario_hooks hooks, vp_error *warning, vp_error *error);
void vp_scenario_free(vp_scenario *scenario);

/* When it next wants to run, or VP_NEVER. */
vp_time vp_scenario_due(const vp_scenario *scenario);

/* Both run the lines that are due. They return true if that has finished a scenario whose last line
 * waits or looks at the glass. The second is for a frame that was complete at `time`. */
bool vp_scenario_run(vp_scenario *scenario);
bool vp_scenario_on_frame(vp_scenario *scenario, vp_time time);

/* The run is over: each remaining line that looks at the glass fails. */
void vp_scenario_abandon(vp_scenario *scenario);

#endif
