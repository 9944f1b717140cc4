/* The changes that a repair may make, from the command tables. */
#ifndef VP_CANDIDATES_H
#define VP_CANDIDATES_H

#include "checks/quick_replay.h"

typedef struct {
    vp_change change;
    bool acts_on_scan; /* it leaves RAM as it is, so it can be tried without a replay */
    int cost;          /* lower is likelier, and tried first */
    int order;
} vp_candidate;

/* Up to this cost a change is a switch, or goes to the value that the panel's own init has. */
enum { VP_LIKELY = 99 };

typedef struct {
    vp_candidate *items;
    size_t count, capacity;
} vp_candidates;

/* Sorted by cost. The caller frees `items`. */
vp_candidates vp_list_candidates(vp_quick_replay *replay);

#endif
