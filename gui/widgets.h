/* The colours and the small controls that several panes draw. */
#ifndef GUI_WIDGETS_H
#define GUI_WIDGETS_H

#include "mouse.h"
#include "text.h"
#include "vpanel.h"

enum {
    GUI_BLACK = 0x0D1015,
    GUI_BACKDROP = 0x1B2029,
    GUI_PANE = 0x151920,
    GUI_RAISED = 0x262D39,
    GUI_CHOSEN = 0x1F3A52,
    GUI_ERROR_CARD = 0x3A1D21,
    GUI_WHITE = 0xDCE2EB,
    GUI_DIM = 0x939FB1,
    GUI_FAINT = 0x5E6979,
    GUI_BLUE = 0x55B8FF,
    GUI_AMBER = 0xFFBC57,
    GUI_RED = 0xFF6E6E,
    GUI_GREEN = 0x5FD896,
    GUI_VIOLET = 0xC09BFF
};

/* Draws a pane and returns the area under its title. `heading` gets the rest of the title row. */
gui_box gui_pane(gui_box box, const char *title, gui_box *heading);

/* Both draw at the left of `line`, and remove the width that they used from it. */
void gui_label(gui_box *line, gui_font font, gui_colour colour, const char *text);
void gui_legend(gui_box *line, gui_colour colour, const char *text);

void gui_button(gui_hotspot hotspot, const char *label);

/* Limits `scroll` to the height of the content, and draws the bar. */
void gui_scroll_bar(gui_box view, float content, float *scroll);

gui_colour gui_severity_colour(vp_severity severity);
gui_string gui_seconds(vp_time time);

#endif
