/* The list of modelled controllers, the most common first. A "model" is an index into it. */
#ifndef VP_REGISTRY_H
#define VP_REGISTRY_H

#include "controllers/controller.h"

int vp_controller_count(void);
const vp_controller *vp_controller_at(int model);
int vp_controller_find(const char *name); /* -1 if there is none */

/* The name of the built-in panel that is used until the traffic or the user names one. */
const char *vp_default_panel(void);

/* The name of the built-in panel whose vendor has a serial protocol (docs/socket.md). */
const char *vp_serial_panel(void);

#endif
