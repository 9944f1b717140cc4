/* The row that changes the panel, the address and the channel roles, and shows the command line. */
#include "clipboard.h"
#include "menu.h"
#include "message.h"
#include "opening.h"
#include "panes.h"
#include "playback.h"
#include "request.h"
#include "widgets.h"

enum { INFERRED = -1, UNUSED = -2 };

static int chosen_channel;

static void set_panel(int64_t index)
{
    vp_panel_info panel;
    gui_make_request(GUI_SET_OPTION, "panel",
                     vp_built_in_panel((int)index, &panel) ? panel.name : "");
}

void gui_choose_panel(int64_t unused)
{
    const vp_overview *overview = &gui_view->overview;
    vp_panel_info panel;
    gui_open_menu(set_panel);
    gui_add_menu_item(INFERRED, overview->is_inferred, "inferred", "from the traffic");
    for (int i = 0; vp_built_in_panel(i, &panel); i++)
        gui_add_menu_item(i,
                          !overview->is_inferred && !SDL_strcmp(panel.name, overview->panel.name),
                          panel.name, panel.description);
}

static void set_address(int64_t address)
{
    gui_make_request(GUI_SET_OPTION, "address",
                     address == INFERRED ? "" : gui_format("%02X", (int)address).text);
}

void gui_choose_address(int64_t unused)
{
    int given = gui_shown_command->address, first, last;
    vp_inspect_addresses(gui_view->inspector, &first, &last);
    gui_open_menu(set_address);
    gui_add_menu_item(INFERRED, !given, "inferred", first ? "the first that is used" : "no I2C");
    for (int address = first; first && address <= last; address++)
        gui_add_menu_item(address, given == address, gui_format("%02X", address).text,
                          gui_format("%02X as 8 bits", 2 * address).text);
}

static void add_to_map(char *map, size_t size, const char *role, const char *channel)
{
    if (*role)
        SDL_strlcat(map, gui_format("%s%s=%s", *map ? "," : "", role, channel).text, size);
}

/* The channel that had the role gets the old role of the chosen one, so two can be exchanged. */
static void set_role(int64_t index)
{
    char role[8] = "", map[sizeof(gui_request)] = "";
    vp_channel_info chosen, other;
    bool is_exchanged = false;
    vp_role_name((int)index, role);
    vp_inspect_channel(gui_view->inspector, chosen_channel, &chosen);
    for (int i = 0; vp_inspect_channel(gui_view->inspector, i, &other); i++) {
        bool had_it = *role && !SDL_strcmp(other.role, role);
        is_exchanged |= had_it;
        add_to_map(map, sizeof map,
                   i == chosen_channel ? role
                   : had_it            ? chosen.role
                                       : other.role,
                   other.name);
    }
    if (!is_exchanged) /* or else the old role would be inferred again */
        add_to_map(map, sizeof map, chosen.role, "none");
    gui_make_request(GUI_SET_OPTION, "map", map);
}

static void choose_role(int64_t channel)
{
    vp_channel_info info;
    char role[8];
    if (!vp_inspect_channel(gui_view->inspector, chosen_channel = (int)channel, &info)) {
        gui_make_request(GUI_SET_OPTION, "map", "");
        return;
    }
    gui_open_menu(set_role);
    gui_add_menu_item(UNUSED, !*info.role, "not used", info.name);
    for (int i = 0; vp_role_name(i, role); i++)
        gui_add_menu_item(i, !SDL_strcmp(role, info.role), role, "");
}

void gui_choose_channel(int64_t unused)
{
    vp_channel_info info;
    if (!vp_inspect_channel(gui_view->inspector, 0, &info)) {
        gui_show_message(false, "This traffic has no channels.");
        return;
    }
    gui_open_menu(choose_role);
    gui_add_menu_item(INFERRED, false, "inferred", "forget all changes");
    for (int i = 0; vp_inspect_channel(gui_view->inspector, i, &info); i++)
        gui_add_menu_item(i, false, info.name, *info.role ? info.role : "not used");
}

static void add_button(gui_box *line, const char *label, gui_action *action)
{
    float width = gui_text_width(GUI_SMALL, label) + 20;
    if (width > line->width)
        return;
    gui_button((gui_hotspot){gui_cut_left(line, width), action}, label);
    gui_cut_left(line, 6);
}

void gui_draw_toolbar(gui_box line)
{
    add_button(&line, "Open…", gui_open_dialog);
    add_button(&line, "Panel ▾", gui_choose_panel);
    add_button(&line, "Address ▾", gui_choose_address);
    if (vp_inspect_channel(gui_view->inspector, 0, &(vp_channel_info){0}))
        add_button(&line, "Channels ▾", gui_choose_channel);
    if (line.width < 120)
        return;
    gui_button((gui_hotspot){gui_cut_right(&line, 64), gui_copy_command}, "Copy");
    gui_text(gui_inset(line, 8, 0), (gui_style){GUI_MONO, GUI_DIM}, gui_shown_command->text);
}
