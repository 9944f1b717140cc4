/* Lists the registers, and lets the user try other values. */
#include "clipboard.h"
#include "message.h"
#include "panes.h"
#include "playback.h"
#include "widgets.h"

#define FRESH (400 * VP_MS)

enum { ROW = 19, VALUE = 84, BYTES = 62, ARROW = 22, TRIAL_BAR = 34, WHEEL_ROWS = 3 };

static float register_scroll;

void gui_reset_register_pane(void)
{
    register_scroll = 0;
}

void gui_end_trials(int64_t unused)
{
    vp_inspect_end_trials(gui_view->inspector);
}

void gui_copy_trials(int64_t unused)
{
    gui_string bytes;
    vp_inspect_trial_bytes(gui_view->inspector, bytes.text, sizeof bytes.text);
    if (!*bytes.text)
        gui_show_message(false,
                         "Nothing is being tried. Point at a register, and press its arrows.");
    else
        gui_copy_text(bytes.text);
}

static void scroll(int64_t notches)
{
    register_scroll -= (float)notches * WHEEL_ROWS * ROW;
}

/* The value is a register's id, negative for a step down. */
static void try_step(int64_t id)
{
    vp_inspect_try(gui_view->inspector, (int)llabs(id), id < 0 ? -1 : 1);
}

static void draw_arrows(gui_box box, int id)
{
    for (int direction = 1; direction >= -1; direction -= 2) {
        gui_box button = gui_inset(gui_cut_right(&box, ARROW + 4), 1, 1);
        gui_button((gui_hotspot){button, try_step, direction * id}, "");
        gui_triangle(gui_centred(button, 6, 9), direction > 0 ? 0 : 2, GUI_VIOLET);
    }
}

static void draw_register(gui_box line, const vp_register *reg, bool is_pointed_at)
{
    vp_time age = reg->changed == VP_NEVER ? FRESH : gui_view->state.point.time - reg->changed;
    float freshness = age < FRESH ? 1 - (float)age / FRESH : 0;
    gui_colour colour = reg->is_tried ? GUI_VIOLET : freshness > 0 ? GUI_AMBER : GUI_WHITE;
    if (reg->is_tried || freshness > 0 || is_pointed_at)
        gui_fill_rounded(
            gui_inset(line, -4, 0.5f), 4,
            gui_mix(GUI_PANE, colour, reg->is_tried ? 0.2f : 0.05f + 0.13f * freshness));
    gui_box bytes = gui_cut_right(&line, BYTES);
    if (is_pointed_at && reg->can_try)
        draw_arrows(bytes, reg->id);
    else
        gui_text(bytes, (gui_style){GUI_MONO, reg->is_tried ? colour : GUI_FAINT}, reg->bytes);
    gui_cut_right(&line, 12);
    float room = SDL_max(VALUE, line.width - gui_text_width(GUI_SMALL, reg->name) - 8);
    gui_style value = {GUI_PLAIN, reg->changed == VP_NEVER && !reg->is_tried ? GUI_DIM : colour,
                       GUI_RIGHT};
    gui_box value_box = gui_cut_right(&line, SDL_min(room, gui_text_width(GUI_PLAIN, reg->value)));
    gui_text(value_box, value, reg->value);
    gui_cut_right(&line, 8);
    gui_text(line, (gui_style){GUI_SMALL, GUI_DIM}, reg->name);
}

static void draw_trial_bar(gui_box bar, const char *bytes)
{
    bar = gui_inset(bar, -4, 2);
    gui_fill_rounded(bar, 6, gui_mix(GUI_PANE, GUI_VIOLET, 0.25f));
    bar = gui_inset(bar, 4, 4);
    gui_button((gui_hotspot){gui_cut_right(&bar, 48), gui_end_trials}, "undo");
    gui_cut_right(&bar, 4);
    gui_button((gui_hotspot){gui_cut_right(&bar, 48), gui_copy_trials}, "copy");
    gui_cut_left(&bar, 4);
    gui_label(&bar, GUI_PLAIN, GUI_WHITE, "For the init:");
    gui_label(&bar, GUI_BOLD, GUI_WHITE, bytes);
}

/* Shows the brightness of each grey level, after contrast and the grey table. */
static void draw_grey_ramp(gui_box heading)
{
    gui_box ramp = gui_inset(gui_cut_right(&heading, 10 * VP_INSPECT_LEVELS), 0, 7);
    gui_outline(gui_inset(ramp, -1, -1), 1, GUI_RAISED);
    for (int level = 0; level < VP_INSPECT_LEVELS; level++)
        gui_fill(gui_cut_left(&ramp, 10), gui_view->state.tones[level]);
    gui_cut_right(&heading, 8);
    gui_text(heading, (gui_style){GUI_SMALL, GUI_DIM, GUI_RIGHT}, "greys");
}

void gui_draw_registers(gui_box box)
{
    vp_register list[VP_INSPECT_REGISTERS];
    int count = vp_inspect_registers(gui_view->inspector, list);
    gui_string tried;
    gui_box heading;
    gui_add_hotspot((gui_hotspot){box, .wheel = scroll});
    box = gui_pane(box, "Registers", &heading);
    if (gui_view->state.has_greys)
        draw_grey_ramp(heading);
    else
        gui_text(heading, (gui_style){GUI_SMALL, GUI_DIM, GUI_RIGHT},
                 "point at one to try another value");
    vp_inspect_trial_bytes(gui_view->inspector, tried.text, sizeof tried.text);
    if (*tried.text)
        draw_trial_bar(gui_cut_bottom(&box, TRIAL_BAR), tried.text);
    int rows = (int)(box.height / ROW);
    box.height = (float)rows * ROW;
    gui_scroll_bar(box, (float)count * ROW, &register_scroll);
    for (int i = (int)(register_scroll / ROW); i < count && rows--; i++) {
        gui_box line = gui_cut_top(&box, ROW);
        draw_register(line, &list[i], gui_add_hotspot((gui_hotspot){line}));
    }
}
