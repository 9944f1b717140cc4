/* The window shows one command. To show something else, it asks the program to run another. */
#ifndef GUI_REQUEST_H
#define GUI_REQUEST_H

#include "module.h"

/* The command that is on the screen. */
extern const gui_command *const gui_shown_command;
void gui_set_command(const gui_command *command);

/* `name` and `value` are as in gui_request. The event loop ends when there is a request. */
void gui_make_request(gui_request_kind kind, const char *name, const char *value);
const gui_request *gui_pending_request(void); /* or NULL */

#endif
