/* The traffic as the chip saw it, in a form that replays quickly with some commands changed. */
#ifndef VP_TRIAL_H
#define VP_TRIAL_H

#include "checks/mismatch.h"

typedef struct {
    enum { VP_STEP_COMMAND, VP_STEP_DATA, VP_STEP_RESET } kind;
    vp_time time;
    vp_origin origin;
    vp_call call;
    size_t offset, count; /* of data */
} vp_step;

/* One command changed, added or removed. */
typedef struct {
    enum {
        VP_REPLACE,
        VP_REPLACE_ALL,
        VP_INSERT
    } how;        /* "all": wherever the same bytes were sent */
    size_t step;  /* an insertion goes before it */
    vp_call call; /* with a count of 0, a removal */
} vp_change;

typedef struct {
    const vp_history *history;
    const vp_panel *panel;
    const vp_expected *expected;
    vp_step *steps;
    size_t count, capacity;
    uint8_t *bytes;
    size_t byte_count, byte_capacity;
    size_t first_data, start; /* steps: the first pixels behind the last reset, and that reset */
    bool is_timed;            /* something scrolls or fades */
    int lines[VP_MAX_COMS];   /* of the glass, the most telling first */
    vp_chip chip;             /* after the last replay */
    uint64_t work;            /* done so far, in about nanoseconds */
} vp_trial;

void vp_trial_start(vp_trial *trial, const vp_history *history, const vp_panel *panel,
                    const vp_expected *expected);
void vp_trial_end(vp_trial *trial);

bool vp_change_covers(const vp_trial *trial, const vp_change *change, size_t step);

void vp_trial_replay(vp_trial *trial, const vp_change *changes, int count);

/* Whether `trial->chip` shows the expected picture. */
bool vp_trial_matches(vp_trial *trial);

/* False if no setting of the scan could make it so, because RAM lacks some line of the picture. */
bool vp_trial_has_the_lines(vp_trial *trial);

#endif
