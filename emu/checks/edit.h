/* A change to the traffic, as data. Rules propose edits, and a repair consists of them. */
#ifndef VP_EDIT_H
#define VP_EDIT_H

#include "board/board.h"
#include "board/tape.h"

#define VP_END_OF_TRAFFIC UINT64_MAX

/* One byte of the traffic, or an event without bytes. */
typedef struct {
    vp_time time;
    vp_origin origin;  /* of the event */
    size_t offset;     /* in the event's bytes */
    uint64_t position; /* in the whole traffic; see vp_positions_of */
} vp_location;

enum { VP_LOCATED_BYTES = 7 };

/* Follows where the bytes of a command were sent. They may be spread over several events. */
typedef struct {
    vp_location of[VP_LOCATED_BYTES];
    int count; /* so far; set it to 0 after each command */
} vp_command_locator;

typedef enum {
    /* These act at the location. */
    VP_EDIT_COMMANDS,   /* the commands in `bytes` replace `removed` bytes */
    VP_EDIT_PIXELS,     /* `added` copies of the last data byte replace `removed` data bytes */
    VP_EDIT_DC,         /* `removed` bytes become data if they were commands, and the reverse */
    VP_EDIT_CONTROL,    /* the I2C control byte bytes[0] replaces `removed` bytes (0 or 1) */
    VP_EDIT_DROP_RESET, /* the event is left out */
    VP_EDIT_END_RESET,  /* RES goes high */
    /* These act on all the traffic. */
    VP_EDIT_ADDRESS, /* the I2C address bytes[1] replaces bytes[0] */
    VP_EDIT_BIT_ORDER,
    VP_EDIT_INVERT_DC,
    VP_EDIT_CLEAR_RAM /* unwritten RAM holds zeros from the start */
} vp_edit_kind;

typedef struct {
    vp_edit_kind kind;
    vp_location location;
    size_t skip; /* it acts this many data bytes after the location */
    size_t removed, added;
    uint8_t bytes[VP_MAX_COMMAND], count;
} vp_edit;

/* Empty when zeroed. The owner frees `items`. */
typedef struct {
    vp_edit *items;
    size_t count, capacity;
} vp_edits;

/* Stamped events, and the board before them. */
typedef struct {
    const vp_board *start;
    const vp_tape *tape;
    vp_time end;
    uint64_t first_position;
    bool may_join_data;     /* the origins and offsets of data do not matter */
    const vp_tape *more[2]; /* that continue `tape`, or NULL */
} vp_history;

/* How many positions an event takes: one for each byte, or one if it has none. Events that cannot
 * change the picture take none, and a history leaves them out. */
static inline size_t vp_positions_of(const vp_event *event)
{
    return vp_event_is_transfer(event)
               ? event->count + !event->count
               : event->kind == VP_EVENT_PIN || event->kind == VP_EVENT_RESET;
}

static inline bool vp_is_reset(const vp_event *event)
{
    return event->kind == VP_EVENT_RESET ||
           (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES && !event->level);
}

static inline bool vp_shows_ram(const vp_chip *chip)
{
    return vp_chip_darkness(chip) == VP_SHOWING && !chip->reg[VP_REG_ALL_ON] &&
           !chip->reg[VP_REG_ALL_OFF];
}

/* The command has `count` bytes by now, and the new ones lie just before byte `end` of the event.
 * `first` is the location of the event's first byte. */
void vp_locate_bytes(vp_command_locator *command, vp_location first, const vp_event *event,
                     int count, size_t end);

/* Replaces `removed` bytes with a command. A command with a count of 0 only removes them. */
vp_edit vp_command_edit(vp_location location, size_t removed, vp_call call);

void vp_edits_add(vp_edits *edits, vp_edit edit);

/* Puts edits in the order of the traffic, and removes repeats. */
void vp_edits_sort(vp_edits *edits);

/* Plays a history on `board`, which must equal its start. Each of the sorted lists in `stages`
 * edits the traffic that the one before has produced. */
void vp_play(const vp_history *history, const vp_edits *stages, int stage_count, vp_board *board,
             vp_watcher watcher);

void vp_board_copy(vp_board *to, const vp_board *from);

#endif
