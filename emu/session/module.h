/* The emulated module of a session: its panel, its board, and what watches the board. */
#ifndef VP_MODULE_H
#define VP_MODULE_H

#include "board/frames.h"
#include "board/tape.h"

typedef struct {
    vp_panel panel;
    vp_board board;
    vp_watchers watchers;
    vp_frames frames;
    /* The traffic has not yet shown the panel, or whether it begins with an init. Events are held
     * back meanwhile, and this board only answers reads. */
    bool is_provisional;
    bool panel_is_guessed, init_is_assumed;
    uint64_t bytes_with_dc, bytes_without_dc; /* that reached the display */
    bool touch_was_used;

    vp_board *first_board; /* the board before `history`; NULL if no history is kept */
    vp_tape history;
} vp_module;

static inline vp_time vp_module_now(const vp_module *module)
{
    return module->board.chip.now;
}

static inline bool vp_module_has_traffic(const vp_module *module)
{
    return module->bytes_with_dc || module->bytes_without_dc || module->touch_was_used;
}

/* Whether the chip could tell commands from pixels in the bytes that it got. */
bool vp_module_understood_traffic(const vp_module *module);

void vp_module_watch(vp_module *module, vp_watcher watcher);

/* Counts an event that the board has taken, and adds it to the history. */
void vp_module_count(vp_module *module, const vp_event *event, vp_target target);

/* What the glass shows. With --scanned, each row is as RAM was when the row was scanned. */
void vp_module_picture(const vp_module *module, vp_picture *picture);

void vp_module_free(vp_module *module);

#endif
