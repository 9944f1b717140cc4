/* Copies text to the system's clipboard, and says so. */
#ifndef GUI_CLIPBOARD_H
#define GUI_CLIPBOARD_H

#include "mouse.h"

void gui_copy_text(const char *text);

gui_action gui_copy_command;
gui_action gui_copy_bytes; /* of the row of traffic at the cursor */

#endif
