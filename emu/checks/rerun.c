#include "checks/rerun.h"

#include <stdlib.h>

vp_rerun *vp_rerun_new(const vp_recording *recording, vp_edits *edits)
{
    vp_rerun *rerun = vp_alloc(sizeof *rerun);
    vp_history *history = &rerun->recording.history;
    rerun->recording = *recording;
    rerun->suspicions = vp_findings_new(recording->disabled);
    if (edits) {
        history->start = rerun->start = vp_reserve(sizeof(vp_board));
        history->tape = &rerun->tape;
        vp_apply_edits(&recording->history, edits, rerun->start, &rerun->tape);
    }
    vp_board *board = vp_reserve(sizeof *board);
    vp_runner *runner = vp_runner_copy(recording->runner, rerun->suspicions, &rerun->proposals);
    vp_board_copy(board, history->start);
    vp_play(history, board, vp_runner_watcher(runner));
    vp_runner_finish(runner, board, recording->cut_short, &rerun->glass);
    vp_findings_sort_by_kind(rerun->suspicions);
    vp_runner_free(runner);
    free(board);
    return rerun;
}

void vp_rerun_edits(const vp_rerun *rerun, vp_finding_key key, vp_edits *edits)
{
    for (size_t i = 0; i < rerun->proposals.count; i++) {
        const struct vp_proposal *proposal = &rerun->proposals.items[i];
        if (proposal->key.kind == key.kind && proposal->key.number == key.number &&
            proposal->edit.location.position >= rerun->recording.history.first_position)
            vp_edits_add(edits, proposal->edit);
    }
}

uint64_t vp_rerun_cost(const vp_tape *tape)
{
    enum { FIXED_COST = 500, BYTES_PER_EVENT = 100 };
    return FIXED_COST + tape->count + tape->byte_count / BYTES_PER_EVENT;
}

void vp_rerun_free(vp_rerun *rerun)
{
    free(rerun->suspicions);
    free(rerun->proposals.items);
    free(rerun->proposals.calls);
    free(rerun->start);
    vp_tape_free(&rerun->tape);
    free(rerun);
}
