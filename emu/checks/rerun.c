#include "checks/rerun.h"

#include <stdlib.h>

vp_rerun *vp_rerun_new(const vp_recording *recording, const vp_edits *stages, int stage_count)
{
    vp_rerun *rerun = vp_reserve(sizeof *rerun);
    rerun->proposals = (vp_proposals){0};
    rerun->suspicions = vp_findings_new(recording->disabled);
    vp_board *board = vp_reserve(sizeof *board);
    vp_runner *runner = vp_runner_copy(recording->runner, rerun->suspicions, &rerun->proposals);
    vp_board_copy(board, recording->history.start);
    vp_play(&recording->history, stages, stage_count, board, vp_runner_watcher(runner));
    vp_runner_finish(runner, board, recording->cut_short, &rerun->glass);
    vp_findings_sort_by_kind(rerun->suspicions);
    vp_runner_free(runner);
    free(board);
    return rerun;
}

void vp_rerun_edits(const vp_rerun *rerun, vp_finding_key key, uint64_t first_position,
                    vp_edits *edits)
{
    for (size_t i = 0; i < rerun->proposals.count; i++) {
        const struct vp_proposal *proposal = &rerun->proposals.items[i];
        if (proposal->key.kind == key.kind && proposal->key.number == key.number &&
            proposal->edit.location.position >= first_position)
            vp_edits_add(edits, proposal->edit);
    }
    vp_edits_sort(edits);
}

uint64_t vp_rerun_cost(const vp_history *history)
{
    enum { FIXED_COST = 500, BYTES_PER_EVENT = 100 };
    const vp_tape *tapes[] = {history->tape, history->more[0], history->more[1]};
    uint64_t cost = FIXED_COST;
    for (size_t i = 0; i < VP_COUNT(tapes) && tapes[i]; i++)
        cost += tapes[i]->count + tapes[i]->byte_count / BYTES_PER_EVENT;
    return cost;
}

void vp_rerun_free(vp_rerun *rerun)
{
    free(rerun->suspicions);
    free(rerun->proposals.items);
    free(rerun->proposals.calls);
    free(rerun);
}
