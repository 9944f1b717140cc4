/* The traffic as the chip saw it, in a form that replays quickly with some commands changed. */
#ifndef VP_QUICK_REPLAY_H
#define VP_QUICK_REPLAY_H

#include "board/board.h"
#include "board/tape.h"
#include "glass/compare.h"

enum { VP_MAX_EDITS = 64 };

/* Stamped events, and the board before them. */
typedef struct {
    const vp_board *start;
    const vp_tape *tape;
    vp_time end;
} vp_history;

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
    int lines[VP_MAX_COMS];   /* of the glass, those with the most detail first */
    vp_chip chip;             /* after the last replay */
    uint64_t work;            /* done so far, in about nanoseconds */
} vp_quick_replay;

void vp_quick_replay_start(vp_quick_replay *replay, const vp_history *history,
                           const vp_panel *panel, const vp_expected *expected);
void vp_quick_replay_end(vp_quick_replay *replay);

bool vp_change_covers(const vp_quick_replay *replay, const vp_change *change, size_t step);

void vp_quick_replay_run(vp_quick_replay *replay, const vp_change *changes, int count);

/* Whether `replay->chip` shows the expected picture. */
bool vp_quick_replay_matches(vp_quick_replay *replay);

/* False if no setting of the scan could make it so, because RAM lacks some line of the picture. */
bool vp_quick_replay_has_lines(vp_quick_replay *replay);

#endif
