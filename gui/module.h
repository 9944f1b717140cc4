/* The functions that the program loads from window.so. A process may open one window, once. The
 * window then shows one session after another. */
#ifndef GUI_MODULE_H
#define GUI_MODULE_H

#include "vpanel_live.h"

#define GUI_MODULE_NAME "vpanel_window_module"

enum { GUI_WATCHED_FILES = 5 };

/* The strings must stay valid until the session is detached. */
typedef struct {
    const char *text;                       /* the command line; NULL for the empty window */
    int address;                            /* of --address, or 0 */
    const char *watched[GUI_WATCHED_FILES]; /* it runs again when one changes; any may be NULL */
    const char *error;                      /* of the command that was tried before, or NULL */
    bool can_repeat, keeps_cursor;
} gui_command;

typedef enum { GUI_RELOAD, GUI_SET_OPTION, GUI_OPEN_FILE, GUI_OPEN_DEMO } gui_request_kind;

typedef struct {
    gui_request_kind kind;
    char name[16];    /* of the option */
    char value[4096]; /* of the option, where an empty one removes it; or the file */
} gui_request;

typedef struct {
    /* The window stays hidden until there is something to show. */
    bool (*open)(vp_error *error);
    /* Call it before any traffic. */
    void (*attach)(vp_session *session, const gui_command *command);
    /* "KEY=PIN", which must stay valid while the session is attached. False for an unknown key. */
    bool (*bind)(const char *binding);

    /* These three return when the user closes the window or makes a request. */

    /* Plays the traffic that the session has recorded. */
    void (*replay)(const char *path);
    /* Also returns when the run is over, and gives true then. */
    bool (*live)(vp_live *live, const char *title, bool has_program);
    /* Goes on showing a run that has finished, unless it was stopped from outside. */
    void (*review)(void);

    bool (*has_channels)(void);
    const gui_request *(*request)(void); /* or NULL */
    void (*detach)(void);
    void (*close)(void);
} gui_module;

extern VP_API const gui_module vpanel_window_module;

#endif
