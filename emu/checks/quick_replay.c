#include "checks/quick_replay.h"

#include "base/memory.h"
#include "base/units.h"
#include "controllers/timing.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define PAUSE (5 * VP_MS)

/* What each piece of a replay costs, roughly. Counted rather than timed, so results repeat. */
enum {
    REPLAY_WORK = 600,
    STEP_WORK = 45,
    SPAN_WORK = 25,
    LINE_WORK = 250,
    PIXEL_WORK = 5,
    SAMPLE_LINES = 3
};

static vp_location location_of(const vp_quick_replay *replay, const vp_moment *moment, size_t at)
{
    return (vp_location){vp_event_time_of(moment->event, at), moment->event->origin, at,
                         replay->position + at};
}

static vp_step *add_step(vp_quick_replay *replay, const vp_moment *moment)
{
    replay->steps = vp_grow(replay->steps, &replay->capacity, replay->count + 1, sizeof(vp_step));
    replay->steps[replay->count] = (vp_step){.time = moment->board->chip.now,
                                             .location = location_of(replay, moment, moment->at)};
    return &replay->steps[replay->count++];
}

static void on_event(void *context, const vp_moment *moment)
{
    vp_quick_replay *replay = context;
    if (!vp_is_reset(moment->event))
        return;
    add_step(replay, moment)->kind = VP_STEP_RESET;
    replay->start = replay->count;
}

static void on_command(void *context, const vp_moment *moment, const vp_call *call)
{
    vp_quick_replay *replay = context;
    vp_step *step = add_step(replay, moment);
    step->call = *call;
    vp_locate_bytes(&replay->command, location_of(replay, moment, 0), moment->event, call->count,
                    moment->at + !call->cut_short);
    memcpy(step->of, replay->command.of, sizeof step->of);
    replay->command.count = 0;
    replay->is_timed |=
        call->command && (vp_command_field_of(call->command, VP_REG_FADE_MODE) ||
                          (call->command->topic == VP_TOPIC_SCROLL && call->count > 3));
}

static void on_control(void *context, const vp_moment *moment)
{
    vp_quick_replay *replay = context;
    vp_locate_bytes(&replay->command, location_of(replay, moment, 0), moment->event,
                    moment->board->chip.pending_count, moment->at);
}

static void after_event(void *context, const vp_moment *moment, const vp_answer *answer)
{
    on_control(context, moment);
    ((vp_quick_replay *)context)->position += vp_positions_of(moment->event);
}

/* Data after a pause is a step of its own, because it may be a new frame. */
static void on_data(void *context, const vp_moment *moment, const vp_span *span)
{
    vp_quick_replay *replay = context;
    vp_location here = location_of(replay, moment, moment->at);
    const vp_data_run *run = replay->run_count ? &replay->runs[replay->run_count - 1] : NULL;
    if (!run || !moment->at ||
        run->location.position + replay->byte_count - run->offset != here.position) {
        replay->runs =
            vp_grow(replay->runs, &replay->run_capacity, replay->run_count + 1, sizeof *run);
        replay->runs[replay->run_count++] = (vp_data_run){here, replay->byte_count};
    }
    bool joins = replay->count && replay->steps[replay->count - 1].kind == VP_STEP_DATA &&
                 !moment->board->chip.scroll.running &&
                 moment->event->time - replay->last_data < PAUSE;
    vp_step *step = joins ? &replay->steps[replay->count - 1] : add_step(replay, moment);
    step->kind = VP_STEP_DATA;
    step->offset = replay->byte_count - step->count;
    step->count += span->count;
    replay->bytes =
        vp_grow(replay->bytes, &replay->byte_capacity, replay->byte_count + span->count, 1);
    memcpy(replay->bytes + replay->byte_count, moment->event->bytes + moment->at, span->count);
    replay->byte_count += span->count;
    replay->last_data = moment->event->end;
}

vp_location vp_data_location(const vp_quick_replay *replay, size_t offset)
{
    const vp_data_run *run = replay->runs + replay->run_count - 1;
    while (run->offset > offset)
        run--;
    vp_location location = run->location;
    location.offset += offset - run->offset;
    location.position += offset - run->offset;
    return location;
}

size_t vp_data_step(const vp_quick_replay *replay, size_t offset)
{
    size_t step = replay->count - 1;
    while (replay->steps[step].kind != VP_STEP_DATA || replay->steps[step].offset > offset)
        step--;
    return step;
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
    replay->opening = vp_call_opening_ram(vp_panel_controller(panel));
    vp_board *board = vp_reserve(sizeof *board);
    vp_board_copy(board, history->start);
    vp_play(history, NULL, 0, board,
            (vp_watcher){replay, on_event, on_control, on_command, on_data, after_event});
    replay->ends_lit = vp_shows_ram(&board->chip);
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
    free(replay->runs);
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
    replay->chip.pending_count = call->cut_short ? 0 : replay->chip.pending_count;
}

static void write_data(vp_quick_replay *replay, const uint8_t *bytes, size_t count,
                       uint32_t *writers)
{
    for (size_t done = 0; done < count;) {
        vp_span span = vp_ram_next_span(&replay->chip, count - done);
        for (size_t i = 0; writers && !span.lost && !span.refused && i < span.count; i++)
            writers[vp_span_cell(&replay->chip, &span, i)] =
                (uint32_t)((size_t)(bytes - replay->bytes) + done + i + 1);
        vp_ram_store(&replay->chip, &span, bytes + done);
        done += span.count;
        replay->work += SPAN_WORK + span.count / 2;
    }
}

void vp_quick_replay_step(vp_quick_replay *replay, size_t at, uint32_t *writers)
{
    const vp_step *step = &replay->steps[at];
    if (replay->is_timed)
        vp_chip_advance(&replay->chip, step->time);
    if (step->kind == VP_STEP_COMMAND)
        send(replay, &step->call);
    else if (step->kind == VP_STEP_DATA)
        write_data(replay, replay->bytes + step->offset, step->count, writers);
    else
        vp_chip_reset(&replay->chip);
}

void vp_quick_replay_seek(vp_quick_replay *replay, size_t step)
{
    rewind_chip(replay);
    for (size_t at = 0; at < step; at++)
        vp_quick_replay_step(replay, at, NULL);
    replay->work += STEP_WORK * step;
}

/* Returns true if the change has taken the place of the step. */
static bool make_change(vp_quick_replay *replay, const vp_change *change, size_t at)
{
    if (replay->is_timed && at < replay->count)
        vp_chip_advance(&replay->chip, replay->steps[at].time);
    if (change->how != VP_SPLICE) {
        send(replay, &change->call);
        if (change->how == VP_INSERT && at < replay->count &&
            replay->steps[at].kind == VP_STEP_DATA)
            send(replay, &replay->opening);
        return change->how != VP_INSERT;
    }
    const vp_step *step = &replay->steps[at];
    size_t rest = change->offset + change->removed;
    write_data(replay, replay->bytes + step->offset, change->offset - step->offset, NULL);
    write_data(replay, change->call.bytes, change->call.count, NULL);
    write_data(replay, replay->bytes + rest, step->offset + step->count - rest, NULL);
    return true;
}

void vp_quick_replay_run(vp_quick_replay *replay, const vp_change *changes, int count)
{
    rewind_chip(replay);
    for (size_t at = 0; at <= replay->count; at++) {
        bool is_replaced = at == replay->count;
        for (int pass = 0; pass < 2; pass++) /* additions first */
            for (const vp_change *change = changes; change < changes + count; change++)
                if ((change->how == VP_INSERT ? !pass : pass && !is_replaced) &&
                    vp_change_covers(replay, change, at))
                    is_replaced |= make_change(replay, change, at);
        if (!is_replaced)
            vp_quick_replay_step(replay, at, NULL);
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
    /* Switching the glass off gives a blank picture too, but it repairs nothing. */
    if (replay->ends_lit && !vp_shows_ram(&replay->chip))
        return false;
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
