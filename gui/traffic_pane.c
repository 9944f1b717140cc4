/* The decoded traffic around the cursor. */
#include "clipboard.h"
#include "panes.h"
#include "playback.h"
#include "widgets.h"

enum { ROW = 18, MAX_ROWS = 80, WHEEL_ROWS = 3, TIME = 84, WHERE = 112, BYTES = 158 };

static uint64_t traffic_top;       /* a step in the top row */
static unsigned anchored_at = -1u; /* the list stays in place while gui_view->moves equals this */

static void scroll(int64_t notches)
{
    vp_traffic_row top;
    if (vp_inspect_traffic(gui_view->inspector, traffic_top, (int)-notches * WHEEL_ROWS, &top, 1)) {
        traffic_top = top.end.step;
        anchored_at = gui_view->moves;
    }
}

/* A click moves the cursor, but does not scroll the list. */
static void choose(int64_t step)
{
    gui_go_to_step(step);
    anchored_at = gui_view->moves;
}

static gui_colour colour_of(const vp_traffic_row *row)
{
    return !SDL_strcmp(row->kind, "command") ? GUI_AMBER
           : !SDL_strcmp(row->kind, "data")  ? GUI_BLUE
                                             : GUI_VIOLET;
}

static void draw_row(gui_box line, const vp_traffic_row *row, bool is_current, bool is_ahead)
{
    float strength = is_ahead ? 0.45f : 1;
    gui_style quiet = {GUI_MONO, gui_mix(GUI_PANE, GUI_DIM, strength), GUI_RIGHT};
    bool is_wide = line.width > 640, is_narrow = line.width < 520;
    if (gui_add_hotspot((gui_hotspot){line, choose, (int64_t)row->end.step}) || is_current)
        gui_fill_rounded(gui_inset(line, -4, 0), 4, is_current ? GUI_CHOSEN : GUI_RAISED);
    gui_text(gui_cut_left(&line, TIME - (is_narrow ? 16 : 0)), quiet,
             gui_format(is_narrow ? "%.4f" : "%.6f", (double)row->time / VP_SECOND).text);
    gui_cut_left(&line, 14);
    quiet.align = GUI_LEFT;
    if (is_wide && *row->where)
        gui_text(gui_cut_left(&line, WHERE), quiet, row->where);
    gui_text(gui_cut_left(&line, is_narrow ? BYTES / 2.4f : BYTES - 10),
             (gui_style){GUI_MONO, gui_mix(GUI_PANE, colour_of(row), strength)}, row->bytes);
    gui_cut_left(&line, 10);
    gui_text(line,
             (gui_style){is_narrow ? GUI_SMALL : GUI_PLAIN, gui_mix(GUI_PANE, GUI_WHITE, strength)},
             row->text);
}

void gui_draw_traffic(gui_box box)
{
    vp_traffic_row rows[MAX_ROWS], current;
    uint64_t step = gui_view->state.point.step;
    gui_box heading;
    gui_add_hotspot((gui_hotspot){box, .wheel = scroll});
    box = gui_pane(box, "Traffic", &heading);
    if (gui_view->overview.has_traffic) {
        gui_button((gui_hotspot){gui_inset(gui_cut_left(&heading, 76), 0, 3), gui_copy_bytes,
                                 .tooltip = "Copy all bytes of the marked row (Ctrl C)"},
                   "Copy bytes");
    }
    const vp_outcome *outcome = vp_get_outcome(gui_view->session);
    if (gui_view->overview.is_provisional && gui_view->overview.has_traffic)
        gui_paragraph(box, (gui_style){GUI_PLAIN, GUI_DIM},
                      "The list begins once the traffic has shown which panel it is for. With "
                      "--panel it begins at once.");
    else if (!gui_view->finding_count && gui_view->overview.has_traffic &&
             (!outcome || outcome->status == VP_FINE))
        gui_text(heading, (gui_style){GUI_SMALL, GUI_GREEN, GUI_RIGHT},
                 gui_view->live ? "no findings so far" : "no findings");
    int room = SDL_min((int)(box.height / ROW), MAX_ROWS);
    if (!vp_inspect_traffic(gui_view->inspector, step, 0, &current, 1))
        return;
    int count = anchored_at == gui_view->moves && traffic_top
                    ? vp_inspect_traffic(gui_view->inspector, traffic_top, 0, rows, room)
                    : vp_inspect_traffic(gui_view->inspector, step, -room / 2, rows, room);
    traffic_top = count ? rows[0].end.step : 0;
    for (int i = 0; i < count; i++)
        draw_row(gui_cut_top(&box, ROW), &rows[i], step && rows[i].end.step == current.end.step,
                 !step || rows[i].end.step > current.end.step);
}
