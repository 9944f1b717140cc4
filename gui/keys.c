/* One table of keys serves the keyboard and the help. */
#include "window.h"

/* Firmware debounces, so even the shortest stroke holds a button this long. */
#define LEAST_PRESS (60 * VP_MS)

static void quit(gui_window *w, int64_t unused)
{
    w->is_closed = true;
}

static void toggle_inspector(gui_window *w, int64_t unused)
{
    w->shows_inspector = !w->shows_inspector;
}

static void turn(gui_window *w, int64_t quarters)
{
    w->turns = (int)(w->turns + quarters) & 3;
}

static void toggle_eye(gui_window *w, int64_t unused)
{
    w->holds_the_eye = !w->holds_the_eye;
    gui_tell(w, false, "While paused, the glass shows %s.",
             w->holds_the_eye ? "its last scans, as the eye saw them" : "the RAM as it stands");
}

void gui_toggle_help(gui_window *w, int64_t unused)
{
    w->shows_help = !w->shows_help;
}

void gui_end_trials(gui_window *w, int64_t unused)
{
    vp_inspect_end_trials(w->inspector);
}

void gui_copy_trials(gui_window *w, int64_t unused)
{
    gui_line bytes;
    vp_inspect_trial_bytes(w->inspector, bytes.text, sizeof bytes.text);
    if (!*bytes.text)
        gui_tell(w, false, "Nothing is being tried. Point at a register, and press its arrows.");
    else if (SDL_SetClipboardText(bytes.text) == 0)
        gui_tell(w, false, "Copied %s", bytes.text);
    else
        gui_tell(w, true, "Cannot copy: %s", SDL_GetError());
}

static void escape(gui_window *w, int64_t unused)
{
    if (!w->shows_help && !w->message_until)
        gui_end_trials(w, 0);
    w->shows_help = false;
    w->message_until = 0;
    w->picked.x = -1;
}

enum { BYTE = VP_BY_BYTE + 1, TRANSFER = VP_BY_TRANSFER + 1, FRAME = VP_BY_FRAME + 1 };

/* The first that fits is taken. A row without an action is for the help alone. */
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
    {SDLK_LEFT, false, gui_step, -FRAME, "←  →", "a frame back or on"},
    {SDLK_RIGHT, false, gui_step, FRAME},
    {SDLK_UP, false, gui_step, -TRANSFER, "↑  ↓", "a transfer back or on"},
    {SDLK_DOWN, false, gui_step, TRANSFER},
    {.name = "Shift ←  →", .help = "a byte back or on"},
    {SDLK_HOME, false, gui_go_to_start, 0, "Home  End", "the start; the end, or live"},
    {SDLK_END, false, gui_go_to_end},
    {SDLK_MINUS, false, gui_change_speed, -1, "−  +  0", "slower, faster, true pace"},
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
    {SDLK_i, false, toggle_inspector, 0, "I", "hide or show the inspector"},
    {SDLK_t, true, turn, 3},
    {SDLK_t, false, turn, 1, "T", "turn the glass a quarter"},
    {SDLK_e, false, toggle_eye, 0, "E", "keep tearing and flicker in a pause"},
    {SDLK_s, true, gui_save_window},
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
    {SDLK_q, false, quit, 0, "Q", "close"},
};

bool gui_bind_button(gui_window *w, const char *binding)
{
    const char *pin = SDL_strchr(binding + 1, '=') + 1;
    gui_line name = gui_format("%.*s", (int)(pin - 1 - binding), binding);
    SDL_Keycode key = !SDL_strcasecmp(name.text, "enter") ? SDLK_RETURN
                      : !SDL_strcasecmp(name.text, "esc") ? SDLK_ESCAPE
                                                          : SDL_GetKeyFromName(name.text);
    if (key == SDLK_UNKNOWN || w->button_count == GUI_BUTTONS)
        return false;
    w->buttons[w->button_count++] = (gui_button){key, pin, .release = VP_NEVER};
    return true;
}

vp_time gui_tend_buttons(gui_window *w)
{
    vp_time due = VP_NEVER;
    for (gui_button *button = w->buttons; w->live && button < w->buttons + w->button_count;
         button++) {
        if (!button->is_down && button->release <= w->now) {
            vp_live_drive_pin(w->live, button->pin, -1);
            button->release = VP_NEVER;
        }
        due = button->is_down ? due : SDL_min(due, button->release);
    }
    return due;
}

static bool work_buttons(gui_window *w, const SDL_KeyboardEvent *event)
{
    bool is_bound = false, is_down = event->type == SDL_KEYDOWN;
    for (gui_button *button = w->buttons; button < w->buttons + w->button_count; button++) {
        if (button->key != event->keysym.sym)
            continue;
        if (is_down && !button->is_down) {
            vp_live_drive_pin(w->live, button->pin, 0);
            button->release = w->now + LEAST_PRESS;
        }
        button->is_down = is_down;
        is_bound = true;
    }
    return is_bound;
}

void gui_handle_key(gui_window *w, const SDL_KeyboardEvent *event)
{
    /* With Ctrl, a key that is bound to a button keeps its own meaning. */
    bool may_be_button = w->live && (event->type == SDL_KEYUP || !(event->keysym.mod & KMOD_CTRL));
    if ((may_be_button && work_buttons(w, event)) || event->type == SDL_KEYUP)
        return;
    for (size_t i = 0; i < SDL_arraysize(keys); i++)
        if (keys[i].action && keys[i].key == event->keysym.sym &&
            (!keys[i].shifted || event->keysym.mod & KMOD_SHIFT)) {
            if (!event->repeat || keys[i].action == gui_step)
                keys[i].action(w, keys[i].value);
            return;
        }
}

void gui_draw_help(gui_window *w, gui_box box)
{
    enum { ROW = 24, COLUMN = 360, NAME = 104, MARGIN = 24, TITLE = 40 };
    int count = w->button_count, columns = box.width >= 2 * (COLUMN + MARGIN) ? 2 : 1, at = 0;
    for (size_t i = 0; i < SDL_arraysize(keys); i++)
        count += keys[i].name != NULL;
    int rows = (count + columns - 1) / columns;
    float pitch = SDL_min(ROW, (box.height - TITLE - 2 * MARGIN) / (float)rows);
    gui_box card = gui_centred(box, (float)columns * COLUMN + 2 * MARGIN,
                               (float)rows * pitch + TITLE + 2 * MARGIN);
    gui_fill(&w->canvas, box, gui_faded(0, 0.6f));
    gui_add_spot(w, (gui_spot){box, gui_toggle_help});
    gui_round(&w->canvas, card, 12, GUI_RAISED);
    card = gui_inset(card, MARGIN, MARGIN);
    gui_paragraph(w->fonts, gui_cut_top(&card, TITLE), (gui_style){GUI_LARGE, GUI_INK}, "Keys");
    for (size_t i = 0; i < SDL_arraysize(keys) + (size_t)w->button_count; i++) {
        const gui_button *button =
            i < SDL_arraysize(keys) ? NULL : &w->buttons[i - SDL_arraysize(keys)];
        if (!button && !keys[i].name)
            continue;
        int column = at / rows, row = at++ % rows;
        gui_box line = {card.x + (float)column * COLUMN, card.y + (float)row * pitch, COLUMN,
                        pitch};
        gui_text(w->fonts, gui_cut_left(&line, NAME),
                 (gui_style){GUI_BOLD, button ? GUI_AMBER : GUI_BLUE},
                 button ? SDL_GetKeyName(button->key) : keys[i].name);
        gui_text(w->fonts, line, (gui_style){GUI_PLAIN, GUI_INK},
                 button ? gui_format("the button on %s", button->pin).text : keys[i].help);
    }
}
