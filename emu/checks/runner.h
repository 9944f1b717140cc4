/* Runs all rules over the traffic. */
#ifndef VP_RUNNER_H
#define VP_RUNNER_H

#include "checks/context.h"

typedef struct vp_runner vp_runner;

/* What the glass shows at the end, or showed before the display was last switched off. */
typedef struct {
    vp_picture picture;
    float tones[VP_LEVELS];
    bool ends_switched_on;
    bool should_show_pixels; /* the driver has drawn something, or the display is dark */
} vp_glass;

/* The panel and the findings must outlive it. With `after_init`, the board's state is assumed. */
vp_runner *vp_runner_new(const vp_panel *panel, bool after_init, vp_findings *findings);

/* Continues from the same state with other lists. The runner from vp_runner_new must outlive it. */
vp_runner *vp_runner_copy(const vp_runner *runner, vp_findings *findings, vp_proposals *proposals);

/* Where the edits that rules propose are kept. NULL drops them. */
void vp_runner_set_proposals(vp_runner *runner, vp_proposals *proposals);

vp_watcher vp_runner_watcher(vp_runner *runner);
void vp_runner_count_frame(vp_runner *runner);

/* `cut_short`: the traffic was stopped from outside, so what is unfinished is no fault. `glass` may
 * be NULL. */
void vp_runner_finish(vp_runner *runner, const vp_board *board, bool cut_short, vp_glass *glass);

void vp_runner_free(vp_runner *runner);

#endif
