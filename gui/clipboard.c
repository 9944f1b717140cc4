#include "clipboard.h"

#include "message.h"
#include "playback.h"
#include "request.h"

#include <stdlib.h>

enum { SHOWN = 70 };

void gui_copy_text(const char *text)
{
    char start[SHOWN];
    SDL_utf8strlcpy(start, text, sizeof start);
    char *line_end = SDL_strchr(start, '\n');
    if (line_end)
        *line_end = '\0';
    if (SDL_SetClipboardText(text) == 0)
        gui_show_message(false, "Copied %s%s", start, SDL_strcmp(start, text) ? "…" : "");
    else
        gui_show_message(true, "Cannot copy: %s", SDL_GetError());
}

void gui_copy_command(int64_t unused)
{
    if (gui_shown_command->text)
        gui_copy_text(gui_shown_command->text);
}

void gui_copy_bytes(int64_t unused)
{
    char *bytes = vp_inspect_row_bytes(gui_view->inspector, gui_view->state.point.step);
    if (*bytes)
        gui_copy_text(bytes);
    else
        gui_show_message(false, "There are no bytes at the cursor. Click a row of the traffic.");
    free(bytes);
}
