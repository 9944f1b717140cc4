/* The main pane: the module, the marks on its glass, and a hint while there is no traffic. */
#include "glass.h"
#include "panes.h"
#include "picker.h"
#include "playback.h"
#include "touch.h"
#include "widgets.h"

static void draw_marks(void)
{
    const vp_pixel *selected = gui_selected_pixel();
    if (gui_touched_key() == 0) {
        gui_circle(gui_mouse().x, gui_mouse().y, 20, gui_faded(GUI_BLUE, 0.4f));
    } else if (selected && selected->x >= 0) {
        gui_box pixel = gui_from_glass(
            (gui_box){(float)selected->x, gui_view->overview.row_top[selected->y], 1, 1});
        gui_outline(gui_inset(pixel, -4, -4), 1, GUI_BLACK);
        gui_outline(gui_inset(pixel, -3, -3), 2, GUI_RED);
    }
    /* Mark the borders between the four touch keys. */
    float band = (float)gui_view->overview.glass_height / 4,
          width = (float)gui_view->overview.panel.width;
    for (int edge = 1; gui_can_touch() && edge < 4; edge++)
        for (int side = 0; side < 2; side++)
            gui_fill(gui_from_glass((gui_box){side ? width + 0.5f : -2, (float)edge * band - 0.25f,
                                              1.5f, 0.5f}),
                     GUI_DIM);
}

static gui_string example_for(const char *address)
{
    const char *port = SDL_strrchr(address, ':');
    gui_string client = SDL_strncmp(address, "unix:", 5)
                            ? gui_format("nc -N %.*s %s", (int)(port - address), address, port + 1)
                            : gui_format("nc -N -U %s", address + 5);
    char line[64];
    vp_inspect_test_line(gui_view->inspector, line, sizeof line);
    return *line ? gui_format("echo '%s' | %s", line, client.text)
                 : gui_format("%s < traffic.bus", client.text);
}

static void draw_connection_hint(gui_box box)
{
    const char *address = vp_live_address(gui_view->live);
    gui_string where, example = {""};
    if (gui_view->has_program) {
        where = gui_format("%s is running, and has not yet written to the panel.", gui_view->name);
    } else if (SDL_strchr(address, ':')) {
        where = gui_format("Connect a driver to %s, or try:", address);
        example = example_for(address);
    } else {
        where = gui_format("Send the vendor's messages to the serial port %s.",
                           vp_live_serial_path(gui_view->live));
    }
    float width = SDL_min(box.width - 64, 470);
    float height = 34 + gui_paragraph_height(width, GUI_PLAIN, where.text) + 6 +
                   gui_paragraph_height(width, GUI_MONO, example.text);
    box = gui_centred(box, width, height);
    gui_fill_rounded(gui_inset(box, -20, -18), 10, GUI_RAISED);
    gui_paragraph(gui_cut_top(&box, 34), (gui_style){GUI_LARGE, GUI_WHITE}, "Waiting for traffic");
    gui_cut_top(&box, gui_paragraph(box, (gui_style){GUI_PLAIN, GUI_WHITE}, where.text) + 6);
    gui_paragraph(box, (gui_style){GUI_MONO, GUI_GREEN}, example.text);
}

static void draw_error(gui_box box, const char *message)
{
    float width = SDL_min(box.width - 64, 560);
    box = gui_centred(box, width, gui_paragraph_height(width, GUI_PLAIN, message));
    gui_fill_rounded(gui_inset(box, -20, -18), 10, GUI_ERROR_CARD);
    gui_paragraph(box, (gui_style){GUI_PLAIN, GUI_WHITE}, message);
}

void gui_draw_glass_pane(gui_box box)
{
    gui_clip(box);
    gui_fill_rounded(box, 8, GUI_BACKDROP);

    gui_draw_module(box);
    gui_add_hotspot(
        (gui_hotspot){gui_glass->box, gui_can_touch() ? gui_finger_down : gui_pick_pixel});
    draw_marks();
    if (gui_view->live && !gui_view->overview.has_traffic)
        draw_connection_hint(box);
    const vp_outcome *outcome = vp_get_outcome(gui_view->session);
    if (outcome && (outcome->status == VP_BAD_INPUT ||
                    (outcome->status != VP_FINE && !gui_view->overview.has_traffic)))
        draw_error(box, outcome->summary);
}
