#include "message.h"

#include "display.h"
#include "widgets.h"

#define MESSAGE_TIME (3 * VP_SECOND)
#define ERROR_TIME (12 * VP_SECOND)

static char message[sizeof(vp_error)];
static bool message_is_error;
static vp_time end = VP_NEVER;

void gui_show_message(bool is_error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    message_is_error = is_error;
    end = gui_wall_time() + (is_error ? ERROR_TIME : MESSAGE_TIME);
}

void gui_hide_message(void)
{
    end = VP_NEVER;
}

vp_time gui_message_end(void)
{
    return end;
}

void gui_draw_message(gui_box area)
{
    if (end == VP_NEVER)
        return;
    float width = SDL_min(gui_text_width(GUI_PLAIN, message) + 16, area.width - 60);
    float height = gui_paragraph_height(width, GUI_PLAIN, message) + 16;
    gui_box card = {area.x + (area.width - width) / 2 - 16, area.y + 12, width + 24, height};
    gui_fill_rounded(gui_inset(card, -1, -1), 9, message_is_error ? GUI_RED : GUI_FAINT);
    gui_fill_rounded(card, 8, message_is_error ? GUI_ERROR_CARD : GUI_RAISED);
    gui_paragraph((gui_box){card.x + 16, card.y + 8, width}, (gui_style){GUI_PLAIN, GUI_WHITE},
                  message);
}
