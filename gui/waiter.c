#include "waiter.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define BUSY_NAP (8 * VP_MS)

static int watch(void *context)
{
    gui_waiter *waiter = context;
    struct pollfd watched[] = {{waiter->descriptor, POLLIN}, {waiter->stop, POLLIN}};
    while (!watched[1].revents) {
        SDL_SemWait(waiter->armed);
        poll(watched, SDL_arraysize(watched), -1);
        SDL_AtomicSet(&waiter->is_watching, false);
        SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
    }
    return 0;
}

void gui_waiter_start(gui_waiter *waiter, int descriptor)
{
    *waiter = (gui_waiter){
        .armed = SDL_CreateSemaphore(0), .descriptor = descriptor, .stop = eventfd(0, EFD_CLOEXEC)};
    if (waiter->armed && waiter->stop >= 0)
        waiter->thread = SDL_CreateThread(watch, "waiter", waiter);
}

void gui_waiter_stop(gui_waiter *waiter)
{
    if (waiter->thread) {
        eventfd_write(waiter->stop, 1);
        SDL_SemPost(waiter->armed);
        SDL_WaitThread(waiter->thread, NULL);
    }
    SDL_DestroySemaphore(waiter->armed);
    close(waiter->stop);
}

void gui_waiter_wait(gui_waiter *waiter, vp_time duration, bool is_busy)
{
    if (is_busy || !waiter->thread) {
        struct timespec nap = {0, SDL_max(0, SDL_min(duration, BUSY_NAP))};
        ppoll(&(struct pollfd){waiter->descriptor, POLLIN}, 1, &nap, NULL);
        return;
    }
    if (SDL_AtomicCAS(&waiter->is_watching, false, true))
        SDL_SemPost(waiter->armed);
    SDL_WaitEventTimeout(
        NULL, duration == VP_NEVER ? -1 : (int)((SDL_max(duration, 0) + VP_MS - 1) / VP_MS));
}
