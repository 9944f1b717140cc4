/* Each built-in panel gets points for how well its chip understands the commands (evidence.c), and
 * for how well the scan and the data fit its glass. */
#include "session/guess.h"

#include "base/memory.h"
#include "glass/setup.h"
#include "session/evidence.h"

#include <stdlib.h>
#include <string.h>

enum { CLOSE_CALL = 2, SHAPE_POINTS = 50, NO_TRAFFIC = -100, LEAST_INIT_COMMANDS = 4 };
enum { SMALLEST_FRAME = 192 };

typedef struct {
    vp_panel panel;
    int points, command_points;

    int preference; /* decides between equal points */
} candidate;

static bool lacks_init(const vp_evidence *e)
{
    return e->any_data && !e->restarted && e->set_up_before_data < LEAST_INIT_COMMANDS;
}

/* `from_power_on` is the evidence of the same traffic on a chip without an init. */
static void apply_usual_init(const vp_evidence *from_power_on, const vp_panel *panel, vp_chip *chip)
{
    vp_setup setup;
    vp_panel_setup(panel, false, &setup);
    /* A driver that sets pages and never a window runs in page mode, over the whole width. */
    if (from_power_on->uses_pointer && !from_power_on->uses_window &&
        vp_controller_setter(chip->controller, VP_REG_MODE))
        memcpy(setup.chip.reg + VP_REG_MODE, chip->reg + VP_REG_MODE,
               VP_REG_LAST_LINE - VP_REG_MODE + 1);
    vp_chip_copy(chip, &setup.chip);
    vp_call on = vp_call_setting(chip, VP_REG_ON, 1),
            opener = vp_call_opening_ram(chip->controller);
    vp_chip_execute(chip, &on);
    vp_chip_execute(chip, &opener);
    memset(chip->ram.cells, 0, vp_ram_size(chip->controller));
    memset(chip->ram.written, 0xFF, vp_ram_size(chip->controller));
}

/* With `from_power_on`, the chip gets the usual init first. */
static void play(const vp_tape *tape, const vp_panel *panel, const vp_evidence *from_power_on,
                 vp_evidence *e)
{
    memset(e, 0, sizeof *e);
    vp_board_power_on(&e->board, panel, 0);
    if (from_power_on)
        apply_usual_init(from_power_on, panel, &e->board.chip);
    vp_gather_evidence(e, tape);
}

bool vp_begins_after_init(const vp_tape *tape, const vp_panel *panel)
{
    vp_evidence e;
    play(tape, panel, NULL, &e);
    return lacks_init(&e);
}

void vp_assume_init(const vp_tape *tape, const vp_panel *panel, vp_chip *chip)
{
    vp_evidence e;
    play(tape, panel, NULL, &e);
    apply_usual_init(&e, panel, chip);
}

/* `reach` is the last row or column that is used, and `needed` is the last under the glass. A
 * driver may use more than the glass shows, so too much is better than too little. */
static int fit_of_reach(int reach, int needed, int exact, int beyond)
{
    return reach == needed ? exact : reach > needed ? beyond : 0;
}

static int fit_of_scan(const vp_chip *chip, const vp_panel *panel, const vp_view *view)
{
    bool from_row_zero =
        !view->first_row || view->first_row == chip->reg[VP_REG_START_LINE] % chip->coms;
    return fit_of_reach(chip->controller->scan_steps(chip), panel->com.count, 5, 1) +
           (view->row_direction ? 3 : 0) + (view->dark_lines ? 0 : 2) + (from_row_zero ? 2 : 0);
}

static int fit_of_data(const vp_evidence *e, const vp_panel *panel, const vp_view *view)
{
    bool splits_pixels = panel->seg.paired &&
                         vp_pixels_per_column(vp_panel_controller(panel)) > 1 && e->nibbles_differ;
    /* Where the module fixes the number of rows, only the data can show it. */
    int spare_lines = panel->straps.scan_rows ? 0 : 2;
    return (e->first_column == view->first_column ? 12 : 0) +
           fit_of_reach(e->last_column, view->last_column, 4, 2) +
           fit_of_reach(e->last_line, vp_panel_lines(panel) - 1, 4, spare_lines) -
           (splits_pixels ? 4 : 0) - (int)(20 * e->lost_bytes / VP_MAX(e->bytes, 1));
}

/* A few updates do not show the size of the glass. They only rule out one that cannot show them,
 * and a chip that does not know their commands. */
static int fit_of_updates(const vp_evidence *e, const vp_panel *panel, const vp_view *view)
{
    bool is_on_glass = e->first_column >= view->first_column &&
                       e->last_column <= view->last_column && e->last_line < vp_panel_lines(panel);
    return (is_on_glass ? 12 : 0) - 12 * e->misfits;
}

static void score(vp_evidence *e, candidate *c, bool is_few_updates)
{
    vp_chip *chip = &e->board.chip;
    const vp_panel *panel = &c->panel;
    vp_view view;
    if (e->any_data) /* a later remap does not move the data */
        chip->reg[VP_REG_SEG_REMAP] = e->last_seg_remap;
    vp_view_of(panel, chip, &view);
    c->command_points = e->points;
    c->points = e->points + (e->any_traffic ? fit_of_scan(chip, panel, &view) : NO_TRAFFIC) +
                (is_few_updates ? fit_of_updates(e, panel, &view)
                 : e->any_data  ? fit_of_data(e, panel, &view)
                                : 0);
    /* Some panels are others turned by 180 degrees. The driver's first orientation is "upright". */
    bool was_turned = e->any_data && e->first_com_remap != chip->reg[VP_REG_COM_REMAP];
    c->preference = 8 * (strcmp(panel->name.text, vp_default_panel()) == 0) +
                    4 * (view.row_direction * view.column_direction > 0) +
                    2 * ((view.row_direction > 0) != was_turned) +
                    (strcmp(panel->name.text, chip->controller->usual_panel) == 0);
}

static bool is_better(const candidate *a, const candidate *b)
{
    return a->points != b->points           ? a->points > b->points
           : a->preference != b->preference ? a->preference > b->preference
                                            : a->panel.model < b->panel.model;
}

/* Whether both modules end in the same state after any traffic. */
static bool same_board(const vp_panel *a, const vp_panel *b)
{
    return a->model == b->model && a->straps.mode == b->straps.mode &&
           a->straps.scan_rows == b->straps.scan_rows &&
           memcmp(a->addresses, b->addresses, sizeof a->addresses) == 0;
}

static bool has_shape(const vp_panel *panel, const vp_image *shape)
{
    int scale = shape->width / panel->width;
    return scale && shape->width == scale * panel->width && shape->height == scale * panel->height;
}

static void list_plausible(const candidate *all, int count, int best, vp_guess *guess)
{
    guess->panel = all[best].panel;
    guess->plausible[guess->plausible_count++] = best;
    for (int i = 0; i < count; i++) {
        /* A chip that understands the commands better may have lost by a fault in the data. */
        bool is_close = all[i].points + CLOSE_CALL >= all[best].points ||
                        (all[i].command_points > all[best].command_points &&
                         all[i].panel.width == guess->panel.width &&
                         all[i].panel.height == guess->panel.height);
        /* A panel with colour zones only repeats a plain one. */
        if (i == best || !is_close || all[i].panel.zone_count > 1)
            continue;
        guess->plausible[guess->plausible_count++] = i;
        vp_append(guess->rivals, sizeof guess->rivals, *guess->rivals ? ", %s" : "%s",
                  all[i].panel.name.text);
    }
}

void vp_guess_panel(const vp_tape *tape, const vp_image *shape, vp_guess *guess)
{
    candidate *all = vp_reserve(VP_MAX_PANELS * sizeof *all);
    vp_evidence *e = vp_reserve(sizeof *e), *after_init = vp_reserve(sizeof *after_init);
    int count = 0, best = 0;
    bool any_credible = false;
    *guess = (vp_guess){0};
    for (; count < VP_MAX_PANELS && vp_panel_built_in(count, &all[count].panel); count++) {
        candidate *c = &all[count];
        if (!count || !same_board(&c->panel, &c[-1].panel))
            play(tape, &c->panel, NULL, e);
        if (lacks_init(e)) /* the registers tell nothing then, so only the data decides */
            play(tape, &c->panel, e, after_init);
        score(lacks_init(e) ? after_init : e, c, lacks_init(e) && e->bytes < SMALLEST_FRAME);
        c->points += has_shape(&c->panel, shape) ? SHAPE_POINTS : 0;
        guess->has_evidence |= e->any_traffic;
        any_credible |= vp_chip_is_credible(e);
        best = is_better(c, &all[best]) ? count : best;
    }
    guess->unknown_controller = guess->has_evidence && !any_credible;
    list_plausible(all, count, best, guess);
    free(after_init);
    free(e);
    free(all);
}
