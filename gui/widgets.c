#include "widgets.h"

gui_box gui_pane(gui_box box, const char *title, gui_box *heading)
{
    gui_clip(box);
    gui_fill_rounded(box, 8, GUI_PANE);
    box = gui_inset(box, 12, 6);
    *heading = gui_cut_top(&box, 26);
    gui_label(heading, GUI_BOLD, GUI_WHITE, title);
    return box;
}

void gui_label(gui_box *line, gui_font font, gui_colour colour, const char *text)
{
    if (*text)
        gui_cut_left(line, gui_text(*line, (gui_style){font, colour}, text) + 12);
}

void gui_legend(gui_box *line, gui_colour colour, const char *text)
{
    if (line->width < gui_text_width(GUI_SMALL, text) + 13)
        return;
    gui_fill_rounded(gui_centred(gui_cut_left(line, 8), 8, 8), 2, colour);
    gui_cut_left(line, 5);
    gui_label(line, GUI_SMALL, GUI_DIM, text);
}

void gui_button(gui_hotspot hotspot, const char *label)
{
    bool is_pointed_at = gui_add_hotspot(hotspot);
    gui_fill_rounded(hotspot.box, 5, gui_mix(GUI_RAISED, GUI_WHITE, is_pointed_at ? 0.12f : 0));
    gui_text(hotspot.box, (gui_style){GUI_SMALL, GUI_WHITE, GUI_MIDDLE}, label);
}

void gui_scroll_bar(gui_box view, float content, float *scroll)
{
    *scroll = SDL_max(0, SDL_min(*scroll, content - view.height));
    if (content > view.height)
        gui_fill_rounded((gui_box){gui_right(view) + 5, view.y + view.height * *scroll / content, 4,
                                   view.height * view.height / content},
                         2, GUI_RAISED + 0x101010);
}

gui_colour gui_severity_colour(vp_severity severity)
{
    return severity == VP_ERROR ? GUI_RED : severity == VP_WARNING ? GUI_AMBER : GUI_BLUE;
}

gui_string gui_seconds(vp_time time)
{
    return gui_format("%.6f s", (double)time / VP_SECOND);
}
