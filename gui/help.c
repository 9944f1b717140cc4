#include "help.h"

#include "widgets.h"

enum { ROW = 24, COLUMN = 360, NAME = 104, MARGIN = 24, TITLE = 40, MAX_ENTRIES = 80 };

static struct {
    gui_string key, text;
    gui_colour colour;
} entries[MAX_ENTRIES];
static int count;
static bool is_shown;

void gui_add_help(const char *key, gui_colour colour, const char *text)
{
    if (count == MAX_ENTRIES)
        return;
    entries[count].key = gui_format("%s", key);
    entries[count].text = gui_format("%s", text);
    entries[count++].colour = colour;
}

void gui_clear_help(void)
{
    count = 0;
}

bool gui_shows_help(void)
{
    return is_shown;
}

void gui_toggle_help(int64_t unused)
{
    is_shown = !is_shown;
}

void gui_draw_help(gui_box box)
{
    int columns = box.width >= 2 * (COLUMN + MARGIN) ? 2 : 1,
        rows = (count + columns - 1) / columns;
    float pitch = SDL_min(ROW, (box.height - TITLE - 2 * MARGIN) / (float)rows);
    gui_box card = gui_centred(box, (float)columns * COLUMN + 2 * MARGIN,
                               (float)rows * pitch + TITLE + 2 * MARGIN);
    gui_fill(box, gui_faded(0, 0.6f));
    gui_add_hotspot((gui_hotspot){box, gui_toggle_help});
    gui_fill_rounded(card, 12, GUI_RAISED);
    card = gui_inset(card, MARGIN, MARGIN);
    gui_paragraph(gui_cut_top(&card, TITLE), (gui_style){GUI_LARGE, GUI_WHITE}, "Keys");
    for (int i = 0; i < count; i++) {
        int column = i / rows, row = i % rows;
        gui_box line = {card.x + (float)column * COLUMN, card.y + (float)row * pitch, COLUMN,
                        pitch};
        gui_text(gui_cut_left(&line, NAME), (gui_style){GUI_BOLD, entries[i].colour},
                 entries[i].key.text);
        gui_text(line, (gui_style){GUI_PLAIN, GUI_WHITE}, entries[i].text.text);
    }
}
