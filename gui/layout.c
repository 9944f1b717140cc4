/* Where the parts go, and what lies over them. */
#include "window.h"

enum {
    GAP = 8,
    HEADER = 42,
    TIMELINE = 82,
    SIDE = 448,
    RAM = 436,
    LISTS = 190,
    CAPTION = 26,
    LEAST_STAGE = 440,
    LEAST_LISTS = 720
};

static void draw_figure(gui_window *w, gui_box *line, const char *figure, const char *unit)
{
    float unit_width = gui_text_width(w->fonts, GUI_SMALL, unit);
    if (line->width < unit_width + 380)
        return;
    gui_text(w->fonts, gui_cut_right(line, unit_width + 8), (gui_style){GUI_SMALL, GUI_DIM}, unit);
    gui_cut_right(line, 5);
    gui_text(w->fonts, gui_cut_right(line, 54), (gui_style){GUI_BOLD, GUI_INK, GUI_RIGHT}, figure);
}

static void draw_header(gui_window *w, gui_box line)
{
    const vp_overview *overview = &w->overview;
    line = gui_inset(line, GAP, 0);
    gui_button_face(w, (gui_spot){gui_centred(gui_cut_right(&line, 64), 64, 24), gui_toggle_help},
                    "?  keys");
    gui_cut_right(&line, GAP);
    if (overview->has_traffic) {
        draw_figure(w, &line,
                    gui_format("%.*f%%", w->state.bus_load < 0.1, 100 * w->state.bus_load).text,
                    "bus load");
        draw_figure(w, &line, gui_format("%.0f", w->state.frames_per_second).text, "frames/s");
        draw_figure(w, &line, gui_format("%.0f", w->state.scans_per_second).text, "scans/s");
    }
    gui_cut_left(&line, 6);
    gui_words(w, &line, GUI_LARGE, GUI_INK, w->name);
    if (*w->gif_name.text)
        gui_words(w, &line, GUI_BOLD, GUI_RED, "● GIF");
    if (overview->has_traffic || !overview->is_inferred)
        gui_words(w, &line, GUI_PLAIN, GUI_DIM,
                  gui_format("%s%s  ·  %s", overview->panel.name,
                             overview->is_inferred ? " (inferred)" : "",
                             overview->panel.description)
                      .text);
}

static gui_box spaced(gui_box box)
{
    return gui_inset(box, GAP / 2.0f, GAP / 2.0f);
}

static void draw_lists(gui_window *w, gui_box box)
{
    if (w->finding_count)
        gui_draw_findings(w, spaced(gui_cut_right(
                                 &box, box.width < LEAST_STAGE ? box.width : box.width * 0.45f)));
    if (box.width > 0)
        gui_draw_traffic(w, spaced(box));
}

/* Draws the panes that there is room for, and returns what is left for the stage. */
static gui_box draw_inspector(gui_window *w, gui_box box)
{
    SDL_Point glass = gui_glass_size(w);
    bool has_side = box.width >= SIDE + LEAST_STAGE;
    bool has_lists = box.height >= 2.4f * LISTS;
    /* Two lists need more width than a small window has beside the registers. */
    bool lists_span = w->finding_count && box.width < SIDE + LEAST_LISTS;
    gui_box side = gui_cut_right(&box, has_side && !lists_span ? SIDE : 0);
    if (has_lists)
        draw_lists(w, gui_cut_bottom(&box, SDL_max(LISTS, box.height - 640)));
    if (has_side && lists_span)
        side = gui_cut_right(&box, SIDE);
    gui_draw_caption(w, gui_cut_bottom(&box, CAPTION));
    if (!has_side)
        return box;
    /* A tall glass leaves room for the RAM beside it. */
    if (glass.x <= glass.y && box.width >= RAM + LEAST_STAGE)
        gui_draw_ram(w, spaced(gui_cut_right(&box, RAM)));
    else
        gui_draw_ram(
            w, spaced(gui_cut_top(&side, gui_ram_height(w, SIDE - GAP, side.height / 2) + GAP)));
    gui_draw_registers(w, spaced(side));
    return box;
}

static void draw_message(gui_window *w, gui_box stage)
{
    float width = SDL_min(gui_text_width(w->fonts, GUI_PLAIN, w->message) + 16, stage.width - 60);
    float height = gui_paragraph_height(w->fonts, width, GUI_PLAIN, w->message) + 16;
    gui_box card = {stage.x + (stage.width - width) / 2 - 16, stage.y + 12, width + 24, height};
    gui_round(&w->canvas, gui_inset(card, -1, -1), 9, w->message_is_error ? GUI_RED : GUI_FAINT);
    gui_round(&w->canvas, card, 8, w->message_is_error ? 0x3A1D21 : GUI_RAISED);
    gui_paragraph(w->fonts, (gui_box){card.x + 16, card.y + 8, width},
                  (gui_style){GUI_PLAIN, GUI_INK}, w->message);
}

static void draw_advice(gui_window *w, gui_box whole)
{
    for (int i = w->spot_count; i--;) {
        const gui_spot *spot = &w->spots[i];
        if (!spot->advice || !gui_holds(spot->box, w->mouse))
            continue;
        float width = gui_text_width(w->fonts, GUI_SMALL, spot->advice) + 16;
        gui_box card = {SDL_min(spot->box.x, whole.width - width - GAP), spot->box.y - 28, width,
                        22};
        gui_round(&w->canvas, card, 5, GUI_INK);
        gui_text(w->fonts, card, (gui_style){GUI_SMALL, GUI_GROUND, GUI_MIDDLE}, spot->advice);
        return;
    }
}

static void write_title(gui_window *w)
{
    vp_traffic_row row = {0};
    gui_line doing = gui_format(w->is_following ? "live" : "playing");
    if (!w->is_playing) {
        vp_inspect_traffic(w->inspector, w->state.point.step, 0, &row, 1);
        doing = gui_format("paused at %s, frame %llu%s%s", gui_seconds(w->state.point.time).text,
                           (unsigned long long)w->state.frame, *row.where ? ", " : "", row.where);
    }
    SDL_SetWindowTitle(w->sdl, gui_format("%s - %s - vpanel", w->name, doing.text).text);
}

void gui_draw(gui_window *w)
{
    gui_canvas *canvas = &w->canvas;
    if (!gui_prepare_canvas(w))
        return;
    gui_box whole = {0, 0, (float)canvas->surface->w / canvas->unit,
                     (float)canvas->surface->h / canvas->unit};
    gui_box rest = whole;
    gui_find_pixel(w);
    w->spot_count = 0;
    w->ram = (gui_box){0};
    gui_clip(canvas, whole);
    gui_fill(canvas, whole, GUI_GROUND);
    draw_header(w, gui_cut_top(&rest, HEADER));
    rest = spaced(rest);
    rest.y -= GAP;
    rest.height += GAP;
    gui_draw_timeline(w, spaced(gui_cut_bottom(&rest, TIMELINE)));
    if (!w->shows_inspector)
        gui_draw_caption(w, gui_cut_bottom(&rest, CAPTION));
    gui_box stage = spaced(w->shows_inspector ? draw_inspector(w, rest) : rest);
    gui_draw_stage(w, stage);
    gui_clip(canvas, whole);
    if (w->message_until)
        draw_message(w, stage);
    if (w->shows_help)
        gui_draw_help(w, whole);
    else
        draw_advice(w, whole);
    gui_present(w);
    write_title(w);
}
