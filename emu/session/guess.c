/* Each panel is scored on how well its chip understands the commands, and on how well the set-up
 * and the data fit its glass. Power plays no part, so that a guess cannot excuse a dark panel. */
#include "session/guess.h"

#include "base/memory.h"
#include "glass/setup.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { CLOSE_CALL = 2, SHAPE_POINTS = 100, LEAST_INIT_COMMANDS = 4, SHORTEST_INIT = 20 };

typedef struct {
    vp_board board;
    bool seen[2][256];
    int understanding; /* points for the commands */
    int set_up_before_data;
    bool any_traffic, any_data, restarted, repositioned, windowed, paged, scan_is_set;
    int first_column, last_column, last_line; /* where bursts begin, and how far data reaches */
    size_t bytes, lost, bare_bytes, undefined;
} trial;

static void on_command(void *context, const vp_moment *moment, const vp_call *call)
{
    trial *t = context;
    const vp_command *command = call->command;
    bool *seen = &t->seen[moment->board->chip.reg[VP_REG_COMMAND_SET]][call->bytes[0]];
    t->any_traffic = true;
    if (!*seen)
        t->understanding += !command ? -2
                            : vp_call_bad_field(call)
                                ? -1
                                : command->arg_count && command->first == command->last;
    *seen = true;
    t->undefined += !command;
    if (!command)
        return;
    t->paged |= command->topic == VP_TOPIC_POINTER;
    t->windowed |= command->topic == VP_TOPIC_WINDOW;
    t->scan_is_set |= vp_command_field_of(command, VP_REG_MUX) != NULL;
    t->restarted |= vp_command_field_of(command, VP_REG_ON) != NULL;
    if (command->topic == VP_TOPIC_POINTER || command->topic == VP_TOPIC_WINDOW)
        t->repositioned = true;
    else if (!t->any_data)
        t->set_up_before_data++;
}

static void on_data(void *context, const vp_moment *moment, const vp_span *span)
{
    trial *t = context;
    int bytes = vp_ram_bytes_per_column(vp_controller_of(&moment->board->chip)),
        more = (int)span->count - 1;
    if (t->repositioned || (!t->any_data && t->set_up_before_data))
        t->first_column = VP_MIN(t->first_column, span->column / bytes);
    t->last_column = VP_MAX(t->last_column, (span->column + (span->vertical ? 0 : more)) / bytes);
    t->last_line = VP_MAX(t->last_line, span->line + (span->vertical ? more : 0));
    t->bytes += span->count;
    t->lost += span->lost ? span->count : 0;
    t->any_data = t->any_traffic = true;
    t->repositioned = false;
}

static void on_event(void *context, const vp_moment *moment, const vp_answer *answer)
{
    trial *t = context;
    const vp_event *event = moment->event;
    t->restarted |=
        event->kind == VP_EVENT_RESET || (event->kind == VP_EVENT_PIN && event->pin == VP_PIN_RES);
    bool wants_touch = (answer->target == VP_TO_TOUCH && event->count) ||
                       event->kind == VP_EVENT_TOUCH || event->kind == VP_EVENT_WAIT_FR;
    if (wants_touch && vp_controller_of(&moment->board->chip)->has_touch && !t->seen[1][0]) {
        t->seen[1][0] = true;
        t->understanding += 4;
    }
}

/* Without D/C, pixels would be scored as commands. Only the init can be trusted, unless it is that
 * of a chip which announces its data. */
static bool is_worth_parsing(trial *t, vp_event *bare)
{
    if (t->bare_bytes < SHORTEST_INIT) {
        bool needs_no_dc = vp_controller_of(&t->board.chip)->three_wire_runs;
        bare->count =
            needs_no_dc ? bare->count : VP_MIN(bare->count, SHORTEST_INIT - t->bare_bytes);
        t->bare_bytes += bare->count;
        return true;
    }
    return vp_controller_of(&t->board.chip)->three_wire_runs && !t->undefined;
}

static trial *played(const vp_tape *tape, const vp_panel *panel, bool after_init)
{
    trial *t = vp_alloc(sizeof *t);
    t->first_column = INT_MAX;
    vp_board_power_on(&t->board, panel, 0);
    if (after_init)
        vp_assume_init(tape, panel, &t->board.chip);
    vp_watchers watchers = {{{t, .command = on_command, .data = on_data, .after = on_event}}, 1};
    for (size_t i = 0; i < tape->count; i++) {
        vp_event event = vp_tape_at(tape, i);
        if (event.kind == VP_EVENT_SPI && !is_worth_parsing(t, &event))
            continue;
        vp_board_stamp(&t->board, &event);
        vp_board_take(&t->board, &event, &watchers, &(vp_answer){0});
    }
    return t;
}

static bool lacks_init(const trial *t)
{
    return t->any_data && !t->restarted && t->set_up_before_data < LEAST_INIT_COMMANDS;
}

bool vp_begins_after_init(const vp_tape *tape, const vp_panel *panel)
{
    trial *t = played(tape, panel, false);
    bool lacks = lacks_init(t);
    free(t);
    return lacks;
}

void vp_assume_init(const vp_tape *tape, const vp_panel *panel, vp_chip *chip)
{
    trial *t = played(tape, panel, false);
    vp_setup setup;
    vp_panel_setup(panel, false, &setup);
    /* A driver that sets pages and never a window runs in page mode, over the whole width. */
    if (t->paged && !t->windowed && vp_call_for(chip, VP_REG_MODE).count) {
        uint8_t *reg = setup.chip.reg;
        memcpy(reg + VP_REG_MODE, chip->reg + VP_REG_MODE, VP_REG_LAST_LINE - VP_REG_MODE + 1);
    }
    free(t);
    *chip = setup.chip;
    vp_call on = vp_call_setting(chip, VP_REG_ON, 1);
    vp_chip_execute(chip, &on);
    memset(chip->ram.cells, 0, vp_ram_size(chip->controller));
    memset(chip->ram.written, 0xFF, vp_ram_size(chip->controller));
}

static int fit_of_scan(const trial *t, const vp_panel *panel, const vp_view *view)
{
    const vp_chip *chip = &t->board.chip;
    int spare_rows = vp_controller_of(chip)->scan_steps(chip) - panel->com.count;
    bool from_row_zero = view->first_row == chip->reg[VP_REG_START_LINE] % chip->coms;
    return (spare_rows == 0  ? 5
            : spare_rows > 0 ? 1
                             : 0) +
           (view->row_direction ? 3 : 0) + (view->dark_lines ? 0 : 2) + (from_row_zero ? 2 : 0);
}

static int fit_of_data(const trial *t, const vp_panel *panel, const vp_view *view)
{
    const vp_controller *controller = vp_panel_controller(panel);
    int pixels = vp_pixels_per_column(controller);
    int first = view->first_address / pixels, last = view->last_address / pixels;
    int last_line = (panel->com.count - 1) / vp_rows_per_line(controller);
    /* A driver may clear all of RAM, so data beyond the glass says less than glass beyond the data.
     */
    return (t->first_column == first ? 12 : 0) +
           (t->last_column == last  ? 4
            : t->last_column > last ? 2
                                    : 0) +
           (t->last_line == last_line  ? 4
            : t->last_line > last_line ? 2
                                       : 0) -
           (int)(20 * t->lost / t->bytes);
}

static int score_of(const trial *t, const vp_panel *panel)
{
    vp_view view;
    vp_view_of(panel, &t->board.chip, &view);
    if (!t->any_traffic)
        return t->understanding - 100;
    return t->understanding + fit_of_scan(t, panel, &view) +
           (t->any_data ? fit_of_data(t, panel, &view) : 0);
}

static bool same_chip(const vp_panel *a, const vp_panel *b)
{
    return a->model == b->model && a->straps.mode == b->straps.mode &&
           memcmp(a->addresses, b->addresses, sizeof a->addresses) == 0;
}

static bool same_glass(const vp_panel *a, const vp_panel *b)
{
    return a->model == b->model && a->width == b->width && a->height == b->height;
}

static bool has_shape(const vp_panel *panel, const vp_image *shape)
{
    int scale = shape->width / panel->width;
    return scale && shape->width == scale * panel->width && shape->height == scale * panel->height;
}

void vp_guess_panel(const vp_tape *tape, const vp_image *shape, vp_guess *guess)
{
    struct candidate {
        vp_panel panel;
        int score;
    } *all = NULL;
    size_t count = 0, capacity = 0, best = 0;
    trial *t = NULL;
    *guess = (vp_guess){0};
    for (vp_panel panel; vp_panel_built_in((int)count, &panel); count++) {
        if (!count || !same_chip(&panel, &all[count - 1].panel)) {
            free(t);
            t = played(tape, &panel, false);
        }
        all = vp_grow(all, &capacity, count + 1, sizeof *all);
        all[count] = (struct candidate){panel, 2 * score_of(t, &panel)};
        if (lacks_init(t)) { /* the registers say nothing then, so the data alone decides */
            trial *late = played(tape, &panel, true);
            all[count].score = 2 * score_of(late, &panel);
            free(late);
        }
        all[count].score += vp_same_word(panel.name.text, vp_default_panel()) +
                            (has_shape(&panel, shape) ? SHAPE_POINTS : 0);
        guess->has_evidence |= t->any_traffic;
        best = all[count].score > all[best].score ? count : best;
    }
    guess->plausible[guess->plausible_count++] = (int)best;
    for (size_t i = 0; i < count; i++) {
        if (i != best && all[i].score + 2 * CLOSE_CALL >= all[best].score)
            guess->plausible[guess->plausible_count++] = (int)i;
        if (i == best)
            guess->panel = all[i].panel;
        else if (all[i].score + 2 * CLOSE_CALL >= all[best].score &&
                 !same_glass(&all[i].panel, &all[best].panel) && all[i].panel.zone_count == 1)
            vp_append(guess->rivals, sizeof guess->rivals, *guess->rivals ? ", %s" : "%s",
                      all[i].panel.name.text);
    }
    free(all);
    free(t);
}
