/* Saves screenshots and GIFs in the current folder, under unused names. */
#ifndef GUI_SCREENSHOTS_H
#define GUI_SCREENSHOTS_H

#include "mouse.h"

gui_action gui_save_glass, gui_toggle_gif;
void gui_save_frame(void); /* the whole window, as last drawn */

bool gui_is_recording(void);
void gui_record_frame(void); /* does nothing unless a GIF is being recorded */

#endif
