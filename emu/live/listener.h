/* Opens a listening socket at the address of --listen. */
#ifndef VP_LISTENER_H
#define VP_LISTENER_H

#include "vpanel_types.h"

typedef struct {
    int descriptor;    /* -1 when closed */
    char address[160]; /* with the port that was actually bound */
    bool is_exposed;   /* beyond loopback */
} vp_listener;

bool vp_listener_open(vp_listener *listener, const char *address, vp_error *error);
void vp_listener_close(vp_listener *listener);

#endif
