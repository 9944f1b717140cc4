/* Sleeps until a descriptor is ready, an alarm is due or it is woken. Each system has a file for
 * it. */
#ifndef VP_POLLER_H
#define VP_POLLER_H

#include "vpanel_types.h"

typedef struct vp_poller vp_poller;

enum { VP_READABLE = 1, VP_WRITABLE = 2, VP_POLLER_BATCH = 16 };

/* It starts woken. NULL, with errno set, if the system refuses. */
vp_poller *vp_poller_new(void);
void vp_poller_free(vp_poller *poller);

/* Changes what is awaited of a descriptor. An interest of 0 means that it is not watched. */
void vp_poller_watch(vp_poller *poller, int descriptor, unsigned old_interest, unsigned interest,
                     void *owner);

/* At this wall time, or VP_NEVER. */
void vp_poller_set_alarm(vp_poller *poller, vp_time alarm);

/* Safe in a signal handler and in another thread. */
void vp_poller_wake(vp_poller *poller);

/* Gives the owners of the descriptors that are ready, and returns their count. -1 milliseconds is
 * no limit. */
int vp_poller_wait(vp_poller *poller, int milliseconds, void *owners[VP_POLLER_BATCH]);

/* What another event loop can wait for: a descriptor on Linux, and an event handle on Windows. */
int vp_poller_descriptor(const vp_poller *poller);

#endif
