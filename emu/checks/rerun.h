/* One replay of recorded traffic under all rules, as it was or with edits. */
#ifndef VP_RERUN_H
#define VP_RERUN_H

#include "checks/runner.h"

typedef struct {
    vp_history history;
    const vp_runner *runner; /* as it was at the start of the history */
    const bool *disabled;
    bool cut_short;
} vp_recording;

typedef struct {
    vp_recording recording; /* what was played */
    vp_findings *suspicions;
    vp_proposals proposals;
    vp_glass glass;
    vp_board *start; /* these two hold the edited history */
    vp_tape tape;
} vp_rerun;

/* `edits` may be NULL, and the recording must then outlive the replay. */
vp_rerun *vp_rerun_new(const vp_recording *recording, vp_edits *edits);

/* Adds the edits that were proposed for a suspicion, if the history reaches their place. */
void vp_rerun_edits(const vp_rerun *rerun, vp_finding_key key, vp_edits *edits);

/* What playing a tape costs, in events. Counted and not timed, so that results repeat. */
uint64_t vp_rerun_cost(const vp_tape *tape);

void vp_rerun_free(vp_rerun *rerun);

#endif
