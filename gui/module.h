/* The functions that the program loads from window.so. A process may open one window, once. */
#ifndef GUI_MODULE_H
#define GUI_MODULE_H

#include "vpanel_live.h"

#define GUI_MODULE_NAME "vpanel_window_module"

typedef struct gui_window gui_window;

typedef struct {
    /* Call it before any traffic. The window stays hidden until there is something to show. */
    gui_window *(*open)(vp_session *session, vp_error *error);
    /* "KEY=PIN", which must outlive the window. False if there is no such key. */
    bool (*bind)(gui_window *window, const char *binding);
    /* Plays the traffic that the session has recorded. */
    void (*replay)(gui_window *window, const char *path);
    /* Returns true when the run is over, and false if the user closes the window before that. */
    bool (*live)(gui_window *window, vp_live *live, const char *title, bool has_program);
    /* Keeps the window open after a run has finished, unless it was stopped from outside. */
    void (*review)(gui_window *window);
    void (*close)(gui_window *window);
} gui_module;

extern VP_API const gui_module vpanel_window_module;

#endif
