#include "event_wait.h"

#include <SDL.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define BUSY_TIMEOUT (8 * VP_MS)

static SDL_Thread *thread;
static SDL_sem *armed;
static SDL_atomic_t is_watching;
static int watched_descriptor, stop;

static int watch(void *unused)
{
    struct pollfd watched[] = {{watched_descriptor, POLLIN}, {stop, POLLIN}};
    while (!watched[1].revents) {
        SDL_SemWait(armed);
        poll(watched, SDL_arraysize(watched), -1);
        SDL_AtomicSet(&is_watching, false);
        SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
    }
    return 0;
}

void gui_wait_start(int descriptor)
{
    watched_descriptor = descriptor;
    armed = SDL_CreateSemaphore(0);
    stop = eventfd(0, EFD_CLOEXEC);
    SDL_AtomicSet(&is_watching, false);
    thread = armed && stop >= 0 ? SDL_CreateThread(watch, "poll", NULL) : NULL;
}

void gui_wait_stop(void)
{
    if (thread) {
        eventfd_write(stop, 1);
        SDL_SemPost(armed);
        SDL_WaitThread(thread, NULL);
    }
    SDL_DestroySemaphore(armed);
    close(stop);
}

void gui_wait(vp_time duration, bool is_busy)
{
    if (is_busy || !thread) {
        struct timespec timeout = {0, SDL_max(0, SDL_min(duration, BUSY_TIMEOUT))};
        ppoll(&(struct pollfd){watched_descriptor, POLLIN}, 1, &timeout, NULL);
        return;
    }
    if (SDL_AtomicCAS(&is_watching, false, true))
        SDL_SemPost(armed);
    SDL_WaitEventTimeout(
        NULL, duration == VP_NEVER ? -1 : (int)((SDL_max(duration, 0) + VP_MS - 1) / VP_MS));
}
