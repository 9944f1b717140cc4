/* Records the traffic for the judge. Of long traffic it keeps the start, where the init is, and the
 * end, where the final picture is. So memory and the judge's time are bounded. */
#include "checks/checks.h"

#include "checks/weighing.h"

#include <stdlib.h>
#include <string.h>

enum { SEGMENT_BYTES = 1 << 20, FREE_BUDGET = 12000 };
#define PREVIEW_INTERVAL (250 * VP_MS)

/* A stretch of traffic, and the state before it. */
typedef struct {
    vp_board *board;
    vp_runner *runner;
    uint64_t position;
    vp_tape tape;
} segment;

struct vp_checks {
    const vp_panel *panel;
    bool after_init;
    vp_findings *findings;
    vp_runner *runner;

    vp_other_panels others;
    vp_rerun run; /* what the run itself has found; its proposals stop at the gap */

    segment segments[3]; /* the first, and the last two */
    int last;            /* the one that is being recorded */
    bool has_gap;        /* after the first */
    vp_time first_end;
    uint64_t position, dropped_cost;

    vp_verdicts verdicts;
    bool judged_cut_short;
    vp_time judged_time;

    uint64_t judged_suspicions, judged_position; /* what the verdicts were made for */
};

static void start_segment(vp_checks *checks, const vp_board *board)
{
    segment *next = &checks->segments[checks->last];
    if (!next->board)
        next->board = vp_reserve(sizeof(vp_board));
    vp_board_copy(next->board, board);
    vp_runner_free(next->runner);
    next->runner = vp_runner_copy(checks->runner, NULL, NULL);
    next->position = checks->position;
    next->tape.count = next->tape.byte_count = 0;
}

static void on_event(void *context, const vp_moment *moment)
{
    vp_checks *checks = context;
    segment *segments = checks->segments;
    size_t positions = vp_positions_of(moment->event);
    if (positions && vp_tape_memory(&segments[checks->last].tape) >= SEGMENT_BYTES) {
        if (checks->last == 2) {
            segment oldest = segments[1];
            checks->dropped_cost += vp_rerun_cost(&(vp_history){.tape = &oldest.tape});
            vp_runner_set_proposals(checks->runner, NULL);
            checks->has_gap = true;
            segments[1] = segments[2];
            segments[2] = oldest;
        }
        checks->first_end = checks->last ? checks->first_end : moment->board->chip.now;
        checks->last = VP_MIN(checks->last + 1, 2);
        start_segment(checks, moment->board);
    }
    if (positions)
        vp_tape_add(&segments[checks->last].tape, moment->event);
    checks->position += positions;
}

vp_checks *vp_checks_new(const vp_panel *panel, const vp_board *board, bool after_init,
                         vp_findings *findings)
{
    vp_checks *checks = vp_alloc(sizeof *checks);
    checks->panel = panel;
    checks->after_init = after_init;
    checks->findings = findings;
    checks->runner = vp_runner_new(panel, after_init, findings);
    checks->run.suspicions = findings;
    vp_runner_set_proposals(checks->runner, &checks->run.proposals);
    start_segment(checks, board);
    return checks;
}

void vp_checks_set_other_panels(vp_checks *checks, vp_other_panels others)
{
    checks->others = others;
}

vp_watcher vp_checks_watcher(vp_checks *checks)
{
    return vp_runner_watcher(checks->runner);
}

vp_watcher vp_checks_recorder(vp_checks *checks)
{
    return (vp_watcher){checks, on_event};
}

void vp_checks_frame(vp_checks *checks, const vp_board *board)
{
    vp_runner_count_frame(checks->runner);
}

/* The segments from `first` to `last`. */
static vp_recording recording_of(const vp_checks *checks, int first, int last,
                                 const vp_board *board, bool cut_short)
{
    const segment *start = &checks->segments[first];
    bool reaches_end = last == checks->last;
    vp_history history = {start->board, &start->tape,
                          reaches_end ? board->chip.now : checks->first_end, start->position, true};
    for (int i = 1; i <= last - first; i++)
        history.more[i - 1] = &start[i].tape;
    return (vp_recording){history, start->runner, checks->findings->disabled,
                          cut_short || !reaches_end};
}

/* `unchanged` is the run itself, if it has kept its proposals, and otherwise NULL. */
static void judge(vp_checks *checks, const vp_rerun *unchanged, const vp_board *board,
                  bool cut_short)
{
    checks->verdicts.count = 0;
    checks->verdicts.finds_unknown_controller = false;
    checks->judged_cut_short = cut_short;
    for (int part = 0; part <= checks->has_gap; part++) {
        vp_recording recording = recording_of(
            checks, part, checks->has_gap && !part ? 0 : checks->last, board, cut_short);
        vp_rerun *again = unchanged ? NULL : vp_rerun_new(&recording, NULL, 0);
        /* A replay costs about half as much as reading the traffic and running it. */
        uint64_t budget =
            FREE_BUDGET + vp_rerun_cost(&recording.history) + checks->dropped_cost / 2;
        vp_judge(&recording, again ? again : unchanged, !checks->has_gap, budget,
                 &checks->verdicts);
        if (again)
            vp_rerun_free(again);
    }
}

static bool has_error(const vp_findings *findings)
{
    return findings->count && findings->items[0].finding.severity == VP_ERROR;
}

static void try_other_panels(const vp_checks *checks, const vp_board *board, bool cut_short,
                             vp_findings *findings)
{
    if (!checks->others.get || !has_error(findings))
        return;
    vp_recording recording = recording_of(checks, 0, 0, board, cut_short);
    vp_rerun *guessed = vp_rerun_new(&recording, NULL, 0);
    vp_board *start = vp_reserve(sizeof *start);
    vp_panel panel;
    for (int i = 0;
         has_error(findings) &&
         checks->others.get(checks->others.context, i, recording.history.tape, &panel, start);
         i++) {
        vp_runner *runner = vp_runner_new(&panel, checks->after_init, NULL);
        recording.history.start = start;
        recording.runner = runner;
        vp_rerun *other = vp_rerun_new(&recording, NULL, 0);
        vp_doubt_panel(findings, guessed->suspicions, checks->panel->name.text, other->suspicions,
                       panel.name.text);
        vp_rerun_free(other);
        vp_runner_free(runner);
    }
    free(start);
    vp_rerun_free(guessed);
    vp_doubt_glass(findings, checks->panel->name.text);
}

void vp_checks_finish(vp_checks *checks, const vp_board *board, bool cut_short)
{
    vp_runner_finish(checks->runner, board, cut_short, &checks->run.glass);
    vp_findings_sort_by_kind(checks->findings);
    checks->verdicts.count = 0;
    if (vp_needs_judge(checks->findings))
        judge(checks, checks->has_gap ? NULL : &checks->run, board, cut_short);
    vp_apply_verdicts(&checks->verdicts, checks->findings);
    try_other_panels(checks, board, cut_short, checks->findings);
}

static uint64_t hash_of(const vp_findings *suspicions)
{
    uint64_t hash = 0;
    for (const vp_finding_entry *entry = suspicions->items;
         entry < suspicions->items + suspicions->count; entry++)
        hash = (hash * 61 + entry->key.kind + 1) * 1021 + (uint64_t)entry->key.number * 3 +
               entry->finding.severity;
    return hash;
}

void vp_checks_preview(vp_checks *checks, const vp_board *board, vp_findings *findings)
{
    vp_findings_copy(findings, checks->findings);
    vp_runner *runner = vp_runner_copy(checks->runner, findings, NULL);
    vp_runner_finish(runner, board, true, NULL);
    vp_runner_free(runner);
    /* Suspicions come and go within a frame, and long traffic is too dear to replay for each. */
    bool is_due = !checks->last || board->chip.now >= checks->judged_time + PREVIEW_INTERVAL;
    bool is_new = (is_due && hash_of(findings) != checks->judged_suspicions) ||
                  checks->position > checks->judged_position + checks->judged_position / 2;

    if (is_new && vp_needs_judge(findings)) {
        judge(checks, NULL, board, true);
        checks->judged_suspicions = hash_of(findings);
        checks->judged_position = checks->position;
        checks->judged_time = board->chip.now;
    }
    vp_apply_verdicts(&checks->verdicts, findings);
}

bool vp_checks_history_at(const vp_checks *checks, uint64_t position, vp_history *history)
{
    const segment *part = &checks->segments[checks->last];
    while (part->position > position)
        part--;
    *history = (vp_history){part->board, &part->tape, .first_position = part->position};
    return position < checks->position;
}

static bool has_key(const vp_finding_key *keys, int count, vp_finding_key key)
{
    while (count && (keys[count - 1].kind != key.kind || keys[count - 1].number != key.number))
        count--;
    return count > 0;
}

void vp_checks_try_fixes(const vp_checks *checks, const vp_board *board, const vp_finding_key *keys,
                         int count, vp_glass *glass)
{
    vp_recording recording = recording_of(checks, 0, checks->has_gap ? 0 : checks->last, board,
                                          checks->judged_cut_short);
    vp_rerun *first = vp_rerun_new(&recording, NULL, 0), *current = first;
    vp_edits *stages = vp_alloc((size_t)count * sizeof *stages);
    int used = 0;
    for (int i = 0; i < first->suspicions->count && used < count; i++) { /* causes first */
        vp_finding_key key = first->suspicions->items[i].key;
        if (!has_key(keys, count, key))
            continue;
        vp_rerun_edits(current, key, 0, &stages[used++]);
        if (current != first)
            vp_rerun_free(current);
        current = vp_rerun_new(&recording, stages, used);
    }
    *glass = current->glass;
    if (current != first)
        vp_rerun_free(current);
    vp_rerun_free(first);
    while (used)
        free(stages[--used].items);
    free(stages);
}

void vp_checks_free(vp_checks *checks)
{
    if (!checks)
        return;
    for (segment *part = checks->segments; part <= checks->segments + checks->last; part++) {
        free(part->board);
        vp_runner_free(part->runner);
        vp_tape_free(&part->tape);
    }
    vp_runner_free(checks->runner);
    free(checks->run.proposals.items);
    free(checks->run.proposals.calls);
    free(checks);
}
