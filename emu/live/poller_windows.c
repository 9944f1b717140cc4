/* The sockets, the alarm and a wake all set one event. WSAPoll then tells which are ready. */
#include "live/poller.h"

#include "base/memory.h"
#include "live/wall_clock.h"

#include <errno.h>
#include <winsock2.h>

enum { TIMER_UNIT_NS = 100 };

struct vp_poller {
    HANDLE event;
    TP_TIMER *timer;
    vp_time alarm;
    WSAPOLLFD *sockets;
    void **owners;
    size_t count, socket_capacity, owner_capacity;
    size_t first; /* of the next batch, so that every socket gets its turn */
};

static void CALLBACK on_alarm(TP_CALLBACK_INSTANCE *instance, void *poller, TP_TIMER *timer)
{
    vp_poller_wake(poller);
}

vp_poller *vp_poller_new(void)
{
    vp_poller *poller = vp_alloc(sizeof *poller);
    poller->event = CreateEventA(NULL, TRUE, TRUE, NULL);
    poller->timer = poller->event ? CreateThreadpoolTimer(on_alarm, poller, NULL) : NULL;
    poller->alarm = VP_NEVER;
    if (poller->timer)
        return poller;
    vp_poller_free(poller);
    errno = ENOMEM;
    return NULL;
}

void vp_poller_free(vp_poller *poller)
{
    if (poller->timer) {
        SetThreadpoolTimer(poller->timer, NULL, 0, 0);
        WaitForThreadpoolTimerCallbacks(poller->timer, TRUE);
        CloseThreadpoolTimer(poller->timer);
    }
    CloseHandle(poller->event);
    free(poller->sockets);
    free(poller->owners);
    free(poller);
}

void vp_poller_watch(vp_poller *poller, int descriptor, unsigned old_interest, unsigned interest,
                     void *owner)
{
    if (interest == old_interest)
        return;
    size_t at = 0;
    while (at < poller->count && poller->sockets[at].fd != (SOCKET)descriptor)
        at++;
    if (at == poller->count) {
        poller->count++;
        poller->sockets =
            vp_grow(poller->sockets, &poller->socket_capacity, poller->count, sizeof(WSAPOLLFD));
        poller->owners =
            vp_grow(poller->owners, &poller->owner_capacity, poller->count, sizeof(void *));
    }
    poller->count -= !interest;
    short events = (short)((interest & VP_READABLE ? POLLRDNORM : 0) |
                           (interest & VP_WRITABLE ? POLLWRNORM : 0));
    poller->sockets[at] =
        interest ? (WSAPOLLFD){(SOCKET)descriptor, events} : poller->sockets[poller->count];
    poller->owners[at] = interest ? owner : poller->owners[poller->count];
    WSAEventSelect((SOCKET)descriptor, poller->event,
                   (interest & VP_READABLE ? FD_READ | FD_ACCEPT | FD_CLOSE : 0) |
                       (interest & VP_WRITABLE ? FD_WRITE | FD_CLOSE : 0));
    vp_poller_wake(poller); /* the socket may be ready already */
}

/* The timer has another clock and may be early, so it is set again after each wait. */
void vp_poller_set_alarm(vp_poller *poller, vp_time alarm)
{
    vp_time now = vp_wall_time();
    if (alarm <= now) {
        vp_poller_wake(poller);
    } else if (alarm != VP_NEVER || poller->alarm != VP_NEVER) {
        LARGE_INTEGER due = {.QuadPart = -1 - (alarm - now) / TIMER_UNIT_NS}; /* from now */
        SetThreadpoolTimer(poller->timer,
                           alarm == VP_NEVER ? NULL : &(FILETIME){due.LowPart, (DWORD)due.HighPart},
                           0, 0);
    }
    poller->alarm = alarm;
}

void vp_poller_wake(vp_poller *poller)
{
    SetEvent(poller->event);
}

static int find_ready(vp_poller *poller, void *owners[VP_POLLER_BATCH])
{
    int ready = 0;
    if (!poller->count || WSAPoll(poller->sockets, (ULONG)poller->count, 0) <= 0)
        return 0;
    for (size_t i = 0; i < poller->count && ready < VP_POLLER_BATCH; i++) {
        poller->first = (poller->first + 1) % poller->count;
        if (poller->sockets[poller->first].revents)
            owners[ready++] = poller->owners[poller->first];
    }
    return ready;
}

int vp_poller_wait(vp_poller *poller, int milliseconds, void *owners[VP_POLLER_BATCH])
{
    WaitForSingleObject(poller->event, (DWORD)milliseconds);
    ResetEvent(poller->event);
    int ready = find_ready(poller, owners);
    if (ready) /* a socket that stays ready does not set the event again */
        vp_poller_wake(poller);
    return ready;
}

int vp_poller_descriptor(const vp_poller *poller)
{
    return HandleToLong(poller->event);
}
