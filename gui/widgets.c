/* The small things that several parts draw. */
#include "window.h"

#define MESSAGE_TIME (3 * VP_SECOND)
#define ERROR_TIME (12 * VP_SECOND)

void gui_tell(gui_window *w, bool is_error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(w->message, sizeof w->message, format, arguments);
    va_end(arguments);
    w->message_is_error = is_error;
    w->message_until = gui_wall_time() + (is_error ? ERROR_TIME : MESSAGE_TIME);
    w->is_stale = true;
}

bool gui_add_spot(gui_window *w, gui_spot spot)
{
    if (w->spot_count < GUI_SPOTS)
        w->spots[w->spot_count++] = spot;
    return gui_holds(spot.box, w->mouse) && !w->shows_help;
}

gui_box gui_pane(gui_window *w, gui_box box, const char *title, gui_box *heading)
{
    gui_clip(&w->canvas, box);
    gui_round(&w->canvas, box, 8, GUI_PANE);
    box = gui_inset(box, 12, 6);
    *heading = gui_cut_top(&box, 26);
    gui_words(w, heading, GUI_BOLD, GUI_INK, title);
    return box;
}

void gui_words(gui_window *w, gui_box *line, gui_font font, gui_colour colour, const char *text)
{
    if (*text)
        gui_cut_left(line, gui_text(w->fonts, *line, (gui_style){font, colour}, text) + 12);
}

void gui_legend(gui_window *w, gui_box *line, gui_colour colour, const char *text)
{
    if (line->width < gui_text_width(w->fonts, GUI_SMALL, text) + 13)
        return;
    gui_round(&w->canvas, gui_centred(gui_cut_left(line, 8), 8, 8), 2, colour);
    gui_cut_left(line, 5);
    gui_words(w, line, GUI_SMALL, GUI_DIM, text);
}

void gui_button_face(gui_window *w, gui_spot spot, const char *label)
{
    bool is_pointed_at = gui_add_spot(w, spot);
    gui_round(&w->canvas, spot.box, 5, gui_mix(GUI_RAISED, GUI_INK, is_pointed_at ? 0.12f : 0));
    gui_text(w->fonts, spot.box, (gui_style){GUI_SMALL, GUI_INK, GUI_MIDDLE}, label);
}

void gui_scroll_bar(gui_window *w, gui_box view, float content, float *scroll)
{
    *scroll = SDL_max(0, SDL_min(*scroll, content - view.height));
    if (content > view.height)
        gui_round(&w->canvas,
                  (gui_box){gui_right(view) + 5, view.y + view.height * *scroll / content, 4,
                            view.height * view.height / content},
                  2, GUI_RAISED + 0x101010);
}

gui_colour gui_severity_colour(vp_severity severity)
{
    return severity == VP_ERROR ? GUI_RED : severity == VP_WARNING ? GUI_AMBER : GUI_BLUE;
}

gui_line gui_seconds(vp_time time)
{
    return gui_format("%.6f s", (double)time / VP_SECOND);
}
