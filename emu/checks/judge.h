/* The judge replays the traffic with the edit of each suspicion, causes first. If the glass then
 * shows something else, the finding is an error, and otherwise a warning at most. Suspicions that
 * vanish with the edit are its consequences. */
#ifndef VP_JUDGE_H
#define VP_JUDGE_H

#include "checks/rerun.h"

typedef struct {
    vp_finding_key key;
    bool is_tried, proved, changes_glass;
    bool is_harmless; /* the fix works, and the glass could have shown a change but does not */
    bool is_consequence;
    vp_finding_key cause;
} vp_verdict;

typedef struct {
    int count;
    vp_verdict items[VP_FINDING_KINDS * VP_FINDINGS_A_KIND];
    bool finds_unknown_controller; /* after the fixes */
    vp_finding unknown_controller;
} vp_verdicts;

/* Whether a replay could change any of these suspicions. */
bool vp_needs_judge(const vp_findings *suspicions);

/* Adds verdicts, and replaces earlier ones where it can try the edit again. `unchanged` is the
 * recording as it was. It stops when its replays have cost `budget` (see vp_rerun_cost), but tries
 * at least one edit. */
void vp_judge(const vp_recording *recording, const vp_rerun *unchanged, bool is_whole_traffic,
              uint64_t budget, vp_verdicts *verdicts);

/* Returns `verdicts->count` if there is no verdict on this suspicion. */
int vp_verdict_index(const vp_verdicts *verdicts, vp_finding_key key);

#endif
