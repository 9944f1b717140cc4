#include "menu.h"

#include "widgets.h"

enum { MAX_ITEMS = 128, ROW = 22, MARGIN = 8, GAP = 14 };

static struct {
    int64_t value;
    bool is_current;
    gui_string name, detail;
} items[MAX_ITEMS];
static int count, marked;
static gui_action *on_choice;
static SDL_FPoint corner;

void gui_open_menu(gui_action *choose)
{
    on_choice = choose;
    count = marked = 0;
    corner = (SDL_FPoint){SDL_max(gui_mouse().x - 40, MARGIN), SDL_max(gui_mouse().y + 16, 70)};
}

void gui_add_menu_item(int64_t value, bool is_current, const char *name, const char *detail)
{
    if (count == MAX_ITEMS)
        return;
    marked = is_current ? count : marked;
    items[count].value = value;
    items[count].is_current = is_current;
    items[count].name = gui_format("%s", name);
    items[count++].detail = gui_format("%s", detail);
}

bool gui_shows_menu(void)
{
    return on_choice && count;
}

void gui_close_menu(void)
{
    on_choice = NULL;
}

/* A negative index only closes the menu. */
static void choose_item(int64_t index)
{
    gui_action *action = on_choice;
    gui_close_menu();
    if (action && index >= 0 && index < count)
        action(items[index].value);
}

void gui_handle_menu_key(SDL_Keycode key)
{
    if (key == SDLK_UP || key == SDLK_DOWN)
        marked = (marked + count + (key == SDLK_UP ? -1 : 1)) % count;
    else
        choose_item(key == SDLK_RETURN ? marked : -1);
}

void gui_draw_menu(gui_box whole)
{
    float names = 0, details = 0;
    for (int i = 0; i < count; i++) {
        names = SDL_max(names, gui_text_width(GUI_PLAIN, items[i].name.text) + GAP);
        details = SDL_max(details, gui_text_width(GUI_SMALL, items[i].detail.text));
    }
    int rows = SDL_clamp((int)((whole.height - corner.y - 3 * MARGIN) / ROW), 1, count);
    int columns = (count + rows - 1) / rows;
    rows = (count + columns - 1) / columns;
    float width = SDL_min(names + details + GAP + 4, (whole.width - 4 * MARGIN) / (float)columns);
    gui_box card = {0, corner.y, width * (float)columns + 2 * MARGIN,
                    (float)rows * ROW + 2 * MARGIN};
    card.x = SDL_min(corner.x, whole.width - card.width - MARGIN);
    gui_add_hotspot((gui_hotspot){whole, choose_item, -1});
    gui_fill_rounded(gui_inset(card, -1, -1), 9, GUI_FAINT);
    gui_fill_rounded(card, 8, GUI_RAISED);
    for (int i = 0; i < count; i++) {
        int column = i / rows, place = i % rows;
        gui_box row = {card.x + MARGIN + (float)column * width,
                       card.y + MARGIN + (float)place * ROW, width, ROW};
        gui_add_hotspot((gui_hotspot){row, choose_item, i});
        if (i == marked || gui_contains(row, gui_mouse()))
            gui_fill_rounded(row, 4, GUI_CHOSEN);
        gui_cut_left(&row, GAP / 2.0f);
        gui_text(gui_cut_left(&row, SDL_min(names, row.width)),
                 (gui_style){GUI_PLAIN, items[i].is_current ? GUI_BLUE : GUI_WHITE},
                 items[i].name.text);
        gui_text(row, (gui_style){GUI_SMALL, GUI_DIM}, items[i].detail.text);
    }
}
