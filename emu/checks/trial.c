#include "checks/trial.h"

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
    TELLING_LINES = 3
};

static vp_step *add_step(vp_trial *trial, const vp_moment *moment)
{
    trial->steps = vp_grow(trial->steps, &trial->capacity, trial->count + 1, sizeof(vp_step));
    trial->steps[trial->count] =
        (vp_step){.time = moment->board->chip.now, .origin = moment->event->origin};
    return &trial->steps[trial->count++];
}

static void on_event(void *context, const vp_moment *moment)
{
    vp_trial *trial = context;
    const vp_event *event = moment->event;
    if (event->kind != VP_EVENT_RESET &&
        !(event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES && !event->level))
        return;
    add_step(trial, moment)->kind = VP_STEP_RESET;
    trial->start = trial->count;
}

static void on_command(void *context, const vp_moment *moment, const vp_call *call)
{
    vp_trial *trial = context;
    vp_step *step = add_step(trial, moment);
    step->call = *call;
    step->origin = moment->board->command_origin;
    trial->is_timed |=
        call->command && (vp_command_field_of(call->command, VP_REG_FADE_MODE) ||
                          (call->command->topic == VP_TOPIC_SCROLL && call->count > 3));
}

static void on_data(void *context, const vp_moment *moment, const vp_span *span)
{
    vp_trial *trial = context;
    bool joins = trial->count && trial->steps[trial->count - 1].kind == VP_STEP_DATA &&
                 !moment->board->chip.scroll.running;
    vp_step *step = joins ? &trial->steps[trial->count - 1] : add_step(trial, moment);
    step->kind = VP_STEP_DATA;
    step->offset = trial->byte_count - step->count;
    step->count += span->count;
    trial->bytes = vp_grow(trial->bytes, &trial->byte_capacity, trial->byte_count + span->count, 1);
    memcpy(trial->bytes + trial->byte_count, moment->event->bytes + moment->at, span->count);
    trial->byte_count += span->count;
}

static size_t pixel_at(const vp_panel *panel, int line, int along)
{
    return (size_t)(panel->portrait ? along * panel->width + line : line * panel->width + along);
}

static void order_lines(vp_trial *trial)
{
    const vp_panel *panel = trial->panel;
    int edges[VP_MAX_COMS] = {0};
    for (int line = 0; line < panel->com.count; line++) {
        for (int along = 1; along < panel->seg.count; along++) {
            size_t at = pixel_at(panel, line, along);
            edges[line] += trial->expected->counts[at] &&
                           trial->expected->picture.level[at] !=
                               trial->expected->picture.level[pixel_at(panel, line, along - 1)];
        }
        int place = line;
        for (; place && edges[trial->lines[place - 1]] < edges[line]; place--)
            trial->lines[place] = trial->lines[place - 1];
        trial->lines[place] = line;
    }
}

void vp_trial_start(vp_trial *trial, const vp_history *history, const vp_panel *panel,
                    const vp_expected *expected)
{
    *trial = (vp_trial){history, panel, expected, .chip = history->start->chip};
    vp_board *board = vp_alloc(sizeof *board);
    *board = *history->start;
    vp_watchers watchers = {{{trial, .before = on_event, .command = on_command, .data = on_data}},
                            1};
    for (size_t i = 0; i < history->tape->count; i++) {
        vp_event event = vp_tape_at(history->tape, i);
        vp_board_take(board, &event, &watchers, &(vp_answer){0});
    }
    free(board);
    for (trial->first_data = trial->start;
         trial->first_data < trial->count && trial->steps[trial->first_data].kind != VP_STEP_DATA;)
        trial->first_data++;
    order_lines(trial);
}

void vp_trial_end(vp_trial *trial)
{
    free(trial->steps);
    free(trial->bytes);
}

bool vp_change_covers(const vp_trial *trial, const vp_change *change, size_t step)
{
    if (change->how != VP_REPLACE_ALL)
        return step == change->step;
    const vp_call *a = &trial->steps[change->step].call, *b = &trial->steps[step].call;
    return step < trial->count && a->command == b->command && a->count == b->count &&
           memcmp(a->bytes, b->bytes, a->count) == 0;
}

static void rewind_chip(vp_trial *trial)
{
    const vp_chip *start = &trial->history->start->chip;
    const vp_controller *controller = vp_controller_of(start);
    memcpy(&trial->chip, start, offsetof(vp_chip, ram));
    memcpy(trial->chip.ram.cells, start->ram.cells,
           (size_t)controller->columns * controller->lines);
    trial->work += REPLAY_WORK;
}

static void send(vp_trial *trial, const vp_call *call)
{
    vp_chip_write(&trial->chip, VP_COMMAND, call->bytes, call->count);
}

static void write_data(vp_trial *trial, const vp_step *step)
{
    for (size_t done = 0; done < step->count;) {
        vp_span span = vp_ram_next_span(&trial->chip, step->count - done);
        vp_ram_store(&trial->chip, &span, trial->bytes + step->offset + done);
        done += span.count;
        trial->work += SPAN_WORK + span.count / 2;
    }
}

void vp_trial_replay(vp_trial *trial, const vp_change *changes, int count)
{
    rewind_chip(trial);
    for (size_t at = 0; at <= trial->count; at++) {
        const vp_step *step = at < trial->count ? &trial->steps[at] : NULL;
        const vp_call *call = step ? &step->call : NULL;
        if (trial->is_timed && step)
            vp_chip_advance(&trial->chip, step->time);
        for (const vp_change *change = changes; change < changes + count; change++) {
            if ((!step && change->how != VP_INSERT) || !vp_change_covers(trial, change, at))
                continue;
            if (change->how == VP_INSERT)
                send(trial, &change->call);
            else
                call = &change->call;
        }
        if (step && step->kind == VP_STEP_COMMAND)
            send(trial, call);
        else if (step && step->kind == VP_STEP_DATA)
            write_data(trial, step);
        else if (step)
            vp_chip_reset(&trial->chip);
    }
    vp_chip_advance(&trial->chip, trial->history->end);
    trial->work += STEP_WORK * trial->count;
}

/* The pixels of a line that differ if it shows `row` through (level & keep) ^ flip; counting
 * stops past `most`. */
static int count_in_line(vp_trial *trial, int line, int row, int keep, int flip, int most)
{
    const vp_panel *panel = trial->panel;
    uint8_t levels[VP_MAX_SEGS] = {0}, on_pads[VP_MAX_SEGS];
    const vp_controller *controller = vp_controller_of(&trial->chip);
    int count = 0;
    if (keep)
        vp_ram_row_levels(&trial->chip, trial->chip.ram.cells, row, levels);
    for (int seg = 0; controller->seg_pad && seg < trial->chip.segs; seg++)
        on_pads[controller->seg_pad(&trial->chip, seg)] = levels[seg];
    const uint8_t *shown = controller->seg_pad ? on_pads : levels;
    for (int along = 0; along < panel->seg.count && count <= most; along++)
        count += vp_pixel_differs(trial->expected, pixel_at(panel, line, along),
                                  (shown[panel->seg.pad[along]] & keep) ^ flip);
    trial->work += LINE_WORK * (controller->seg_pad ? 3 : 1);
    return count;
}

static bool line_may_match(vp_trial *trial, int line)
{
    const vp_chip *chip = &trial->chip;
    const vp_controller *controller = vp_controller_of(chip);
    int row = VP_NOT_SCANNED;
    bool dark = vp_chip_darkness(chip) != VP_SHOWING || chip->reg[VP_REG_ALL_OFF];
    for (int step = controller->scan_steps(chip) - 1; !dark && step >= 0 && row == VP_NOT_SCANNED;
         step--) {
        vp_scan_step scanned = controller->scan(chip, step);
        row = scanned.com == trial->panel->com.pad[line] ? scanned.row : row;
        trial->work += 8;
    }
    bool is_driven = row != VP_NOT_SCANNED, all_on = chip->reg[VP_REG_ALL_ON];
    int flip = is_driven && (all_on || chip->reg[VP_REG_INVERSE]) ? VP_FULL : 0,
        most = trial->expected->pixels;
    return count_in_line(trial, line, row, is_driven && !all_on ? VP_FULL : 0, flip, most) <= most;
}

/* The line that has refuted one candidate is the likeliest to refute the next. */
static void promote_a_wrong_line(vp_trial *trial, const vp_picture *picture)
{
    const vp_panel *panel = trial->panel;
    for (int place = 0; place < panel->com.count; place++)
        for (int along = 0, line = trial->lines[place]; along < panel->seg.count; along++) {
            size_t at = pixel_at(panel, line, along);
            if (!vp_pixel_differs(trial->expected, at, picture->level[at]))
                continue;
            memmove(trial->lines + 1, trial->lines, (size_t)place * sizeof *trial->lines);
            trial->lines[0] = line;
            return;
        }
}

bool vp_trial_matches(vp_trial *trial)
{
    vp_picture picture;
    /* Most candidates fail on a line or two, which cost far less than a picture. */
    for (int i = 0; i < VP_MIN(TELLING_LINES, trial->panel->com.count); i++)
        if (!line_may_match(trial, trial->lines[i]))
            return false;
    vp_panel_picture(trial->panel, &trial->chip, &picture);
    trial->work += PIXEL_WORK * vp_picture_size(&picture);
    if (vp_matches(trial->expected, &picture))
        return true;
    promote_a_wrong_line(trial, &picture);
    return false;
}

bool vp_trial_has_the_lines(vp_trial *trial)
{
    int rows = vp_ram_rows(&trial->chip), most = trial->expected->pixels;
    if (vp_controller_of(&trial->chip)->seg_pad &&
        (!trial->chip.reg[VP_REG_PIN_SPLIT] || trial->chip.reg[VP_REG_PIN_SWAP]))
        return true; /* on this chip a setting of the scan orders the columns too */
    for (int i = 0; i < VP_MIN(TELLING_LINES, trial->panel->com.count); i++) {
        bool found = false;
        for (int at = 0; at < 2 * rows && !found; at++)
            found = count_in_line(trial, trial->lines[i], at % rows, VP_FULL,
                                  at < rows ? 0 : VP_FULL, most) <= most;
        if (!found)
            return false;
    }
    return true;
}

bool vp_find_fitting_panel(const vp_history *history, const vp_panel *panel,
                           const vp_expected *expected, vp_label *name)
{
    vp_board *board = vp_alloc(sizeof *board);
    vp_panel other;
    vp_picture picture;
    bool fits = false;
    for (int i = 0; !fits && vp_panel_built_in(i, &other); i++) {
        if (other.width != panel->width || other.height != panel->height ||
            vp_same_word(other.name.text, panel->name.text))
            continue;
        vp_board_power_on(board, &other, 0);
        for (size_t at = 0; at < history->tape->count; at++) {
            vp_event event = vp_tape_at(history->tape, at);
            vp_board_take(board, &event, &(vp_watchers){0}, &(vp_answer){0});
        }
        vp_chip_advance(&board->chip, history->end);
        vp_panel_picture(&other, &board->chip, &picture);
        fits = board->chip.reg[VP_REG_ON] && vp_matches(expected, &picture);
        *name = other.name;
    }
    free(board);
    return fits;
}
