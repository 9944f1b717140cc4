/* The traffic as the chip saw it, in a form that replays quickly with small changes. The repair
 * search tries thousands of them, so this leaves out the bus and the rules. */
#ifndef VP_QUICK_REPLAY_H
#define VP_QUICK_REPLAY_H

#include "checks/edit.h"
#include "glass/compare.h"

enum { VP_MAX_EDITS = 64 };

typedef struct {
    enum { VP_STEP_COMMAND, VP_STEP_DATA, VP_STEP_RESET } kind;
    vp_time time;
    union {
        vp_location location;
        vp_location of[VP_LOCATED_BYTES]; /* the bytes of a command */
    };
    vp_call call;
    size_t offset, count; /* of data, in `bytes` */
} vp_step;

/* Data bytes that came one after another in one event. */
typedef struct {
    vp_location location;
    size_t offset;
} vp_data_run;

/* A vp_edit in terms of steps. */
typedef struct {
    enum {
        VP_REPLACE,
        VP_REPLACE_ALL, /* wherever the same bytes were sent */
        VP_INSERT,      /* before the step */
        VP_SPLICE /* in a step of data, the call's bytes replace `removed` bytes at `offset` */
    } how;
    size_t step;
    vp_call call; /* with a count of 0, a removal */
    size_t offset, removed;
} vp_change;

typedef struct {
    const vp_history *history;
    const vp_panel *panel;
    const vp_expected *expected;
    vp_step *steps;
    size_t count, capacity;
    uint8_t *bytes;
    size_t byte_count, byte_capacity;
    vp_data_run *runs;
    size_t run_count, run_capacity;
    uint64_t position; /* these three are used while the steps are collected */
    vp_command_locator command;
    vp_time last_data;
    size_t first_data, start; /* steps: the first pixels behind the last reset, and that reset */
    bool ends_lit;            /* the unchanged traffic leaves RAM on the glass */
    bool is_timed;            /* something scrolls or fades */
    int lines[VP_MAX_COMS];   /* of the glass, those with the most detail first */
    vp_chip chip;             /* after the last replay */
    uint64_t work;            /* done so far, in about nanoseconds */
    vp_call opening;          /* of RAM, after a command that is inserted before data */
} vp_quick_replay;

void vp_quick_replay_start(vp_quick_replay *replay, const vp_history *history,
                           const vp_panel *panel, const vp_expected *expected);
void vp_quick_replay_end(vp_quick_replay *replay);

/* Where the data byte `bytes[offset]` was sent, and the step that has it. */
vp_location vp_data_location(const vp_quick_replay *replay, size_t offset);
size_t vp_data_step(const vp_quick_replay *replay, size_t offset);

bool vp_change_covers(const vp_quick_replay *replay, const vp_change *change, size_t step);

void vp_quick_replay_run(vp_quick_replay *replay, const vp_change *changes, int count);

/* Plays the unchanged steps before `step`. */
void vp_quick_replay_seek(vp_quick_replay *replay, size_t step);

/* Plays one more unchanged step. For data, it puts the offset of each byte plus 1 in `writers`, by
 * cell. */
void vp_quick_replay_step(vp_quick_replay *replay, size_t step, uint32_t *writers);

/* Whether `replay->chip` shows the expected picture. */
bool vp_quick_replay_matches(vp_quick_replay *replay);

/* False if no setting of the scan could make it so, because RAM lacks some line of the picture. */
bool vp_quick_replay_has_lines(vp_quick_replay *replay);

#endif
