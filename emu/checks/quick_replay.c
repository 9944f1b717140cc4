#include "checks/quick_replay.h"

#include "base/memory.h"
#include "controllers/timing.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

/* What each piece of a replay costs, roughly. Counted rather than timed, so results repeat. */
enum {
    REPLAY_WORK = 600,
    STEP_WORK = 45,
    SPAN_WORK = 25,
    LINE_WORK = 250,
    PIXEL_WORK = 5,
    SAMPLE_LINES = 3
};

static vp_step *add_step(vp_quick_replay *replay, const vp_moment *moment)
{
    replay->steps = vp_grow(replay->steps, &replay->capacity, replay->count + 1, sizeof(vp_step));
    replay->steps[replay->count] =
        (vp_step){.time = moment->board->chip.now, .origin = moment->event->origin};
    return &replay->steps[replay->count++];
}

static void on_event(void *context, const vp_moment *moment)
{
    vp_quick_replay *replay = context;
    const vp_event *event = moment->event;
    if (event->kind != VP_EVENT_RESET &&
        !(event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES && !event->level))
        return;
    add_step(replay, moment)->kind = VP_STEP_RESET;
    replay->start = replay->count;
}

static void on_command(void *context, const vp_moment *moment, const vp_call *call)
{
    vp_quick_replay *replay = context;
    vp_step *step = add_step(replay, moment);
    step->call = *call;
    step->origin = moment->board->command_origin;
    replay->is_timed |=
        call->command && (vp_command_field_of(call->command, VP_REG_FADE_MODE) ||
                          (call->command->topic == VP_TOPIC_SCROLL && call->count > 3));
}

static void on_data(void *context, const vp_moment *moment, const vp_span *span)
{
    vp_quick_replay *replay = context;
    bool joins = replay->count && replay->steps[replay->count - 1].kind == VP_STEP_DATA &&
                 !moment->board->chip.scroll.running;
    vp_step *step = joins ? &replay->steps[replay->count - 1] : add_step(replay, moment);
    step->kind = VP_STEP_DATA;
    step->offset = replay->byte_count - step->count;
    step->count += span->count;
    replay->bytes =
        vp_grow(replay->bytes, &replay->byte_capacity, replay->byte_count + span->count, 1);
    memcpy(replay->bytes + replay->byte_count, moment->event->bytes + moment->at, span->count);
    replay->byte_count += span->count;
}

static size_t pixel_at(const vp_panel *panel, int line, int along)
{
    return (size_t)(panel->portrait ? along * panel->width + line : line * panel->width + along);
}

static void order_lines(vp_quick_replay *replay)
{
    const vp_panel *panel = replay->panel;
    int edges[VP_MAX_COMS] = {0};
    for (int line = 0; line < panel->com.count; line++) {
        for (int along = 1; along < panel->seg.count; along++) {
            size_t at = pixel_at(panel, line, along);
            edges[line] += replay->expected->counts[at] &&
                           replay->expected->picture.level[at] !=
                               replay->expected->picture.level[pixel_at(panel, line, along - 1)];
        }
        int place = line;
        for (; place && edges[replay->lines[place - 1]] < edges[line]; place--)
            replay->lines[place] = replay->lines[place - 1];
        replay->lines[place] = line;
    }
}

void vp_quick_replay_start(vp_quick_replay *replay, const vp_history *history,
                           const vp_panel *panel, const vp_expected *expected)
{
    *replay = (vp_quick_replay){history, panel, expected, .chip = history->start->chip};
    vp_board *board = vp_alloc(sizeof *board);
    *board = *history->start;
    vp_watchers watchers = {{{replay, .before = on_event, .command = on_command, .data = on_data}},
                            1};
    for (size_t i = 0; i < history->tape->count; i++) {
        vp_event event = vp_tape_at(history->tape, i);
        vp_board_take(board, &event, &watchers, &(vp_answer){0});
    }
    free(board);
    for (replay->first_data = replay->start;
         replay->first_data < replay->count &&
         replay->steps[replay->first_data].kind != VP_STEP_DATA;)
        replay->first_data++;
    order_lines(replay);
}

void vp_quick_replay_end(vp_quick_replay *replay)
{
    free(replay->steps);
    free(replay->bytes);
}

bool vp_change_covers(const vp_quick_replay *replay, const vp_change *change, size_t step)
{
    if (change->how != VP_REPLACE_ALL)
        return step == change->step;
    const vp_call *a = &replay->steps[change->step].call, *b = &replay->steps[step].call;
    return step < replay->count && a->command == b->command && a->count == b->count &&
           memcmp(a->bytes, b->bytes, a->count) == 0;
}

static void rewind_chip(vp_quick_replay *replay)
{
    const vp_chip *start = &replay->history->start->chip;
    const vp_controller *controller = vp_controller_of(start);
    memcpy(&replay->chip, start, offsetof(vp_chip, ram));
    memcpy(replay->chip.ram.cells, start->ram.cells,
           (size_t)controller->columns * controller->lines);
    replay->work += REPLAY_WORK;
}

static void send(vp_quick_replay *replay, const vp_call *call)
{
    vp_chip_write_commands(&replay->chip, call->bytes, call->count);
}

static void write_data(vp_quick_replay *replay, const vp_step *step)
{
    for (size_t done = 0; done < step->count;) {
        vp_span span = vp_ram_next_span(&replay->chip, step->count - done);
        vp_ram_store(&replay->chip, &span, replay->bytes + step->offset + done);
        done += span.count;
        replay->work += SPAN_WORK + span.count / 2;
    }
}

void vp_quick_replay_run(vp_quick_replay *replay, const vp_change *changes, int count)
{
    rewind_chip(replay);
    for (size_t at = 0; at <= replay->count; at++) {
        const vp_step *step = at < replay->count ? &replay->steps[at] : NULL;
        const vp_call *call = step ? &step->call : NULL;
        if (replay->is_timed && step)
            vp_chip_advance(&replay->chip, step->time);
        for (const vp_change *change = changes; change < changes + count; change++) {
            if ((!step && change->how != VP_INSERT) || !vp_change_covers(replay, change, at))
                continue;
            if (change->how == VP_INSERT)
                send(replay, &change->call);
            else
                call = &change->call;
        }
        if (step && step->kind == VP_STEP_COMMAND)
            send(replay, call);
        else if (step && step->kind == VP_STEP_DATA)
            write_data(replay, step);
        else if (step)
            vp_chip_reset(&replay->chip);
    }
    vp_chip_advance(&replay->chip, replay->history->end);
    replay->work += STEP_WORK * replay->count;
}

/* The pixels of a line that differ if it shows `row` through (level & keep) ^ flip; counting
 * stops past `most`. */
static int count_in_line(vp_quick_replay *replay, int line, int row, int keep, int flip, int most)
{
    const vp_panel *panel = replay->panel;
    uint8_t levels[VP_MAX_SEGS] = {0}, on_pads[VP_MAX_SEGS];
    const vp_controller *controller = vp_controller_of(&replay->chip);
    int count = 0;
    if (keep)
        vp_ram_row_levels(&replay->chip, replay->chip.ram.cells, row, levels);
    for (int seg = 0; controller->seg_pad && seg < replay->chip.segs; seg++)
        on_pads[controller->seg_pad(&replay->chip, seg)] = levels[seg];
    const uint8_t *shown = controller->seg_pad ? on_pads : levels;
    for (int along = 0; along < panel->seg.count && count <= most; along++)
        count += vp_pixel_differs(replay->expected, pixel_at(panel, line, along),
                                  (shown[panel->seg.pad[along]] & keep) ^ flip);
    replay->work += LINE_WORK * (controller->seg_pad ? 3 : 1);
    return count;
}

static bool line_may_match(vp_quick_replay *replay, int line)
{
    const vp_chip *chip = &replay->chip;
    const vp_controller *controller = vp_controller_of(chip);
    int row = VP_NOT_SCANNED;
    bool dark = vp_chip_darkness(chip) != VP_SHOWING || chip->reg[VP_REG_ALL_OFF];
    for (int step = controller->scan_steps(chip) - 1; !dark && step >= 0 && row == VP_NOT_SCANNED;
         step--) {
        vp_scan_step scanned = controller->scan(chip, step);
        row = scanned.com == replay->panel->com.pad[line] ? scanned.row : row;
        replay->work += 8;
    }
    bool is_driven = row != VP_NOT_SCANNED, all_on = chip->reg[VP_REG_ALL_ON];
    int flip = is_driven && (all_on || chip->reg[VP_REG_INVERSE]) ? VP_FULL : 0,
        most = replay->expected->pixels;
    return count_in_line(replay, line, row, is_driven && !all_on ? VP_FULL : 0, flip, most) <= most;
}

/* The line that has refuted one candidate is the likeliest to refute the next. */
static void promote_a_wrong_line(vp_quick_replay *replay, const vp_picture *picture)
{
    const vp_panel *panel = replay->panel;
    for (int place = 0; place < panel->com.count; place++)
        for (int along = 0, line = replay->lines[place]; along < panel->seg.count; along++) {
            size_t at = pixel_at(panel, line, along);
            if (!vp_pixel_differs(replay->expected, at, picture->level[at]))
                continue;
            memmove(replay->lines + 1, replay->lines, (size_t)place * sizeof *replay->lines);
            replay->lines[0] = line;
            return;
        }
}

bool vp_quick_replay_matches(vp_quick_replay *replay)
{
    vp_picture picture;
    /* Most candidates fail on a line or two, which cost far less than a picture. */
    for (int i = 0; i < VP_MIN(SAMPLE_LINES, replay->panel->com.count); i++)
        if (!line_may_match(replay, replay->lines[i]))
            return false;
    vp_panel_picture(replay->panel, &replay->chip, &picture);
    replay->work += PIXEL_WORK * vp_picture_size(&picture);
    if (vp_matches(replay->expected, &picture))
        return true;
    promote_a_wrong_line(replay, &picture);
    return false;
}

bool vp_quick_replay_has_lines(vp_quick_replay *replay)
{
    int rows = vp_ram_rows(&replay->chip), most = replay->expected->pixels;
    if (vp_controller_of(&replay->chip)->seg_pad &&
        (!replay->chip.reg[VP_REG_PIN_SPLIT] || replay->chip.reg[VP_REG_PIN_SWAP]))
        return true; /* on this chip a setting of the scan orders the columns too */
    for (int i = 0; i < VP_MIN(SAMPLE_LINES, replay->panel->com.count); i++) {
        bool found = false;
        for (int at = 0; at < 2 * rows && !found; at++)
            found = count_in_line(replay, replay->lines[i], at < rows ? at : at - rows, VP_FULL,
                                  at < rows ? 0 : VP_FULL, most) <= most;
        if (!found)
            return false;
    }
    return true;
}
