#include "buttons.h"

#include "help.h"
#include "playback.h"
#include "widgets.h"

/* Firmware debounces its buttons, so even the shortest key press lasts this long. */
#define MIN_PRESS (60 * VP_MS)

typedef struct {
    SDL_Keycode key;
    const char *pin;
    bool is_down;
    vp_time release; /* the earliest wall time to release the pin, or VP_NEVER */
} push_button;

static push_button buttons[32];
static size_t button_count;

bool gui_bind_button(const char *binding)
{
    const char *pin = SDL_strchr(binding + 1, '=') + 1;
    gui_string name = gui_format("%.*s", (int)(pin - 1 - binding), binding);
    SDL_Keycode key = !SDL_strcasecmp(name.text, "enter") ? SDLK_RETURN
                      : !SDL_strcasecmp(name.text, "esc") ? SDLK_ESCAPE
                                                          : SDL_GetKeyFromName(name.text);
    if (key == SDLK_UNKNOWN || button_count == SDL_arraysize(buttons))
        return false;
    buttons[button_count++] = (push_button){key, pin, .release = VP_NEVER};
    gui_add_help(SDL_GetKeyName(key), GUI_AMBER, gui_format("the button on %s", pin).text);
    return true;
}

void gui_unbind_buttons(void)
{
    button_count = 0;
}

vp_time gui_update_buttons(void)
{
    vp_time due = VP_NEVER;
    for (push_button *button = buttons; gui_view->live && button < buttons + button_count;
         button++) {
        if (!button->is_down && button->release <= gui_view->now) {
            vp_live_drive_pin(gui_view->live, button->pin, -1);
            button->release = VP_NEVER;
        }
        due = button->is_down ? due : SDL_min(due, button->release);
    }
    return due;
}

bool gui_handle_button(const SDL_KeyboardEvent *event)
{
    bool is_bound = false, is_down = event->type == SDL_KEYDOWN;
    for (push_button *button = buttons; button < buttons + button_count; button++) {
        if (button->key != event->keysym.sym)
            continue;
        if (is_down && !button->is_down) {
            vp_live_drive_pin(gui_view->live, button->pin, 0);
            button->release = gui_view->now + MIN_PRESS;
        }
        button->is_down = is_down;
        is_bound = true;
    }
    return is_bound;
}
