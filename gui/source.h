/* Changes the session that the window shows. */
#ifndef GUI_SOURCE_H
#define GUI_SOURCE_H

#include "vpanel.h"

/* The session stays the caller's. Call this before it has traffic. */
void gui_open_session(vp_session *session);
void gui_open_file(const char *path);
void gui_close_session(void);

#endif
