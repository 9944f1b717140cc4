#include "inspect/journal.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A chapter takes a millisecond or two to list. A record weighs one, and so do this many bytes. */
enum { CHAPTER_WEIGHT = 2048, DATA_BYTES = 128, BARE_BYTES = 32, COMMAND_BYTES = 4 };

void vp_changes_note(vp_changes *changes, const vp_chip *chip)
{
    if (memcmp(changes->value, chip->reg, sizeof chip->reg) == 0)
        return;
    for (int reg = 0; reg < VP_REG_COUNT; reg++)
        if (changes->value[reg] != chip->reg[reg])
            changes->time[reg] = chip->now;
    memcpy(changes->value, chip->reg, sizeof chip->reg);
}

static size_t memory_of(const vp_chapter *chapter)
{
    return sizeof *chapter + chapter->capacity * sizeof(vp_record) + chapter->byte_capacity;
}

static void free_chapter(vp_chapter *chapter)
{
    free(chapter->records);
    free(chapter->bytes);
    free(chapter);
}

static void forget_oldest(vp_journal *journal)
{
    journal->memory -= memory_of(journal->chapters[0]);
    free_chapter(journal->chapters[0]);
    memmove(journal->chapters, journal->chapters + 1, --journal->count * sizeof(vp_chapter *));
    size_t gone = vp_journal_frames_by(journal, journal->chapters[0]->first_step);
    journal->frames_forgotten += gone;
    journal->frame_count -= gone;
    if (gone)
        memmove(journal->frames, journal->frames + gone, journal->frame_count * sizeof(vp_point));
}

static void *exact_copy(void *items, size_t size)
{
    void *copy = memcpy(vp_alloc(size), items ? items : "", size);
    free(items);
    return copy;
}

static void close_chapter(vp_journal *journal, vp_chapter *chapter)
{
    chapter->capacity = chapter->count;
    chapter->records = exact_copy(chapter->records, chapter->count * sizeof(vp_record));
    chapter->byte_capacity = chapter->byte_count;
    chapter->bytes = exact_copy(chapter->bytes, chapter->byte_count);
    journal->memory += memory_of(chapter);
}

static void open_chapter(vp_journal *journal, const vp_board *board)
{
    vp_chapter *chapter = vp_alloc(sizeof *chapter);
    if (journal->count) {
        chapter->first_step = chapter->end_step = vp_journal_open_chapter(journal)->end_step;
        close_chapter(journal, vp_journal_open_chapter(journal));
    } else {
        memcpy(journal->changes.value, board->chip.reg, sizeof board->chip.reg);
        for (int reg = 0; reg < VP_REG_COUNT; reg++)
            journal->changes.time[reg] = VP_NEVER;
    }
    chapter->board = *board;
    chapter->changes = journal->changes;
    chapter->busy_before = journal->busy;
    journal->chapters =
        vp_grow(journal->chapters, &journal->capacity, journal->count + 1, sizeof(vp_chapter *));
    journal->chapters[journal->count++] = chapter;
    while (journal->count > 2 &&
           journal->memory + journal->frame_capacity * sizeof(vp_point) > journal->limit)
        forget_oldest(journal);
}

static bool carries_data(const vp_board *board, const vp_event *event)
{
    if (event->kind != VP_EVENT_I2C_WRITE || !event->count || !event->bytes)
        return event->kind == VP_EVENT_DATA ||
               (event->kind == VP_EVENT_SPI && board->chip.data_run);
    if (vp_board_target(board, event) != VP_TO_DISPLAY)
        return false;
    return event->continues && !board->i2c.wants_control ? board->i2c.dc == VP_DATA
                                                         : event->bytes[0] & VP_CONTROL_DC;
}

static vp_record record_of(const vp_board *board, const vp_event *event)
{
    unsigned detail = event->kind == VP_EVENT_PIN    ? event->pin
                      : event->kind == VP_EVENT_FLAW ? event->flaw
                                                     : event->gesture.action;
    return (vp_record){.time = event->time,
                       .end = event->end,
                       .origin = event->origin.number,
                       .count = (uint32_t)event->count,
                       .kind = (uint8_t)event->kind,
                       .origin_unit = (uint8_t)event->origin.unit,
                       .address = event->address,
                       .strap = board->address,
                       .detail = (uint8_t)detail,
                       .key = event->gesture.key,
                       .to_key = event->gesture.to_key,
                       .has_bytes = event->bytes && event->count,
                       .continues = event->continues,
                       .nacked = event->nacked,
                       .must_match = event->must_match,
                       .level = event->level,
                       .outside = event->gesture.outside,
                       .is_data = carries_data(board, event)};
}

vp_event vp_chapter_event(const vp_chapter *chapter, const vp_record *record)
{
    return (vp_event){
        .kind = record->kind,
        .time = record->time,
        .end = record->end,
        .origin = {record->origin_unit, record->origin},
        .bytes = record->has_bytes ? chapter->bytes + record->offset : NULL,
        .count = record->count,
        .address = record->address,
        .continues = record->continues,
        .nacked = record->nacked,
        .must_match = record->must_match,
        .pin = record->detail,
        .level = record->level,
        .gesture = {record->detail, record->key, record->to_key, record->outside},
        .flaw = record->detail,
    };
}

static void append(vp_chapter *chapter, vp_record record, const uint8_t *bytes)
{
    size_t size = record.has_bytes ? record.count : 0;
    record.step = (uint32_t)(chapter->end_step - chapter->first_step);
    record.offset = (uint32_t)chapter->byte_count;
    chapter->records =
        vp_grow(chapter->records, &chapter->capacity, chapter->count + 1, sizeof record);
    chapter->records[chapter->count++] = record;
    chapter->bytes =
        vp_grow(chapter->bytes, &chapter->byte_capacity, chapter->byte_count + size, 1);
    if (size)
        memcpy(chapter->bytes + chapter->byte_count, bytes, size);
    chapter->byte_count += size;
    chapter->end_step += vp_record_steps(&record);
    chapter->weight += 1 + size / (record.is_data                ? DATA_BYTES
                                   : record.kind == VP_EVENT_SPI ? BARE_BYTES
                                                                 : COMMAND_BYTES);
}

/* Where it can, a chapter ends between two rows of the listing. */
static bool is_full(const vp_chapter *chapter, const vp_record *next)
{
    return chapter->weight >= (next->is_data || next->continues ? 2u : 1u) * CHAPTER_WEIGHT;
}

void vp_journal_add(vp_journal *journal, const vp_board *board, const vp_event *event)
{
    bool is_kept = event->kind <= VP_EVENT_TOUCH || event->kind == VP_EVENT_FLAW;
    vp_record record = record_of(board, event);
    if (journal->count)
        vp_changes_note(&journal->changes, &board->chip);
    if (!journal->count || (is_kept && is_full(vp_journal_open_chapter(journal), &record)))
        open_chapter(journal, board);
    vp_chapter *chapter = vp_journal_open_chapter(journal);

    journal->end_time = VP_MAX(journal->end_time, event->end);
    journal->busy += vp_event_is_transfer(event) ? event->end - event->time : 0;
    if (is_kept)
        append(chapter, record, event->bytes);
}

void vp_journal_add_frame(vp_journal *journal, vp_point end)
{
    journal->frames = vp_grow(journal->frames, &journal->frame_capacity, journal->frame_count + 1,
                              sizeof(vp_point));
    journal->frames[journal->frame_count++] = end;
}

void vp_journal_free(vp_journal *journal)
{
    for (size_t i = 0; i < journal->count; i++)
        free_chapter(journal->chapters[i]);
    free(journal->chapters);
    free(journal->frames);
    *journal = (vp_journal){0};
}
