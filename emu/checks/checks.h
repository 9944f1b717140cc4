/* Watches the traffic and notes findings. It never changes what the board does. */
#ifndef VP_CHECKS_H
#define VP_CHECKS_H

#include "board/board.h"
#include "checks/findings.h"

typedef struct vp_checks vp_checks;

/* The panel and the findings must outlive it. With `after_init`, the board's state is assumed. */
vp_checks *vp_checks_new(const vp_panel *panel, const vp_board *board, bool after_init,
                         vp_findings *findings);
vp_watcher vp_checks_watcher(vp_checks *checks);
void vp_checks_frame(vp_checks *checks, const vp_board *board);

/* `cut_short`: the traffic was stopped from outside, so what is unfinished is no fault. */
void vp_checks_finish(vp_checks *checks, const vp_board *board, bool cut_short);

/* The findings as they would stand if the traffic were stopped now. Changes nothing. */
void vp_checks_preview(const vp_checks *checks, const vp_board *board, vp_findings *findings);

void vp_checks_free(vp_checks *checks);

#endif
