/* The least change to the traffic that gives the expected picture. */
#ifndef VP_REPAIR_H
#define VP_REPAIR_H

#include "checks/quick_replay.h"

typedef struct {
    vp_origin origin;
    char sent[3 * VP_MAX_COMMAND], send[3 * VP_MAX_COMMAND]; /* either may be empty */
    bool after; /* an added command comes after that place, not before it */
} vp_edit;

typedef struct {
    vp_edit edits[VP_MAX_EDITS];
    int count;
} vp_repair;

/* Reports only what it has proved by replaying. */
bool vp_find_repair(const vp_history *history, const vp_panel *panel, const vp_expected *expected,
                    vp_repair *repair);

/* A built-in panel on which the same traffic gives the expected picture. */
bool vp_find_fitting_panel(const vp_history *history, const vp_panel *panel,
                           const vp_expected *expected, vp_label *name);

#endif
