/* Moves the cursor through the journal, and reports the state there. */
#include "inspect/inspector.h"

#include "base/memory.h"
#include "controllers/timing.h"

#include <string.h>

vp_point vp_inspect_at_time(vp_inspector *inspector, vp_time time)
{
    return vp_inspector_catch_up(inspector) ? vp_journal_at_time(&inspector->journal, time)
                                            : vp_player_point(&inspector->cursor);
}

vp_point vp_inspect_at_step(vp_inspector *inspector, uint64_t step)
{
    return vp_inspector_catch_up(inspector) ? vp_journal_at_step(&inspector->journal, step)
                                            : vp_player_point(&inspector->cursor);
}

void vp_inspect_seek(vp_inspector *inspector, vp_point point)
{
    if (!vp_inspector_catch_up(inspector))
        return;
    /* The step decides, and the time may only lie between it and the next. */
    vp_point at = vp_journal_at_step(&inspector->journal, point.step);
    if (vp_journal_at_time(&inspector->journal, point.time).step == at.step)
        at.time = VP_MAX(at.time, VP_MIN(point.time, inspector->journal.end_time));
    vp_player_seek(&inspector->cursor, at);
}

/* Whether a transfer, or another event that the host made, ends with this step. */
static bool ends_a_transfer(const vp_journal *journal, uint64_t step)
{
    const vp_chunk *chunk;
    const vp_record *last = vp_journal_record_after(journal, step - 1, &chunk);
    const vp_record *next = vp_journal_record_after(journal, step, &chunk);
    return !last || !next ||
           (!next->continues && !(last->kind == VP_EVENT_PIN && last->detail >= VP_PIN_FR));
}

static uint64_t next_transfer(const vp_journal *journal, uint64_t step, bool forwards)
{
    do {
        const vp_chunk *chunk;
        const vp_record *record = vp_journal_record_after(journal, step - !forwards, &chunk);
        if (!record)
            break;
        step = chunk->first_step + record->step + (forwards ? vp_record_steps(record) : 0);
    } while (!ends_a_transfer(journal, step));
    return step;
}

static vp_point next_frame(const vp_journal *journal, uint64_t step, bool forwards)
{
    size_t before = vp_journal_frames_by(journal, step - (step && !forwards));
    if (forwards)
        return before < journal->frame_count ? journal->frames[before]
                                             : vp_journal_at_time(journal, VP_NEVER);
    return before ? journal->frames[before - 1] : vp_journal_at_step(journal, 0);
}

void vp_inspect_move(vp_inspector *inspector, vp_stride stride, bool forwards)
{
    if (!vp_inspector_catch_up(inspector))
        return;
    const vp_journal *journal = &inspector->journal;
    uint64_t step = inspector->cursor.step;
    if (stride == VP_BY_FRAME)
        vp_inspect_seek(inspector, next_frame(journal, step, forwards));
    else if (stride == VP_BY_TRANSFER)
        vp_inspect_seek(inspector, (vp_point){next_transfer(journal, step, forwards)});
    else
        vp_inspect_seek(inspector, (vp_point){forwards ? step + 1 : step - (step > 0)});
}

static const char *darkness_of(const vp_board *board)
{
    static const char *const reasons[] = {
        [VP_DARK_OFF] = "The display is switched off",
        [VP_DARK_NO_SUPPLY] = "The display is on, but its supply is off",
        [VP_DARK_NO_OSCILLATOR] = "The display is on, but its oscillator has not been started",
        [VP_DARK_POWER_SAVE] = "The chip is in power save mode",
        [VP_DARK_FADED] = "The picture has faded out"};
    return board->in_reset ? "RES holds the chip in reset"
                           : reasons[vp_chip_darkness(&board->chip)];
}

static void measure_rates(const vp_journal *journal, vp_state *state)
{
    vp_point now = state->point, then = vp_journal_at_time(journal, now.time - VP_SECOND);
    size_t last = vp_journal_frames_by(journal, now.step);
    size_t first = vp_journal_frames_by(journal, then.step);
    state->frame = journal->frames_forgotten + last;
    if (now.time <= then.time)
        return;
    state->bus_load =
        (double)(vp_journal_busy_by(journal, now) - vp_journal_busy_by(journal, then)) /
        (double)(now.time - then.time);
    vp_time taken = last > first ? journal->frames[last - 1].time - journal->frames[first].time : 0;
    /* While frames keep coming, their spacing gives a steadier rate than their count. */
    bool keep_coming = 2 * taken > now.time - then.time;
    state->frames_per_second = keep_coming ? (double)(last - first - 1) * VP_SECOND / (double)taken
                                           : (double)(last - first);
}

void vp_inspect_state(vp_inspector *inspector, vp_state *state)
{
    const vp_panel *panel = &inspector->module->panel;
    const vp_chip *chip = vp_inspector_chip(inspector);
    *state = (vp_state){.point = vp_player_point(&inspector->cursor),
                        .darkness = darkness_of(&inspector->cursor.board),
                        .moves_by_itself = vp_chip_next_animation(chip) != VP_NEVER,
                        .has_greys = chip->controller->format->depth > 1};
    if (chip->reg[VP_REG_ON])
        state->scans_per_second = VP_SECOND / (double)vp_chip_frame_period(chip);
    if (inspector->journal.count)
        measure_rates(&inspector->journal, state);
    float tones[VP_LEVELS];
    vp_chip_tones(chip, tones);
    for (int level = 0; level < VP_LEVELS; level++)
        state->tones[level] =
            vp_colour_number(vp_glass_colour(panel, 0, vp_glass_brightness(panel, tones[level])));
}

static uint8_t traffic_between(const vp_journal *journal, vp_point from, vp_time to)
{
    uint8_t kinds = 0;
    const vp_chunk *chunk;
    const vp_record *record;
    for (uint64_t step = from.step;
         (record = vp_journal_record_after(journal, step, &chunk)) && record->time < to;
         step = chunk->first_step + record->step + vp_record_steps(record)) {
        bool to_display =
            record->kind < VP_EVENT_I2C_WRITE || (record->kind == VP_EVENT_I2C_WRITE &&
                                                  vp_board_may_own(&chunk->board, record->address));
        if (record->kind != VP_EVENT_PIN || record->detail != VP_PIN_FR)
            kinds |= record->is_data ? VP_SLOT_DATA : to_display ? VP_SLOT_COMMAND : VP_SLOT_OTHER;
    }
    return kinds;
}

void vp_inspect_slots(vp_inspector *inspector, vp_time from, vp_time to, uint8_t *slots, int count)
{
    const vp_journal *journal = &inspector->journal;
    vp_player *player = &inspector->scratch_player;
    const vp_chip *chip = &player->board.chip;
    memset(slots, 0, (size_t)count);
    if (!vp_inspector_catch_up(inspector))
        return;
    vp_player_start(player, journal, &inspector->overrides);
    vp_player_seek(player, vp_journal_at_time(journal, from));
    for (int i = 0; i < count; i++) {
        vp_point begin = vp_player_point(player);
        vp_point end = vp_journal_at_time(
            journal, from + (vp_time)((double)(to - from) * (double)(i + 1) / count));
        if (end.time <= begin.time)
            continue;
        vp_player_run(player, end);
        slots[i] = traffic_between(journal, begin, end.time);
        if (vp_journal_frames_by(journal, end.step) > vp_journal_frames_by(journal, begin.step))
            slots[i] |= VP_SLOT_FRAME;
        if (chip->reg[VP_REG_ON] && chip->frame_start > begin.time)
            slots[i] |= VP_SLOT_SCAN;
        if (vp_chip_fr(chip))
            slots[i] |= VP_SLOT_FR;
    }
}
