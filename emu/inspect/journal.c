#include "inspect/journal.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A chunk takes a millisecond or two to list. A record has a weight of 1, and so have this many
 * bytes. */
enum { CHUNK_WEIGHT = 2048, DATA_BYTES = 128, BARE_BYTES = 32, COMMAND_BYTES = 4 };

void vp_changes_note(vp_changes *changes, const vp_chip *chip)
{
    if (memcmp(changes->value, chip->reg, sizeof chip->reg) == 0)
        return;
    for (int reg = 0; reg < VP_REG_COUNT; reg++)
        if (changes->value[reg] != chip->reg[reg])
            changes->time[reg] = chip->now;
    memcpy(changes->value, chip->reg, sizeof chip->reg);
}

static size_t memory_of(const vp_chunk *chunk)
{
    return sizeof *chunk + chunk->capacity * sizeof(vp_record) + chunk->byte_capacity;
}

static void free_chunk(vp_chunk *chunk)
{
    free(chunk->records);
    free(chunk->bytes);
    free(chunk);
}

static void forget_oldest(vp_journal *journal)
{
    journal->memory -= memory_of(journal->chunks[0]);
    free_chunk(journal->chunks[0]);
    memmove(journal->chunks, journal->chunks + 1, --journal->count * sizeof(vp_chunk *));
    size_t gone = 0;
    while (gone < journal->frame_count &&
           journal->frames[gone].step <= journal->chunks[0]->first_step)
        gone++;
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

static void close_chunk(vp_journal *journal, vp_chunk *chunk)
{
    chunk->capacity = chunk->count;
    chunk->records = exact_copy(chunk->records, chunk->count * sizeof(vp_record));
    chunk->byte_capacity = chunk->byte_count;
    chunk->bytes = exact_copy(chunk->bytes, chunk->byte_count);
    journal->memory += memory_of(chunk);
}

static void open_chunk(vp_journal *journal, const vp_board *board)
{
    vp_chunk *chunk = vp_alloc(sizeof *chunk);
    if (journal->count) {
        chunk->first_step = chunk->end_step = vp_journal_open_chunk(journal)->end_step;
        close_chunk(journal, vp_journal_open_chunk(journal));
    } else {
        memcpy(journal->changes.value, board->chip.reg, sizeof board->chip.reg);
        for (int reg = 0; reg < VP_REG_COUNT; reg++)
            journal->changes.time[reg] = VP_NEVER;
    }
    chunk->board = *board;
    chunk->changes = journal->changes;
    chunk->busy_before = journal->busy;
    journal->chunks =
        vp_grow(journal->chunks, &journal->capacity, journal->count + 1, sizeof(vp_chunk *));
    journal->chunks[journal->count++] = chunk;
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

vp_event vp_chunk_event(const vp_chunk *chunk, const vp_record *record)
{
    return (vp_event){
        .kind = record->kind,
        .time = record->time,
        .end = record->end,
        .origin = {record->origin_unit, record->origin},
        .bytes = record->has_bytes ? chunk->bytes + record->offset : NULL,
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

static void append(vp_chunk *chunk, vp_record record, const uint8_t *bytes)
{
    size_t size = record.has_bytes ? record.count : 0;
    record.step = (uint32_t)(chunk->end_step - chunk->first_step);
    record.offset = (uint32_t)chunk->byte_count;
    chunk->records = vp_grow(chunk->records, &chunk->capacity, chunk->count + 1, sizeof record);
    chunk->records[chunk->count++] = record;
    chunk->bytes = vp_grow(chunk->bytes, &chunk->byte_capacity, chunk->byte_count + size, 1);
    if (size)
        memcpy(chunk->bytes + chunk->byte_count, bytes, size);
    chunk->byte_count += size;
    chunk->end_step += vp_record_steps(&record);
    chunk->weight += 1 + size / (record.is_data                ? DATA_BYTES
                                 : record.kind == VP_EVENT_SPI ? BARE_BYTES
                                                               : COMMAND_BYTES);
}

/* Where it can, a chunk ends between two rows of the listing. */
static bool is_full(const vp_chunk *chunk, const vp_record *next)
{
    return chunk->weight >= (next->is_data || next->continues ? 2u : 1u) * CHUNK_WEIGHT;
}

void vp_journal_add(vp_journal *journal, const vp_board *board, const vp_event *event)
{
    bool is_kept = event->kind <= VP_EVENT_TOUCH || event->kind == VP_EVENT_FLAW;
    vp_record record = record_of(board, event);
    if (journal->count)
        vp_changes_note(&journal->changes, &board->chip);
    if (!journal->count || (is_kept && is_full(vp_journal_open_chunk(journal), &record)))
        open_chunk(journal, board);
    vp_chunk *chunk = vp_journal_open_chunk(journal);

    journal->end_time = VP_MAX(journal->end_time, event->end);
    journal->busy += vp_event_is_transfer(event) ? event->end - event->time : 0;
    if (is_kept)
        append(chunk, record, event->bytes);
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
        free_chunk(journal->chunks[i]);
    free(journal->chunks);
    free(journal->frames);
    *journal = (vp_journal){0};
}
