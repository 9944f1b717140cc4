/* Why two pictures differ, and the least change to the traffic that makes them equal. */
#ifndef VP_MISMATCH_H
#define VP_MISMATCH_H

#include "board/board.h"
#include "board/tape.h"
#include "glass/compare.h"

enum { VP_MAX_EDITS = 64 };

typedef struct {
    vp_origin origin;
    char sent[3 * VP_MAX_COMMAND], send[3 * VP_MAX_COMMAND]; /* either may be empty */
    bool after; /* an added command follows that place, rather than leads it */
} vp_edit;

typedef struct {
    vp_edit edits[VP_MAX_EDITS];
    int count;
} vp_repair;

/* "moved 2 columns right" */
void vp_explain_mismatch(const vp_expected *expected, const vp_picture *actual,
                         const vp_panel *panel, const vp_chip *chip, char *text, size_t size);

/* Stamped events, and the board before them. */
typedef struct {
    const vp_board *start;
    const vp_tape *tape;
    vp_time end;
} vp_history;

/* Reports only what it has proved by replaying. */
bool vp_find_repair(const vp_history *history, const vp_panel *panel, const vp_expected *expected,
                    vp_repair *repair);

/* A built-in panel on which the same traffic gives the expected picture. */
bool vp_find_fitting_panel(const vp_history *history, const vp_panel *panel,
                           const vp_expected *expected, vp_label *name);

#endif
