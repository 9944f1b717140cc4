#include "keys.h"

#include "buttons.h"
#include "clipboard.h"
#include "glass.h"
#include "help.h"
#include "layout.h"
#include "menu.h"
#include "message.h"
#include "opening.h"
#include "panes.h"
#include "picker.h"
#include "playback.h"
#include "request.h"
#include "screenshots.h"
#include "touch.h"
#include "widgets.h"

static void escape(int64_t unused)
{
    if (gui_shows_help())
        gui_toggle_help(0);
    else if (vp_inspect_tried_fixes(gui_view->inspector))
        vp_inspect_end_fixes(gui_view->inspector);
    else if (gui_message_end() == VP_NEVER)
        gui_end_trials(0);
    gui_hide_message();
    gui_unpick_pixel();
}

static void save_window(int64_t unused)
{
    gui_hide_message();
    gui_draw();
    gui_save_frame();
}

static void open_demo_if_empty(int64_t unused)
{
    if (!gui_shown_command->text)
        gui_open_demo(0);
}

static void reload(int64_t unused)
{
    if (gui_shown_command->text)
        gui_make_request(GUI_RELOAD, "", "");
}

enum { BYTE = VP_BY_BYTE + 1, TRANSFER = VP_BY_TRANSFER + 1, FRAME = VP_BY_FRAME + 1 };

/* The first row that matches is used. A row without an action only appears in the help. */
static const struct {
    SDL_Keycode key;
    int modifiers; /* one of these must be held */
    gui_action *action;
    int value;
    const char *name, *help;
} keys[] = {
    {SDLK_SPACE, 0, gui_toggle_play, 0, "Space", "play or pause"},
    {SDLK_LEFT, KMOD_SHIFT, gui_step, -BYTE},
    {SDLK_RIGHT, KMOD_SHIFT, gui_step, BYTE},
    {SDLK_LEFT, 0, gui_step, -FRAME, "←  →", "a frame back or forward"},
    {SDLK_RIGHT, 0, gui_step, FRAME},
    {SDLK_UP, 0, gui_step, -TRANSFER, "↑  ↓", "a transfer back or forward"},
    {SDLK_DOWN, 0, gui_step, TRANSFER},
    {.name = "Shift ←  →", .help = "a byte back or forward"},
    {SDLK_HOME, 0, gui_go_to_start, 0, "Home  End", "the start; the end, or live"},
    {SDLK_END, 0, gui_go_to_end},
    {SDLK_MINUS, 0, gui_change_speed, -1, "−  +  0", "slower, faster, normal speed"},
    {SDLK_KP_MINUS, 0, gui_change_speed, -1},
    {SDLK_PLUS, 0, gui_change_speed, 1},
    {SDLK_EQUALS, 0, gui_change_speed, 1},
    {SDLK_KP_PLUS, 0, gui_change_speed, 1},
    {SDLK_0, 0, gui_change_speed, 0},
    {SDLK_f, 0, gui_go_to_next_finding, 0, "F", "the next finding"},
    {SDLK_x, 0, gui_try_fix, 0, "X", "try the fix of the finding"},
    {SDLK_BACKSPACE, 0, gui_go_back, 0, "Backspace", "back to before the last jump"},
    {.name = "Click", .help = "go to a pixel's byte, or a row"},
    {.name = "Wheel", .help = "scroll; zoom the timeline"},
    {SDLK_o, KMOD_CTRL, gui_open_dialog, 0, "Ctrl O", "open a file; or drop it here"},
    {SDLK_v, KMOD_CTRL, gui_paste, 0, "Ctrl V", "open the text in the clipboard"},
    {SDLK_d, 0, open_demo_if_empty},
    {SDLK_F5, 0, reload, 0, "F5", "read or run it again"},
    {SDLK_p, 0, gui_choose_panel, 0, "P  A  M", "change panel, address, channels"},
    {SDLK_a, 0, gui_choose_address},
    {SDLK_m, 0, gui_choose_channel},
    {SDLK_w, 0, gui_toggle_wires, 0, "W", "zoom to the wires, or back"},
    {SDLK_l, 0, gui_copy_command, 0, "L", "copy the command line"},
    {SDLK_c, KMOD_CTRL, gui_copy_bytes, 0, "Ctrl C", "copy the bytes of this row"},
    {SDLK_c, KMOD_SHIFT, gui_copy_finding, 0, "Shift C", "copy the finding"},
    {SDLK_c, 0, gui_copy_trials, 0, "C", "copy the bytes being tried"},
    {SDLK_ESCAPE, 0, escape, 0, "Esc", "stop trying fixes and settings"},
    {SDLK_i, 0, gui_toggle_inspector, 0, "I", "hide or show the inspector"},
    {SDLK_t, KMOD_SHIFT, gui_turn_glass, 3},
    {SDLK_t, 0, gui_turn_glass, 1, "T", "turn the glass a quarter"},
    {SDLK_e, 0, gui_toggle_persistence, 0, "E", "keep tearing and flicker in a pause"},
    {SDLK_s, KMOD_SHIFT, save_window},
    {SDLK_s, 0, gui_save_glass, 0, "S", "save the glass as a PNG"},
    {.name = "Shift S", .help = "save the whole window"},
    {SDLK_g, 0, gui_toggle_gif, 0, "G", "start or end a GIF"},
    {SDLK_r, 0, gui_reset, 0, "R", "reset the panel"},
    {.name = "Mouse", .help = "live touch: tap, hold, double, slide"},
    {SDLK_1, 0, gui_tap_outside, 1, "1 to 4", "live touch: the outside keys"},
    {SDLK_2, 0, gui_tap_outside, 2},
    {SDLK_3, 0, gui_tap_outside, 3},
    {SDLK_4, 0, gui_tap_outside, 4},
    {SDLK_QUESTION, 0, gui_toggle_help, 0, "?  F1", "this list"},
    {SDLK_SLASH, 0, gui_toggle_help},
    {SDLK_F1, 0, gui_toggle_help},
    {.name = "Q", .help = "close"},
};

void gui_add_keys_to_help(void)
{
    for (size_t i = 0; i < SDL_arraysize(keys); i++)
        if (keys[i].name)
            gui_add_help(keys[i].name, GUI_BLUE, keys[i].help);
}

bool gui_handle_key(const SDL_KeyboardEvent *event)
{
    /* With Ctrl, a key that is bound to a button keeps its own meaning. */
    bool may_be_button = gui_view->live && !gui_shows_menu() &&
                         (event->type == SDL_KEYUP || !(event->keysym.mod & KMOD_CTRL));
    if ((may_be_button && gui_handle_button(event)) || event->type == SDL_KEYUP)
        return true;
    if (gui_shows_menu()) {
        gui_handle_menu_key(event->keysym.sym);
        return true;
    }
    for (size_t i = 0; i < SDL_arraysize(keys); i++)
        if (keys[i].action && keys[i].key == event->keysym.sym &&
            (!keys[i].modifiers || event->keysym.mod & keys[i].modifiers)) {
            if (!event->repeat || keys[i].action == gui_step)
                keys[i].action(keys[i].value);
            break;
        }
    return event->keysym.sym != SDLK_q || event->repeat;
}
