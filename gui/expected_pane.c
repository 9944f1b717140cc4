/* The expected picture, its difference from the glass at the cursor, and the repair. */
#include "panes.h"
#include "playback.h"
#include "widgets.h"

#include <string.h>

enum { GAP = 12, CAPTION = 18, MIN_TEXT = 220 };

static void draw_part(gui_box *row, const vp_comparison *comparison, bool difference, int scale)
{
    vp_image image = vp_inspect_comparison(gui_view->inspector, difference, scale);
    float width = (float)image.width / gui_pixels_per_point();
    gui_box box = gui_cut_left(row, SDL_max(width, 110) + GAP),
            caption = gui_cut_top(&box, CAPTION);
    gui_text(
        caption, (gui_style){GUI_SMALL, difference && comparison->pixels ? GUI_AMBER : GUI_DIM},
        difference ? gui_format("%d pixels differ here", comparison->pixels).text : "expected");
    box.width = width;
    box.height = (float)image.height / gui_pixels_per_point();
    gui_image(gui_pixel_box(box, image.width, image.height), &image);
    vp_image_free(&image);
}

void gui_draw_expected(gui_box box, const vp_comparison *comparison)
{
    gui_clip(box);
    gui_fill_rounded(box, 8, GUI_PANE);
    box = gui_inset(box, 12, 6);
    float room = SDL_min((box.height - CAPTION) / (float)comparison->height,
                         ((box.width - MIN_TEXT) / 2 - GAP) / (float)comparison->width);
    int scale = SDL_max(1, (int)(room * gui_pixels_per_point()));
    draw_part(&box, comparison, false, scale);
    draw_part(&box, comparison, true, scale);
    for (const char *line = comparison->result; *line && box.width > 80;) {
        int length = (int)strcspn(line, "\n"), indent = (int)strspn(line, " ");
        char text[sizeof comparison->result];
        SDL_snprintf(text, sizeof text, "%.*s", length - indent, line + indent);
        gui_cut_top(
            &box, gui_paragraph(box, (gui_style){GUI_PLAIN, indent ? GUI_GREEN : GUI_WHITE}, text));
        line += length + (line[length] == '\n');
    }
}
