#include "request.h"

#include "message.h"

static gui_command shown;
const gui_command *const gui_shown_command = &shown;
static gui_request request;
static bool is_pending;

void gui_set_command(const gui_command *command)
{
    shown = *command;
    is_pending = false;
}

void gui_make_request(gui_request_kind kind, const char *name, const char *value)
{
    if (kind == GUI_SET_OPTION && !shown.text)
        return;
    if ((kind == GUI_SET_OPTION || kind == GUI_RELOAD) && !shown.can_repeat) {
        gui_show_message(true,
                         "This traffic cannot be read again. Save it in a file, and open that.");
        return;
    }
    request.kind = kind;
    SDL_strlcpy(request.name, name, sizeof request.name);
    SDL_strlcpy(request.value, value, sizeof request.value);
    is_pending = true;
}

const gui_request *gui_pending_request(void)
{
    return is_pending ? &request : NULL;
}
