/* What the window needs from the desktop beyond SDL. Each system has a file for it. */
#ifndef GUI_DESKTOP_H
#define GUI_DESKTOP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts SDL's video, with the driver that the user has named, if any. Returns NULL, or the reason
 * why it has failed. */
const char *gui_start_video(const char *driver);

/* Finds the file NAME.ttf. */
bool gui_find_font(const char *name, char *path, size_t size);

/* The part of the path that follows its folders. */
const char *gui_file_name(const char *path);

/* Shows the system's dialog, and blocks. The path is empty if the user cancels. Returns false if
 * the system has no dialog. */
bool gui_choose_file(char *path, size_t size);

/* A number that changes when the file changes; 0 if there is no such file. */
uint64_t gui_file_stamp(const char *path);

/* From now on, another thread calls `notify` when something changes in the folder of this file. */
void gui_watch_folder_of(const char *path, void (*notify)(void));

#endif
