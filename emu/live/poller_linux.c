#include "live/poller.h"

#include "base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

struct vp_poller {
    int epoll, timer, wake_event;
    vp_time alarm;
};

vp_poller *vp_poller_new(void)
{
    vp_poller *poller = vp_alloc(sizeof *poller);
    poller->epoll = epoll_create1(EPOLL_CLOEXEC);
    poller->timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    poller->wake_event = eventfd(1, EFD_CLOEXEC | EFD_NONBLOCK);
    if (poller->epoll < 0 || poller->timer < 0 || poller->wake_event < 0) {
        int cause = errno;
        vp_poller_free(poller);
        errno = cause;
        return NULL;
    }
    vp_poller_watch(poller, poller->timer, 0, VP_READABLE, &poller->timer);
    vp_poller_watch(poller, poller->wake_event, 0, VP_READABLE, &poller->wake_event);
    return poller;
}

void vp_poller_free(vp_poller *poller)
{
    close(poller->epoll);
    close(poller->timer);
    close(poller->wake_event);
    free(poller);
}

void vp_poller_watch(vp_poller *poller, int descriptor, unsigned old_interest, unsigned interest,
                     void *owner)
{
    struct epoll_event event = {(interest & VP_READABLE ? EPOLLIN : 0) |
                                    (interest & VP_WRITABLE ? EPOLLOUT : 0),
                                {.ptr = owner}};
    int operation = !interest ? EPOLL_CTL_DEL : old_interest ? EPOLL_CTL_MOD : EPOLL_CTL_ADD;
    if (interest != old_interest)
        epoll_ctl(poller->epoll, operation, descriptor, &event);
}

void vp_poller_set_alarm(vp_poller *poller, vp_time alarm)
{
    struct itimerspec setting = {0};
    if (alarm != VP_NEVER)
        setting.it_value = (struct timespec){alarm / VP_SECOND, alarm % VP_SECOND};
    if (alarm != poller->alarm)
        timerfd_settime(poller->timer, TFD_TIMER_ABSTIME, &setting, NULL);
    poller->alarm = alarm;
}

void vp_poller_wake(vp_poller *poller)
{
    int saved = errno;
    eventfd_write(poller->wake_event, 1);
    errno = saved;
}

int vp_poller_wait(vp_poller *poller, int milliseconds, void *owners[VP_POLLER_BATCH])
{
    struct epoll_event events[VP_POLLER_BATCH];
    int count = epoll_wait(poller->epoll, events, VP_POLLER_BATCH, milliseconds), ready = 0;
    for (int i = 0; i < count; i++) {
        void *owner = events[i].data.ptr;
        if (owner == &poller->timer)
            poller->alarm = 0;
        else if (owner == &poller->wake_event)
            eventfd_read(poller->wake_event, &(eventfd_t){0});
        else
            owners[ready++] = owner;
    }
    return ready;
}

int vp_poller_descriptor(const vp_poller *poller)
{
    return poller->epoll;
}
