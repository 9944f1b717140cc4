/* Traffic kept in chapters, each with the board as it stood before it. Waits are not kept: they
 * follow from the times. */
#ifndef VP_JOURNAL_H
#define VP_JOURNAL_H

#include "board/board.h"
#include "vpanel_inspect.h"

enum { VP_CELLS_A_PATCH = 4 };

/* An event in less than half the room. */
typedef struct {
    vp_time time, end;
    int64_t origin;
    uint32_t step;   /* before it, from the chapter's first */
    uint32_t offset; /* of its bytes in the chapter */
    uint32_t count;
    uint8_t kind, origin_unit, address;
    uint8_t strap;  /* the board's address, which a probe settles without an event */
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
    /* Where it may write or move RAM, so that the search for a pixel's writer can skip it. */
    bool touched[VP_RAM_BYTES / VP_CELLS_A_PATCH];
} vp_chapter;

/* Empty when zeroed. */
typedef struct {
    size_t limit, memory; /* the open chapter is not counted yet */
    vp_chapter **chapters;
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

/* All that follow need a history with a chapter. */

static inline vp_chapter *vp_journal_open_chapter(const vp_journal *journal)
{
    return journal->chapters[journal->count - 1];
}

static inline vp_point vp_chapter_start(const vp_chapter *chapter)
{
    return (vp_point){chapter->first_step, chapter->board.chip.now};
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

vp_event vp_chapter_event(const vp_chapter *chapter, const vp_record *record);

/* The last chapter that starts no later than the point, or the first. */
size_t vp_journal_chapter_at(const vp_journal *journal, vp_point point);

/* The record that is taken next after `step` steps, with its chapter; NULL outside the journal. */
const vp_record *vp_journal_record_after(const vp_journal *journal, uint64_t step,
                                         const vp_chapter **chapter);

vp_point vp_journal_at_time(const vp_journal *journal, vp_time time);
vp_point vp_journal_at_step(const vp_journal *journal, uint64_t step);

/* How many of the frames that are kept were finished within so many steps. */
size_t vp_journal_frames_by(const vp_journal *journal, uint64_t step);

/* The time that transfers have taken up to a point. */
vp_time vp_journal_busy_by(const vp_journal *journal, vp_point point);

#endif
