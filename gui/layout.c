#include "layout.h"

#include "display.h"
#include "glass.h"
#include "help.h"
#include "menu.h"
#include "message.h"
#include "opening.h"
#include "panes.h"
#include "picker.h"
#include "playback.h"
#include "request.h"
#include "screenshots.h"
#include "widgets.h"

enum {
    GAP = 8,
    HEADER = 42,
    TOOLBAR = 30,
    SIDE = 448,
    RAM = 436,
    LISTS = 190,
    EXPECTED = 168,
    STATUS_LINE = 26,
    MIN_GLASS_PANE = 440,
    MIN_LISTS = 720
};

static bool shows_inspector = true;

void gui_toggle_inspector(int64_t unused)
{
    shows_inspector = !shows_inspector;
}

static void draw_figure(gui_box *line, const char *figure, const char *unit)
{
    float unit_width = gui_text_width(GUI_SMALL, unit);
    if (line->width < unit_width + 380)
        return;
    gui_text(gui_cut_right(line, unit_width + 8), (gui_style){GUI_SMALL, GUI_DIM}, unit);
    gui_cut_right(line, 5);
    gui_text(gui_cut_right(line, 54), (gui_style){GUI_BOLD, GUI_WHITE, GUI_RIGHT}, figure);
}

static void draw_header(gui_box line)
{
    const vp_overview *overview = &gui_view->overview;
    line = gui_inset(line, GAP, 0);
    gui_button((gui_hotspot){gui_centred(gui_cut_right(&line, 64), 64, 24), gui_toggle_help},
               "?  keys");
    gui_cut_right(&line, GAP);
    if (overview->has_traffic) {
        draw_figure(
            &line,
            gui_format("%.*f%%", gui_view->state.bus_load < 0.1, 100 * gui_view->state.bus_load)
                .text,
            "bus load");
        draw_figure(&line, gui_format("%.0f", gui_view->state.frames_per_second).text, "frames/s");
        draw_figure(&line, gui_format("%.0f", gui_view->state.scans_per_second).text, "scans/s");
    }
    gui_cut_left(&line, 6);
    gui_label(&line, GUI_LARGE, GUI_WHITE, gui_view->name);
    if (gui_is_recording())
        gui_label(&line, GUI_BOLD, GUI_RED, "● GIF");
    if (overview->has_traffic || !overview->is_inferred)
        gui_label(&line, GUI_PLAIN, GUI_DIM,
                  gui_format("%s%s  ·  %s", overview->panel.name,
                             overview->is_inferred ? " (inferred)" : "",
                             overview->panel.description)
                      .text);
}

static gui_box spaced(gui_box box)
{
    return gui_inset(box, GAP / 2.0f, GAP / 2.0f);
}

static void draw_lists(gui_box box)
{
    if (gui_view->finding_count)
        gui_draw_findings(spaced(
            gui_cut_right(&box, box.width < MIN_GLASS_PANE ? box.width : box.width * 0.45f)));
    if (box.width > 0)
        gui_draw_traffic(spaced(box));
}

/* Draws the panes that fit, and returns the area that is left for the glass. */
static gui_box draw_inspector(gui_box box)
{
    SDL_Point glass = gui_glass_size();
    bool has_side = box.width >= SIDE + MIN_GLASS_PANE;
    bool has_lists = box.height >= 2.4f * LISTS;
    /* Two lists need more width than a small window has beside the registers. */
    bool lists_span = gui_view->finding_count && box.width < SIDE + MIN_LISTS;
    gui_box side = gui_cut_right(&box, has_side && !lists_span ? SIDE : 0);
    if (has_lists)
        draw_lists(gui_cut_bottom(&box, SDL_max(LISTS, box.height - 640)));
    if (has_side && lists_span)
        side = gui_cut_right(&box, SIDE);
    gui_draw_status_line(gui_cut_bottom(&box, STATUS_LINE));
    vp_comparison comparison;
    if (box.height >= 2 * EXPECTED && vp_inspect_expected(gui_view->inspector, &comparison))
        gui_draw_expected(spaced(gui_cut_bottom(&box, EXPECTED)), &comparison);
    if (!has_side)
        return box;
    /* A wide RAM goes below its glass, and a tall glass leaves room for the RAM beside it. */
    float ram_width = gui_ram_min_width() + GAP;
    if (ram_width > SIDE && box.width >= ram_width && box.height >= MIN_GLASS_PANE)
        gui_draw_ram(
            spaced(gui_cut_bottom(&box, gui_ram_height(box.width - GAP, box.height / 2) + GAP)));
    else if (glass.x <= glass.y && box.width >= RAM + MIN_GLASS_PANE)
        gui_draw_ram(spaced(gui_cut_right(&box, RAM)));
    else
        gui_draw_ram(spaced(gui_cut_top(&side, gui_ram_height(SIDE - GAP, side.height / 2) + GAP)));
    gui_draw_registers(spaced(side));
    return box;
}

static void draw_tooltip(gui_box whole, const gui_hotspot *hotspot)
{
    float width = gui_text_width(GUI_SMALL, hotspot->tooltip) + 16;
    gui_box card = {SDL_min(hotspot->box.x, whole.width - width - GAP), hotspot->box.y - 28, width,
                    22};
    gui_fill_rounded(card, 5, GUI_WHITE);
    gui_text(card, (gui_style){GUI_SMALL, GUI_BLACK, GUI_MIDDLE}, hotspot->tooltip);
}

static void write_title(void)
{
    vp_traffic_row row = {0};
    gui_string doing = gui_format(gui_view->is_following ? "live" : "playing");
    if (!gui_view->is_playing) {
        vp_inspect_traffic(gui_view->inspector, gui_view->state.point.step, 0, &row, 1);
        doing = gui_format(
            "paused at %s, frame %llu%s%s", gui_seconds(gui_view->state.point.time).text,
            (unsigned long long)gui_view->state.frame, *row.where ? ", " : "", row.where);
    }
    SDL_SetWindowTitle(gui_sdl_window(),
                       gui_shown_command->text
                           ? gui_format("%s - %s - vpanel", gui_view->name, doing.text).text
                           : "no file - vpanel");
}

/* Returns the pane of the glass. */
static gui_box draw_session(gui_box rest)
{
    draw_header(gui_cut_top(&rest, HEADER));
    if (shows_inspector) {
        gui_box toolbar = gui_inset(gui_cut_top(&rest, TOOLBAR), GAP, 3);
        toolbar.y -= 6;
        gui_draw_toolbar(toolbar);
    }
    rest = spaced(rest);
    rest.y -= GAP;
    rest.height += GAP;
    gui_draw_timeline(
        spaced(gui_cut_bottom(&rest, SDL_min(gui_timeline_height(), rest.height / 2))));
    if (!shows_inspector)
        gui_draw_status_line(gui_cut_bottom(&rest, STATUS_LINE));
    gui_box glass_pane = spaced(shows_inspector ? draw_inspector(rest) : rest);
    gui_draw_glass_pane(glass_pane);
    return glass_pane;
}

void gui_draw(void)
{
    gui_box whole;
    if (!gui_begin_frame(&whole))
        return;
    gui_clear_hotspots(gui_shows_help() || gui_shows_menu());
    gui_find_pixel();
    gui_set_ram_area((gui_box){0}, (SDL_Point){0});
    gui_clip(whole);
    gui_fill(whole, GUI_BLACK);
    gui_box glass_pane = gui_inset(whole, GAP, GAP);
    if (gui_shown_command->text)
        glass_pane = draw_session(whole);
    else
        gui_draw_welcome(glass_pane);
    gui_clip(whole);
    gui_draw_message(glass_pane);
    if (gui_shows_help())
        gui_draw_help(whole);
    else if (gui_shows_menu())
        gui_draw_menu(whole);
    else if (gui_hovered_tooltip())
        draw_tooltip(whole, gui_hovered_tooltip());
    gui_end_frame();
    write_title();
}
