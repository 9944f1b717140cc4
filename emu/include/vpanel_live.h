/* Live traffic for a session: sockets that speak docs/socket.md, and a serial line. */
#ifndef VPANEL_LIVE_H
#define VPANEL_LIVE_H

#include "vpanel.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vp_live vp_live;

enum {
    VP_LIVE_ONCE = 1,       /* end when the first client leaves */
    VP_LIVE_REAL_TIME = 2,  /* keep waits and virtual time to the pace of the wall clock */
    VP_LIVE_OWN_PROGRAM = 4 /* the clients are one program that the caller has started */
};

/* Starts the session, which must outlive it. `name` stands for the traffic in messages. */
VP_API vp_live *vp_live_new(vp_session *session, const char *name, unsigned flags, vp_error *error);

/* "PORT" on loopback, "HOST:PORT" or "unix:PATH". Port 0 is any free one. */
VP_API bool vp_live_listen(vp_live *live, const char *address, vp_error *error);

/* A pseudo-terminal that takes a module vendor's serial messages (docs/socket.md). */
VP_API bool vp_live_open_serial(vp_live *live, vp_error *error);

/* Where to connect; empty if there is no such thing. */
VP_API const char *vp_live_address(const vp_live *live);
VP_API const char *vp_live_serial_path(const vp_live *live);

/* Does all that is due, after waiting up to `milliseconds` (-1: for as long as it takes) for
 * something to be. False once the run is over. */
VP_API bool vp_live_step(vp_live *live, int milliseconds);

/* Readable whenever a step has work to do, for callers with an event loop of their own. */
VP_API int vp_live_descriptor(const vp_live *live);

/* Both are safe in a signal handler, and end the steps. After the first, nothing more is taken;
 * after the second, what the clients have already sent still counts. */
VP_API void vp_live_interrupt(vp_live *live);
VP_API void vp_live_conclude(vp_live *live);

/* Drives a pin of the host, as a button does: 0, 1, or -1 to let it go. */
VP_API void vp_live_drive_pin(vp_live *live, const char *name, int level);

typedef struct {
    int clients;       /* that have connected so far */
    bool virtual_time; /* one of them had a clock of its own */
    bool interrupted;  /* the run was ended from this side */
    bool bad_input;    /* a client was dropped for a line */
} vp_live_outcome;

/* Says goodbye to the clients and frees it. Call vp_finish next. */
VP_API vp_live_outcome vp_live_close(vp_live *live);

#ifdef __cplusplus
}
#endif

#endif
