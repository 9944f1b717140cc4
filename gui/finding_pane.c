/* The findings. One of them is open, and shows all its words. */
#include "window.h"

enum { TITLE = 22, INDENT = 16, SPACE = 4, WHEEL = 2 * GUI_LINE };

static void scroll(gui_window *w, int64_t notches)
{
    w->finding_scroll = SDL_max(0, w->finding_scroll - (float)notches * WHEEL);
}

static float height_of_words(gui_window *w, float width, const vp_finding *finding)
{
    return gui_paragraph_height(w->fonts, width - INDENT, GUI_PLAIN, finding->message) +
           gui_paragraph_height(w->fonts, width - INDENT, GUI_PLAIN, finding->fix) + SPACE;
}

static void draw_finding(gui_window *w, gui_box box, const vp_finding *finding, bool is_open)
{
    gui_colour colour = gui_severity_colour(finding->severity);
    gui_box title = gui_cut_top(&box, TITLE);
    gui_disc(&w->canvas, title.x + 4, title.y + TITLE / 2.0f, 4, colour);
    gui_cut_left(&title, INDENT);
    gui_words(w, &title, GUI_BOLD, colour, finding->id);
    gui_words(w, &title, GUI_SMALL, GUI_DIM, finding->where);
    if (finding->count > 1)
        gui_words(w, &title, GUI_SMALL, GUI_DIM,
                  gui_format("%llu times", (unsigned long long)finding->count).text);
    if (!is_open)
        return;
    gui_cut_left(&box, INDENT);
    gui_cut_top(&box,
                gui_paragraph(w->fonts, box, (gui_style){GUI_PLAIN, GUI_INK}, finding->message));
    gui_paragraph(w->fonts, box, (gui_style){GUI_PLAIN, GUI_GREEN}, finding->fix);
}

void gui_draw_findings(gui_window *w, gui_box box)
{
    gui_box heading;
    gui_add_spot(w, (gui_spot){box, .wheel = scroll});
    gui_box view = gui_pane(w, box, "Findings", &heading);
    gui_words(w, &heading, GUI_SMALL, GUI_DIM, gui_format("%d", w->finding_count).text);
    int open = SDL_clamp(w->chosen_finding, 0, w->finding_count - 1);
    float words = height_of_words(w, view.width, &w->findings[open]);
    if (w->finding_scroll < 0) /* the keyboard has chosen it */
        w->finding_scroll = (float)open * TITLE;
    gui_scroll_bar(w, view, (float)w->finding_count * TITLE + words, &w->finding_scroll);
    gui_clip(&w->canvas, gui_inset(view, -4, 0));
    float y = view.y - w->finding_scroll;
    for (int i = 0; i < w->finding_count && y < gui_bottom(view); i++) {
        gui_box item = {view.x, y, view.width, TITLE + (i == open ? words : 0)}, seen = item;
        y += item.height;
        gui_cut_top(&seen, view.y - item.y);
        gui_cut_bottom(&seen, y - gui_bottom(view));
        if (seen.height <= 0)
            continue;
        if (gui_add_spot(w, (gui_spot){seen, gui_go_to_finding, i}))
            gui_round(&w->canvas, gui_inset(item, -4, 0), 4, GUI_RAISED);
        draw_finding(w, item, &w->findings[i], i == open);
    }
}
