/* Reads a capture or a bus script in any of the known formats. */
#ifndef VP_READING_H
#define VP_READING_H

#include "capture/context.h"

/* Detects the format from the content, and sends the input's events to the sink. */
bool vp_read_capture(vp_reading *reading);

/* The same for a path, which it opens as `reading->input` and closes again. "-" is standard
 * input, and a folder is a Saleae binary export. `say` and `progress` get the sink's context. */
bool vp_read_path(const char *path, vp_reading *reading);

#endif
