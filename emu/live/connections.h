/* Moves bytes to and from the clients' sockets. Nothing here blocks. */
#ifndef VP_CONNECTIONS_H
#define VP_CONNECTIONS_H

#include "live/live_state.h"

bool vp_accept(vp_live *live); /* false if no client is waiting */
void vp_receive(vp_live *live, vp_connection *c);
void vp_transmit(vp_connection *c);
void vp_shut_down(vp_connection *c);
void vp_update_connection(vp_live *live, vp_connection *c);
void vp_disconnect(vp_live *live, vp_connection *c);

#endif
