/* The link between a session and its clients (docs/socket.md), and the lines that are pushed to
 * them. It uses neither sockets nor the wall clock. */
#ifndef VP_LINK_H
#define VP_LINK_H

#include "base/input.h"
#include "live/client.h"
#include "live/host.h"

typedef struct {
    vp_session *session;
    vp_live_host host;
    bool real_time, own_program;
    bool any_line, any_virtual, bad_input;
    vp_time skipped; /* time that waits have skipped; the caller resets it */
    bool outputs[VP_PIN_COUNT];
    struct {
        vp_pin_name name;
        int level;
    } buttons[VP_HOST_PINS];
    int button_count;
    vp_queue early_serial; /* for a host that has not connected yet */
    vp_client *clients[VP_CLIENT_LIMIT];
    int client_count;
} vp_link;

void vp_link_start(vp_link *link, vp_session *session);
void vp_link_end(vp_link *link);

/* Plays the traffic that is held back, and takes no more. */
void vp_link_stop(vp_link *link);

/* The client must be zeroed, and client_count must be below VP_CLIENT_LIMIT. */
void vp_link_join(vp_link *link, vp_client *client);
void vp_link_leave(vp_link *link, vp_client *client);

/* Whether the client's input must wait, until a time or until the client reads its output. */
bool vp_client_is_paused(const vp_link *link, const vp_client *client);

void vp_link_watch(vp_link *link, vp_client *client);
void vp_link_send_wires(vp_link *link, vp_client *client);
void vp_link_arm_interrupt(vp_link *link, vp_client *client, const char *name, bool is_rising);

/* Sends the roles that are new to the client, and SDA. That changes twice for each byte, so it is
 * sent only when a client asks. */
void vp_link_send_news(vp_link *link, vp_client *client);

void vp_link_drive(vp_link *link, const char *name, int level);

/* Makes the session report changes of the output pins that a client watches. */
void vp_link_update_hooks(vp_link *link);

#endif
