/* The language of bus scripts, scenarios and the socket: docs/script.md. */
#ifndef VP_SCRIPT_H
#define VP_SCRIPT_H

#include "base/input.h"
#include "bus/event.h"

/* Parses one line in place; the event points into it. A blank line gives VP_EVENT_NOTHING. */
bool vp_script_parse(char *line, vp_event *event, vp_error *error);

/* Call this with each line of a file, before parsing it. If `warning` is not empty after the last
 * line, the file seems to be cut off in the middle of a byte. */
void vp_script_check_end(const vp_input *input, const char *line, vp_error *warning);

/* Whether a line starts with a word of the language. */
bool vp_script_knows(const char *line);

#endif
