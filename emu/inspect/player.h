/* A board of its own that plays a journal, with any settings that are being tried. */
#ifndef VP_PLAYER_H
#define VP_PLAYER_H

#include "inspect/journal.h"

/* A trial acts on the data of at least one whole chapter, which holds several frames. */
enum { VP_CHAPTERS_BEFORE_A_TRIAL = 1 };

/* Registers held at a value, whatever the traffic sends. */
typedef struct {
    int count;
    struct {
        uint8_t reg, value;
    } held[VP_REG_COUNT];
} vp_trials;

typedef struct {
    const vp_journal *journal;
    const vp_trials *trials; /* or NULL */
    vp_watchers watchers;
    uint8_t *answer; /* room for VP_READ_LIMIT bytes, or NULL */
    /* If it is set, each write is copied here before it is played, for a watcher to alter. */
    uint8_t *scratch;

    bool is_placed;
    uint64_t step; /* before the event in hand, for watchers */
    vp_board board;
    vp_changes changes;
} vp_player;

/* Leaves it unplaced and without watchers of the caller's. */
void vp_player_start(vp_player *player, const vp_journal *journal, const vp_trials *trials);
void vp_player_watch(vp_player *player, vp_watcher watcher);

/* Puts it at the start of a chapter. */
void vp_player_place(vp_player *player, size_t chapter);

/* Plays on to a point that does not lie behind it. */
void vp_player_run(vp_player *player, vp_point to);

/* Gets to any point by the shorter way. */
void vp_player_seek(vp_player *player, vp_point to);

static inline vp_point vp_player_point(const vp_player *player)
{
    return (vp_point){player->step, player->board.chip.now};
}

/* Whether playing on can reach a point. */
bool vp_player_is_before(const vp_player *player, vp_point point);

/* Sets a register through its command; false if the chip does not take the value. */
bool vp_set_register(vp_chip *chip, int reg, int value);

#endif
