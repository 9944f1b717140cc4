/* The line under the glass. It describes the selected pixel, gives the outcome of the run, or says
 * why the glass is dark. */
#include "panes.h"
#include "picker.h"
#include "playback.h"
#include "touch.h"
#include "widgets.h"

static gui_string describe_origin(const vp_pixel *pixel)
{
    static const char *const origins[] = {
        [VP_PIXEL_NOT_SCANNED] = "dark: the scan never reaches this COM",
        [VP_PIXEL_NEVER_WRITTEN] = "never written: it holds power-on noise",
        [VP_PIXEL_SHIFTED_IN] = "cleared by a scroll",
        [VP_PIXEL_FORGOTTEN] = "written before the traffic that is kept"};
    vp_traffic_row row = {0};
    if (pixel->story != VP_PIXEL_WRITTEN)
        return gui_format("%s", origins[pixel->story]);
    vp_inspect_traffic(gui_view->inspector, pixel->written.step, 0, &row, 1);
    return gui_format("written at %s%s%s", gui_seconds(pixel->written.time).text,
                      *row.where ? ", " : "", row.where);
}

static void describe_pixel(gui_box line, const vp_pixel *pixel)
{
    gui_string place =
        pixel->x < 0 ? gui_format("off the glass") : gui_format("x %d, y %d", pixel->x, pixel->y);
    gui_label(&line, GUI_BOLD, GUI_WHITE, place.text);
    gui_label(&line, GUI_PLAIN, GUI_DIM,
              (pixel->com < 0 ? gui_format("SEG%d", pixel->seg)
                              : gui_format("SEG%d COM%d", pixel->seg, pixel->com))
                  .text);
    if (pixel->story != VP_PIXEL_NOT_SCANNED)
        gui_label(&line, GUI_PLAIN, GUI_WHITE,
                  gui_format("%s = %d", pixel->address,
                             gui_view->state.has_greys ? pixel->level : pixel->level > 0)
                      .text);
    gui_label(&line, GUI_PLAIN, pixel->story == VP_PIXEL_WRITTEN ? GUI_BLUE : GUI_AMBER,
              describe_origin(pixel).text);
}

void gui_draw_status_line(gui_box line)
{
    gui_clip(line);
    line = gui_inset(line, 16, 0);
    const vp_outcome *outcome = vp_get_outcome(gui_view->session);
    if (vp_inspect_tried_fixes(gui_view->inspector)) {
        gui_label(&line, GUI_BOLD, GUI_VIOLET,
                  "The glass shows the final picture with the fix. Esc goes back.");
        return;
    }
    if (gui_selected_pixel() && outcome && outcome->status != VP_FINE)
        gui_label(&line, GUI_BOLD, GUI_RED, "The run has failed.");
    if (gui_selected_pixel())
        describe_pixel(line, gui_selected_pixel());
    else if (outcome && (outcome->is_verdict || outcome->status != VP_FINE))
        gui_label(&line, GUI_BOLD, outcome->status == VP_FINE ? GUI_GREEN : GUI_RED,
                  outcome->summary);
    else if (gui_view->state.darkness && gui_view->overview.has_traffic)
        gui_label(&line, GUI_PLAIN, GUI_AMBER, gui_view->state.darkness);
    else if (gui_can_touch())
        gui_label(&line, GUI_PLAIN, GUI_FAINT,
                  "Tap, hold or slide on the glass. A right click goes to a pixel's byte.");
    else if (gui_view->overview.has_traffic)
        gui_label(&line, GUI_PLAIN, GUI_FAINT,
                  "Point at a pixel to see where it comes from, and click to go there.");
}
