#include "inspect/journal_search.h"

#include "base/memory.h"

/* Binary search: sets `found` to the number of leading items (index `at`) that meet a condition. */
#define COUNT_WHILE(found, count, condition)                                                       \
    for (size_t above = (count), at; at = ((found) + above) / 2, (found) < above;)                 \
        if (condition)                                                                             \
            (found) = at + 1;                                                                      \
        else                                                                                       \
            above = at

size_t vp_journal_chunk_at(const vp_journal *journal, vp_point point)
{
    size_t begun = 0;
    COUNT_WHILE(begun, journal->count,
                journal->chunks[at]->first_step <= point.step &&
                    journal->chunks[at]->board.chip.now <= point.time);
    return begun ? begun - 1 : 0;
}

const vp_record *vp_journal_record_after(const vp_journal *journal, uint64_t step,
                                         const vp_chunk **chunk)
{
    const vp_chunk *in = *chunk =
        journal->chunks[vp_journal_chunk_at(journal, (vp_point){step, VP_NEVER})];
    if (step < in->first_step || step >= in->end_step)
        return NULL;
    size_t begun = 0;
    COUNT_WHILE(begun, in->count, in->first_step + in->records[at].step <= step);
    return &in->records[begun - 1];
}

vp_point vp_journal_at_time(const vp_journal *journal, vp_time time)
{
    time = VP_MAX(VP_MIN(time, journal->end_time), journal->chunks[0]->board.chip.now);
    const vp_chunk *chunk =
        journal->chunks[vp_journal_chunk_at(journal, (vp_point){UINT64_MAX, time})];
    size_t done = 0;
    COUNT_WHILE(done, chunk->count, chunk->records[at].end <= time);
    if (done == chunk->count)
        return (vp_point){chunk->end_step, time};
    const vp_record *record = &chunk->records[done];
    vp_event event = vp_chunk_event(chunk, record);
    size_t arrived = 0;
    size_t parts = vp_record_is_divisible(record) ? record->count : 0;
    COUNT_WHILE(arrived, parts, vp_event_time_of(&event, at + 1) <= time);
    return (vp_point){chunk->first_step + record->step + arrived, time};
}

vp_point vp_journal_at_step(const vp_journal *journal, uint64_t step)
{
    const vp_chunk *chunk = journal->chunks[0];
    step = VP_MIN(step, vp_journal_open_chunk(journal)->end_step);
    if (step <= chunk->first_step)
        return vp_chunk_start(chunk);
    const vp_record *record = vp_journal_record_after(journal, step - 1, &chunk);
    vp_event event = vp_chunk_event(chunk, record);
    return (vp_point){step, vp_record_is_divisible(record)
                                ? vp_event_time_of(&event, step - chunk->first_step - record->step)
                                : record->end};
}

size_t vp_journal_frames_by(const vp_journal *journal, uint64_t step)
{
    size_t finished = 0;
    COUNT_WHILE(finished, journal->frame_count, journal->frames[at].step <= step);
    return finished;
}

vp_time vp_journal_busy_by(const vp_journal *journal, vp_point point)
{
    const vp_chunk *chunk = journal->chunks[vp_journal_chunk_at(journal, point)];
    vp_time busy = chunk->busy_before;
    for (size_t i = 0; i < chunk->count && chunk->records[i].time < point.time; i++)
        if (chunk->records[i].kind <= VP_EVENT_DATA_READ)
            busy += VP_MIN(chunk->records[i].end, point.time) - chunk->records[i].time;
    return busy;
}
