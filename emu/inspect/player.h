/* Replays a journal on a separate board, with any register overrides. */
#ifndef VP_PLAYER_H
#define VP_PLAYER_H

#include "inspect/journal_search.h"

/* An override acts on the data of at least one whole chunk, which holds several frames. */
enum { VP_CHUNKS_BEFORE_OVERRIDE = 1 };

/* Registers held at a value, whatever the traffic sends. */
typedef struct {
    int count;
    struct {
        uint8_t reg, value;
    } held[VP_REG_COUNT];
} vp_overrides;

typedef struct {
    const vp_journal *journal;
    const vp_overrides *overrides; /* or NULL */
    vp_watchers watchers;
    uint8_t *answer; /* room for VP_READ_LIMIT bytes, or NULL */
    /* If it is set, each write is copied here before it is played, for a watcher to alter. */
    uint8_t *scratch;

    bool is_placed;
    uint64_t step; /* before the present event, for watchers */
    vp_board board;
    vp_changes changes;
} vp_player;

/* The player has no position yet, and none of the caller's watchers. */
void vp_player_start(vp_player *player, const vp_journal *journal, const vp_overrides *overrides);
void vp_player_watch(vp_player *player, vp_watcher watcher);

/* Puts it at the start of a chunk. */
void vp_player_place(vp_player *player, size_t chunk);

/* Plays forwards to a point. */
void vp_player_run(vp_player *player, vp_point to);

/* Goes to any point, from the present position or from the start of a chunk. */
void vp_player_seek(vp_player *player, vp_point to);

static inline vp_point vp_player_point(const vp_player *player)
{
    return (vp_point){player->step, player->board.chip.now};
}

/* Whether playing forwards can reach a point. */
bool vp_player_is_before(const vp_player *player, vp_point point);

/* Sets a register through its command; false if the chip does not take the value. */
bool vp_set_register(vp_chip *chip, int reg, int value);

#endif
