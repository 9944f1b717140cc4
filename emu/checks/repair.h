/* The least change to the traffic that gives the expected picture. */
#ifndef VP_REPAIR_H
#define VP_REPAIR_H

#include "checks/findings.h"
#include "checks/quick_replay.h"

/* An edit in the terms of the traffic that the user has. */
typedef struct {
    vp_edit_kind kind;    /* commands, pixels or a control byte */
    vp_location location; /* of the first byte that is replaced, or that the addition is next to */
    vp_location fault;    /* the first byte that differs */
    char sent[3 * VP_MAX_COMMAND], send[3 * VP_MAX_COMMAND]; /* either may be empty */
    bool after; /* an addition comes after that place, not before it */
} vp_repair_step;

typedef struct {
    vp_repair_step steps[VP_MAX_EDITS];
    int count;
} vp_repair;

typedef struct {
    vp_repair repair; /* only what a replay has proved */
    vp_finding_entry
        pixels; /* without a repair, the bytes that wrote wrong pixels; its id may be NULL */
} vp_diagnosis;

void vp_diagnose(const vp_history *history, const vp_panel *panel, const vp_expected *expected,
                 vp_diagnosis *diagnosis);

/* A built-in panel on which the same traffic gives the expected picture. */
bool vp_find_fitting_panel(const vp_history *history, const vp_panel *panel,
                           const vp_expected *expected, vp_label *name);

#endif
