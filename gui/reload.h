/* Runs the command again when one of its files changes. */
#ifndef GUI_RELOAD_H
#define GUI_RELOAD_H

#include "vpanel_types.h"

/* The paths are not copied, and any may be NULL. */
void gui_watch_files(const char *const *paths, int count);

/* Asks for the reload if it is due. Returns the wall time at which to call it again. */
vp_time gui_update_reload(vp_time now);

#endif
