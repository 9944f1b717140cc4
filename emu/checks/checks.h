/* Watches the traffic and gives the findings. It never changes what the board does.
 *
 *   events -> rules (rule.h) -> suspicions with edits (edit.h) -> judge (judge.h) -> findings */
#ifndef VP_CHECKS_H
#define VP_CHECKS_H

#include "checks/runner.h"

typedef struct vp_checks vp_checks;

/* When the panel was guessed, the others that the traffic leaves plausible. */
typedef struct {
    void *context;
    /* Gives a panel, and its board before the traffic. False when `index` is past the last. */
    bool (*get)(void *context, int index, const vp_tape *traffic, vp_panel *panel, vp_board *board);
} vp_other_panels;

/* The panel and the findings must outlive it. With `after_init`, the board's state is assumed. */
vp_checks *vp_checks_new(const vp_panel *panel, const vp_board *board, bool after_init,
                         vp_findings *findings);
void vp_checks_set_other_panels(vp_checks *checks, vp_other_panels others);

/* The board needs both watchers, and the recorder first. */
vp_watcher vp_checks_recorder(vp_checks *checks);
vp_watcher vp_checks_watcher(vp_checks *checks);

void vp_checks_frame(vp_checks *checks, const vp_board *board);

/* `cut_short`: the traffic was stopped from outside, so what is unfinished is no fault. */
void vp_checks_finish(vp_checks *checks, const vp_board *board, bool cut_short);

/* The findings as they would stand if the traffic were stopped now. It is cheap enough to call for
 * each picture of a window, because it reuses verdicts while the suspicions stay the same. */
void vp_checks_preview(vp_checks *checks, const vp_board *board, vp_findings *findings);

/* The kept traffic around a position, without its end time. False if that part is not kept. */
bool vp_checks_history_at(const vp_checks *checks, uint64_t position, vp_history *history);

/* The glass after a replay with the fixes of these findings. Of long traffic, it plays the start.
 */
void vp_checks_try_fixes(const vp_checks *checks, const vp_board *board, const vp_finding_key *keys,
                         int count, vp_glass *glass);

void vp_checks_free(vp_checks *checks);

#endif
