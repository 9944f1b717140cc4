/* The parts of the window. Each has a file of its own, which holds its state. */
#ifndef GUI_PANES_H
#define GUI_PANES_H

#include "mouse.h"
#include "vpanel_inspect.h"

void gui_draw_module(gui_box box);
void gui_draw_glass_pane(gui_box box);
void gui_draw_expected(gui_box box, const vp_comparison *comparison);
void gui_draw_status_line(gui_box line);
void gui_draw_traffic(gui_box box);

void gui_draw_toolbar(gui_box line);
gui_action gui_choose_panel, gui_choose_address, gui_choose_channel;

void gui_draw_timeline(gui_box box);
float gui_timeline_height(void);
gui_action gui_toggle_wires;

/* Also draws the names of the wires, to the left of the box. */
void gui_draw_wires(gui_box box, vp_time start, vp_time span);
float gui_wires_height(void); /* 0 if the traffic has no wires */

void gui_draw_ram(gui_box box);
float gui_ram_min_width(void);                /* for one screen pixel per RAM pixel */
float gui_ram_height(float width, float max); /* the height that the pane needs at this width */

void gui_draw_registers(gui_box box);
void gui_reset_register_pane(void);
gui_action gui_end_trials, gui_copy_trials;

void gui_draw_findings(gui_box box);
void gui_reset_finding_pane(void);
gui_action gui_go_to_finding, gui_go_to_next_finding, gui_copy_finding, gui_try_fix;

#endif
