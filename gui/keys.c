#include "keys.h"

#include "buttons.h"
#include "glass.h"
#include "help.h"
#include "layout.h"
#include "message.h"
#include "panes.h"
#include "picker.h"
#include "playback.h"
#include "screenshots.h"
#include "touch.h"
#include "widgets.h"

static void escape(int64_t unused)
{
    if (gui_shows_help())
        gui_toggle_help(0);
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

enum { BYTE = VP_BY_BYTE + 1, TRANSFER = VP_BY_TRANSFER + 1, FRAME = VP_BY_FRAME + 1 };

/* The first row that matches is used. A row without an action only appears in the help. */
static const struct {
    SDL_Keycode key;
    bool shifted;
    gui_action *action;
    int value;
    const char *name, *help;
} keys[] = {
    {SDLK_SPACE, false, gui_toggle_play, 0, "Space", "play or pause"},
    {SDLK_LEFT, true, gui_step, -BYTE},
    {SDLK_RIGHT, true, gui_step, BYTE},
    {SDLK_LEFT, false, gui_step, -FRAME, "←  →", "a frame back or forward"},
    {SDLK_RIGHT, false, gui_step, FRAME},
    {SDLK_UP, false, gui_step, -TRANSFER, "↑  ↓", "a transfer back or forward"},
    {SDLK_DOWN, false, gui_step, TRANSFER},
    {.name = "Shift ←  →", .help = "a byte back or forward"},
    {SDLK_HOME, false, gui_go_to_start, 0, "Home  End", "the start; the end, or live"},
    {SDLK_END, false, gui_go_to_end},
    {SDLK_MINUS, false, gui_change_speed, -1, "−  +  0", "slower, faster, normal speed"},
    {SDLK_KP_MINUS, false, gui_change_speed, -1},
    {SDLK_PLUS, false, gui_change_speed, 1},
    {SDLK_EQUALS, false, gui_change_speed, 1},
    {SDLK_KP_PLUS, false, gui_change_speed, 1},
    {SDLK_0, false, gui_change_speed, 0},
    {SDLK_f, false, gui_go_to_next_finding, 0, "F", "the next finding"},
    {SDLK_BACKSPACE, false, gui_go_back, 0, "Backspace", "back to before the last jump"},
    {.name = "Click", .help = "go to a pixel's byte, or a row"},
    {.name = "Wheel", .help = "scroll; zoom the timeline"},
    {SDLK_c, false, gui_copy_trials, 0, "C", "copy the bytes being tried"},
    {SDLK_ESCAPE, false, escape, 0, "Esc", "stop trying settings"},
    {SDLK_i, false, gui_toggle_inspector, 0, "I", "hide or show the inspector"},
    {SDLK_t, true, gui_turn_glass, 3},
    {SDLK_t, false, gui_turn_glass, 1, "T", "turn the glass a quarter"},
    {SDLK_e, false, gui_toggle_persistence, 0, "E", "keep tearing and flicker in a pause"},
    {SDLK_s, true, save_window},
    {SDLK_s, false, gui_save_glass, 0, "S", "save the glass as a PNG"},
    {.name = "Shift S", .help = "save the whole window"},
    {SDLK_g, false, gui_toggle_gif, 0, "G", "start or end a GIF"},
    {SDLK_r, false, gui_reset, 0, "R", "reset the panel"},
    {.name = "Mouse", .help = "live touch: tap, hold, double, slide"},
    {SDLK_1, false, gui_tap_outside, 1, "1 to 4", "live touch: the outside keys"},
    {SDLK_2, false, gui_tap_outside, 2},
    {SDLK_3, false, gui_tap_outside, 3},
    {SDLK_4, false, gui_tap_outside, 4},
    {.name = "Drop", .help = "open a capture"},
    {SDLK_QUESTION, false, gui_toggle_help, 0, "?  F1", "this list"},
    {SDLK_SLASH, false, gui_toggle_help},
    {SDLK_F1, false, gui_toggle_help},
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
    bool may_be_button =
        gui_view->live && (event->type == SDL_KEYUP || !(event->keysym.mod & KMOD_CTRL));
    if ((may_be_button && gui_handle_button(event)) || event->type == SDL_KEYUP)
        return true;
    for (size_t i = 0; i < SDL_arraysize(keys); i++)
        if (keys[i].action && keys[i].key == event->keysym.sym &&
            (!keys[i].shifted || event->keysym.mod & KMOD_SHIFT)) {
            if (!event->repeat || keys[i].action == gui_step)
                keys[i].action(keys[i].value);
            break;
        }
    return event->keysym.sym != SDLK_q || event->repeat;
}
