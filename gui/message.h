/* A message that appears over the glass for a few seconds. */
#ifndef GUI_MESSAGE_H
#define GUI_MESSAGE_H

#include "canvas.h"

void gui_show_message(bool is_error, const char *format, ...) __attribute__((format(printf, 2, 3)));
void gui_hide_message(void);
void gui_draw_message(gui_box area);

/* The wall time at which the message ends, or VP_NEVER if there is none. */
vp_time gui_message_end(void);

#endif
