#include "event_wait.h"

#include <SDL.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define BUSY_TIMEOUT (8 * VP_MS)

static SDL_Thread *thread;
static SDL_sem *armed;
static SDL_atomic_t is_watching;
static int watched_descriptor, stop;

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
static struct sigaction before[SDL_arraysize(ending_signals)];
static int signal_event; /* -1 during a live run */

static void on_signal(int number)
{
    int saved = errno;
    eventfd_write(signal_event, 1);
    errno = saved;
}

bool gui_was_interrupted(void)
{
    return eventfd_read(signal_event, &(eventfd_t){0}) == 0;
}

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

void gui_wait_start(const vp_live *live)
{
    signal_event = live ? -1 : eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    for (size_t i = 0; signal_event >= 0 && i < SDL_arraysize(ending_signals); i++)
        sigaction(ending_signals[i],
                  &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, &before[i]);
    watched_descriptor = live ? vp_live_descriptor(live) : signal_event;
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
    if (signal_event < 0)
        return;
    for (size_t i = 0; i < SDL_arraysize(ending_signals); i++)
        sigaction(ending_signals[i], &before[i], NULL);
    close(signal_event);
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
