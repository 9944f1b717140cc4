/* The module, and the line under it that says why the glass is as it is. */
#include "window.h"

#include <math.h>

static int row_at(const vp_overview *overview, float y)
{
    for (int row = 0; row < overview->panel.height; row++)
        if (overview->row_top[row] == (int)floorf(y))
            return row;
    return -1;
}

void gui_find_pixel(gui_window *w)
{
    SDL_FPoint at = gui_on_glass(w, w->mouse);
    bool can_point = w->overview.has_traffic && !w->shows_help;
    if (can_point && gui_holds(w->glass, w->mouse))
        w->has_pixel =
            vp_inspect_glass_pixel(w->inspector, (int)at.x, row_at(&w->overview, at.y), &w->pixel);
    else if (can_point && gui_holds(w->ram, w->mouse))
        w->has_pixel = vp_inspect_ram_pixel(
            w->inspector, (int)((w->mouse.x - w->ram.x) / w->ram.width * (float)w->ram_size.x),
            (int)((w->mouse.y - w->ram.y) / w->ram.height * (float)w->ram_size.y), &w->pixel);
    else
        w->has_pixel = vp_inspect_glass_pixel(w->inspector, w->picked.x, w->picked.y, &w->pixel);
}

static gui_line story_of(gui_window *w)
{
    static const char *const stories[] = {
        [VP_PIXEL_NOT_SCANNED] = "dark: the scan never reaches this COM",
        [VP_PIXEL_NEVER_WRITTEN] = "never written: it holds power-on noise",
        [VP_PIXEL_SHIFTED_IN] = "cleared by a scroll",
        [VP_PIXEL_FORGOTTEN] = "written before the traffic that is kept"};
    vp_traffic_row row = {0};
    if (w->pixel.story != VP_PIXEL_WRITTEN)
        return gui_format("%s", stories[w->pixel.story]);
    vp_inspect_traffic(w->inspector, w->pixel.written.step, 0, &row, 1);
    return gui_format("written at %s%s%s", gui_seconds(w->pixel.written.time).text,
                      *row.where ? ", " : "", row.where);
}

static void describe_pixel(gui_window *w, gui_box line)
{
    const vp_pixel *pixel = &w->pixel;
    gui_line place =
        pixel->x < 0 ? gui_format("off the glass") : gui_format("x %d, y %d", pixel->x, pixel->y);
    gui_words(w, &line, GUI_BOLD, GUI_INK, place.text);
    gui_words(w, &line, GUI_PLAIN, GUI_DIM,
              (pixel->com < 0 ? gui_format("SEG%d", pixel->seg)
                              : gui_format("SEG%d COM%d", pixel->seg, pixel->com))
                  .text);
    if (pixel->story != VP_PIXEL_NOT_SCANNED)
        gui_words(w, &line, GUI_PLAIN, GUI_INK,
                  gui_format("%s = %d", pixel->address,
                             w->state.has_greys ? pixel->level : pixel->level > 0)
                      .text);
    gui_words(w, &line, GUI_PLAIN, pixel->story == VP_PIXEL_WRITTEN ? GUI_BLUE : GUI_AMBER,
              story_of(w).text);
}

void gui_draw_caption(gui_window *w, gui_box line)
{
    gui_clip(&w->canvas, line);
    line = gui_inset(line, 16, 0);
    if (w->has_pixel)
        describe_pixel(w, line);
    else if (w->state.darkness && w->overview.has_traffic)
        gui_words(w, &line, GUI_PLAIN, GUI_AMBER, w->state.darkness);
    else if (gui_can_touch(w))
        gui_words(w, &line, GUI_PLAIN, GUI_FAINT,
                  "Tap, hold or slide on the glass. A right click goes to a pixel's byte.");
    else if (w->overview.has_traffic)
        gui_words(w, &line, GUI_PLAIN, GUI_FAINT,
                  "Point at a pixel to see where it comes from, and click to go there.");
}

static void draw_marks(gui_window *w)
{
    if (w->finger.is_down && !w->finger.gesture.outside) {
        gui_disc(&w->canvas, w->mouse.x, w->mouse.y, 20, gui_faded(GUI_BLUE, 0.4f));
    } else if (w->has_pixel && w->pixel.x >= 0) {
        gui_box pixel =
            gui_from_glass(w, (gui_box){(float)w->pixel.x, w->overview.row_top[w->pixel.y], 1, 1});
        gui_outline(&w->canvas, gui_inset(pixel, -4, -4), 1, GUI_GROUND);
        gui_outline(&w->canvas, gui_inset(pixel, -3, -3), 2, GUI_RED);
    }
    /* The glass's four keys. */
    float band = (float)w->overview.glass_height / 4, width = (float)w->overview.panel.width;
    for (int edge = 1; gui_can_touch(w) && edge < 4; edge++)
        for (int side = 0; side < 2; side++)
            gui_fill(&w->canvas,
                     gui_from_glass(w, (gui_box){side ? width + 0.5f : -2,
                                                 (float)edge * band - 0.25f, 1.5f, 0.5f}),
                     GUI_DIM);
}

static gui_line example_for(const gui_window *w, const char *address)
{
    const char *port = SDL_strrchr(address, ':');
    gui_line client = SDL_strncmp(address, "unix:", 5)
                          ? gui_format("nc -N %.*s %s", (int)(port - address), address, port + 1)
                          : gui_format("nc -N -U %s", address + 5);
    return SDL_strcmp(w->overview.panel.controller, "SSD1306")
               ? gui_format("%s < traffic.bus", client.text)
               : gui_format("echo 'cmd 8D 14 A5 AF' | %s", client.text);
}

static void say_how_to_connect(gui_window *w, gui_box box)
{
    const char *address = vp_live_address(w->live);
    gui_line where, example = {""};
    if (w->has_program) {
        where = gui_format("%s is running, and has not yet written to the panel. If it uses SPI, "
                           "name its pins, as in --map dc=24,res=25.",
                           w->name);
    } else if (SDL_strchr(address, ':')) {
        where = gui_format("Connect a driver to %s, or try:", address);
        example = example_for(w, address);
    } else {
        where = gui_format("Send the vendor's messages to the serial port %s.",
                           vp_live_serial_path(w->live));
    }
    float width = SDL_min(box.width - 64, 470);
    float height = 34 + gui_paragraph_height(w->fonts, width, GUI_PLAIN, where.text) + 6 +
                   gui_paragraph_height(w->fonts, width, GUI_MONO, example.text);
    box = gui_centred(box, width, height);
    gui_round(&w->canvas, gui_inset(box, -20, -18), 10, GUI_RAISED);
    gui_paragraph(w->fonts, gui_cut_top(&box, 34), (gui_style){GUI_LARGE, GUI_INK},
                  "Waiting for traffic");
    gui_cut_top(&box,
                gui_paragraph(w->fonts, box, (gui_style){GUI_PLAIN, GUI_INK}, where.text) + 6);
    gui_paragraph(w->fonts, box, (gui_style){GUI_MONO, GUI_GREEN}, example.text);
}

void gui_draw_stage(gui_window *w, gui_box box)
{
    gui_clip(&w->canvas, box);
    gui_round(&w->canvas, box, 8, GUI_DESK);

    gui_draw_module(w, box);
    gui_add_spot(w, (gui_spot){w->glass, gui_can_touch(w) ? gui_finger_down : gui_pick_pixel});
    draw_marks(w);
    if (w->live && !w->overview.has_traffic)
        say_how_to_connect(w, box);
}
