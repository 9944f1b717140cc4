/* The registers, and trying other values in them. */
#include "window.h"

#define FRESH (400 * VP_MS)

enum { ROW = 19, VALUE = 84, BYTES = 62, ARROW = 22, TRIAL_BAR = 34, WHEEL_ROWS = 3 };

static void scroll(gui_window *w, int64_t notches)
{
    w->register_scroll -= (float)notches * WHEEL_ROWS * ROW;
}

/* The value is a register's id, negative for a step down. */
static void try_step(gui_window *w, int64_t id)
{
    vp_inspect_try(w->inspector, (int)llabs(id), id < 0 ? -1 : 1);
}

static void draw_arrows(gui_window *w, gui_box box, int id)
{
    for (int way = 1; way >= -1; way -= 2) {
        gui_box button = gui_inset(gui_cut_right(&box, ARROW + 4), 1, 1);
        gui_button_face(w, (gui_spot){button, try_step, way * id}, "");
        gui_triangle(&w->canvas, gui_centred(button, 6, 9), way > 0 ? 0 : 2, GUI_VIOLET);
    }
}

static void draw_register(gui_window *w, gui_box line, const vp_register *reg, bool is_pointed_at)
{
    vp_time age = reg->changed == VP_NEVER ? FRESH : w->state.point.time - reg->changed;
    float freshness = age < FRESH ? 1 - (float)age / FRESH : 0;
    gui_colour ink = reg->is_tried ? GUI_VIOLET : freshness > 0 ? GUI_AMBER : GUI_INK;
    if (reg->is_tried || freshness > 0 || is_pointed_at)
        gui_round(&w->canvas, gui_inset(line, -4, 0.5f), 4,
                  gui_mix(GUI_PANE, ink, reg->is_tried ? 0.2f : 0.05f + 0.13f * freshness));
    gui_box bytes = gui_cut_right(&line, BYTES);
    if (is_pointed_at && reg->can_try)
        draw_arrows(w, bytes, reg->id);
    else
        gui_text(w->fonts, bytes, (gui_style){GUI_MONO, reg->is_tried ? ink : GUI_FAINT},
                 reg->bytes);
    gui_cut_right(&line, 12);
    float room = SDL_max(VALUE, line.width - gui_text_width(w->fonts, GUI_SMALL, reg->name) - 8);
    gui_style value = {GUI_PLAIN, reg->changed == VP_NEVER && !reg->is_tried ? GUI_DIM : ink,
                       GUI_RIGHT};
    gui_box value_box =
        gui_cut_right(&line, SDL_min(room, gui_text_width(w->fonts, GUI_PLAIN, reg->value)));
    gui_text(w->fonts, value_box, value, reg->value);
    gui_cut_right(&line, 8);
    gui_text(w->fonts, line, (gui_style){GUI_SMALL, GUI_DIM}, reg->name);
}

static void draw_trial_bar(gui_window *w, gui_box bar, const char *bytes)
{
    bar = gui_inset(bar, -4, 2);
    gui_round(&w->canvas, bar, 6, gui_mix(GUI_PANE, GUI_VIOLET, 0.25f));
    bar = gui_inset(bar, 4, 4);
    gui_button_face(w, (gui_spot){gui_cut_right(&bar, 48), gui_end_trials}, "undo");
    gui_cut_right(&bar, 4);
    gui_button_face(w, (gui_spot){gui_cut_right(&bar, 48), gui_copy_trials}, "copy");
    gui_cut_left(&bar, 4);
    gui_words(w, &bar, GUI_PLAIN, GUI_INK, "For the init:");
    gui_words(w, &bar, GUI_BOLD, GUI_INK, bytes);
}

/* What contrast and the grey table make of each level. */
static void draw_tones(gui_window *w, gui_box heading)
{
    gui_box ramp = gui_inset(gui_cut_right(&heading, 10 * VP_INSPECT_LEVELS), 0, 7);
    gui_outline(&w->canvas, gui_inset(ramp, -1, -1), 1, GUI_RAISED);
    for (int level = 0; level < VP_INSPECT_LEVELS; level++)
        gui_fill(&w->canvas, gui_cut_left(&ramp, 10), w->state.tones[level]);
    gui_cut_right(&heading, 8);
    gui_text(w->fonts, heading, (gui_style){GUI_SMALL, GUI_DIM, GUI_RIGHT}, "greys");
}

void gui_draw_registers(gui_window *w, gui_box box)
{
    vp_register list[VP_INSPECT_REGISTERS];
    int count = vp_inspect_registers(w->inspector, list);
    gui_line tried;
    gui_box heading;
    gui_add_spot(w, (gui_spot){box, .wheel = scroll});
    box = gui_pane(w, box, "Registers", &heading);
    if (w->state.has_greys)
        draw_tones(w, heading);
    else
        gui_text(w->fonts, heading, (gui_style){GUI_SMALL, GUI_DIM, GUI_RIGHT},
                 "point at one to try another value");
    vp_inspect_trial_bytes(w->inspector, tried.text, sizeof tried.text);
    if (*tried.text)
        draw_trial_bar(w, gui_cut_bottom(&box, TRIAL_BAR), tried.text);
    int rows = (int)(box.height / ROW);
    box.height = (float)rows * ROW;
    gui_scroll_bar(w, box, (float)count * ROW, &w->register_scroll);
    for (int i = (int)(w->register_scroll / ROW); i < count && rows--; i++) {
        gui_box line = gui_cut_top(&box, ROW);
        draw_register(w, line, &list[i], gui_add_spot(w, (gui_spot){line}));
    }
}
