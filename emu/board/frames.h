/* Cuts traffic into frames: finished updates, as docs/pictures.md defines them. */
#ifndef VP_FRAMES_H
#define VP_FRAMES_H

#include "board/board.h"

typedef struct {
    /* Called while the board still shows the frame, which was complete at `time`. */
    void (*finished)(void *context, const vp_board *board, vp_time time);
    void *context;
    uint64_t count;

    int line_bytes, glass_bytes; /* of RAM under one line of the glass, and under all of it */
    bool open, any_data, shifted, repositioned;
    bool stale; /* a pause has come, and only the rest of a sweep may still join */
    vp_time last_traffic, last_change;
    size_t bytes, bytes_in_line;
    int first_cell, last_line;
    bool mid_window;
    uint8_t touched[VP_RAM_BYTES];
    uint8_t shown[VP_REG_COUNT]; /* the registers at the last frame */
} vp_frames;

/* Set `finished` and `context` first. */
vp_watcher vp_frames_start(vp_frames *frames, const vp_panel *panel);

/* No traffic comes before `time`. Call it before the board moves on to then. */
void vp_frames_idle(vp_frames *frames, const vp_board *board, vp_time time);

/* When the update in progress will count as finished if nothing more comes, or VP_NEVER. */
vp_time vp_frames_deadline(const vp_frames *frames, const vp_board *board);

/* Finishes the update in progress now. */
void vp_frames_cut(vp_frames *frames, const vp_board *board);

#endif
