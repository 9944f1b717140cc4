/* Finds places in a journal, by step and by time. The journal must have a chunk. */
#ifndef VP_JOURNAL_SEARCH_H
#define VP_JOURNAL_SEARCH_H

#include "inspect/journal.h"

/* The last chunk that starts no later than the point, or the first. */
size_t vp_journal_chunk_at(const vp_journal *journal, vp_point point);

/* The record that is taken next after `step` steps, with its chunk; NULL outside the journal. */
const vp_record *vp_journal_record_after(const vp_journal *journal, uint64_t step,
                                         const vp_chunk **chunk);

vp_point vp_journal_at_time(const vp_journal *journal, vp_time time);
vp_point vp_journal_at_step(const vp_journal *journal, uint64_t step);

/* How many of the frames that are kept were finished within so many steps. */
size_t vp_journal_frames_by(const vp_journal *journal, uint64_t step);

/* The time that transfers have taken up to a point. */
vp_time vp_journal_busy_by(const vp_journal *journal, vp_point point);

#endif
