/* Recorded traffic in chunks, each with a snapshot of the board at its start. Waits are not
 * recorded, because they follow from the times. */
#ifndef VP_JOURNAL_H
#define VP_JOURNAL_H

#include "board/board.h"
#include "vpanel_inspect.h"

enum { VP_CELLS_PER_BLOCK = 4 };

/* An event in compact form. */
typedef struct {
    vp_time time, end;
    int64_t origin;
    uint32_t step;   /* before it, from the chunk's first */
    uint32_t offset; /* of its bytes in the chunk */
    uint32_t count;
    uint8_t kind, origin_unit, address;
    uint8_t strap;  /* the board's address; a probe can set it without an event */
    uint8_t detail; /* the pin, the flaw or the gesture's action */
    uint8_t key, to_key;
    bool has_bytes : 1, continues : 1, nacked : 1, must_match : 1, level : 1, outside : 1;
    bool is_data : 1;
} vp_record;

/* When the traffic last changed each register. */
typedef struct {
    uint8_t value[VP_REG_COUNT];
    vp_time time[VP_REG_COUNT];
} vp_changes;

typedef struct {
    vp_board board;
    vp_changes changes;
    uint64_t first_step, end_step;
    vp_time busy_before; /* the time that all earlier transfers took */
    size_t weight;       /* the work of listing it */
    vp_record *records;
    size_t count, capacity;
    uint8_t *bytes;
    size_t byte_count, byte_capacity;
    /* Where it may write or move RAM, so that the search for a pixel's origin can skip it. */
    bool touched[VP_RAM_BYTES / VP_CELLS_PER_BLOCK];
} vp_chunk;

/* Empty when zeroed. */
typedef struct {
    size_t limit, memory; /* the open chunk is not counted yet */
    vp_chunk **chunks;
    size_t count, capacity;
    vp_changes changes;
    vp_time busy, end_time;
    vp_point *frames; /* where each was finished */
    size_t frame_count, frame_capacity;
    uint64_t frames_forgotten;
} vp_journal;

/* `board` is about to take the event. */
void vp_journal_add(vp_journal *journal, const vp_board *board, const vp_event *event);
void vp_journal_add_frame(vp_journal *journal, vp_point end);
void vp_journal_free(vp_journal *journal);

void vp_changes_note(vp_changes *changes, const vp_chip *chip);

/* The functions below need a journal with at least one chunk. */

static inline vp_chunk *vp_journal_open_chunk(const vp_journal *journal)
{
    return journal->chunks[journal->count - 1];
}

static inline vp_point vp_chunk_start(const vp_chunk *chunk)
{
    return (vp_point){chunk->first_step, chunk->board.chip.now};
}

/* Only writes can be taken in part. */
static inline bool vp_record_is_divisible(const vp_record *record)
{
    return record->kind <= VP_EVENT_I2C_WRITE && record->count;
}

static inline uint32_t vp_record_steps(const vp_record *record)
{
    return vp_record_is_divisible(record) ? record->count : 1;
}

vp_event vp_chunk_event(const vp_chunk *chunk, const vp_record *record);

#endif
