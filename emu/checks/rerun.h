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
    vp_findings *suspicions; /* sorted by kind */
    vp_proposals proposals;
    vp_glass glass;
} vp_rerun;

/* `stages` are as for vp_play. */
vp_rerun *vp_rerun_new(const vp_recording *recording, const vp_edits *stages, int stage_count);

/* Adds the edits that were proposed for a suspicion, from this position on, and sorts them. */
void vp_rerun_edits(const vp_rerun *rerun, vp_finding_key key, uint64_t first_position,
                    vp_edits *edits);

/* What playing a history costs, in events. Counted and not timed, so that results repeat. */
uint64_t vp_rerun_cost(const vp_history *history);

void vp_rerun_free(vp_rerun *rerun);

#endif
