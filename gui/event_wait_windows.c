#include "event_wait.h"

#include <SDL.h>
#include <windows.h>

#define BUSY_TIMEOUT (8 * VP_MS)

static HANDLE live_event; /* NULL without a live run */
static volatile bool was_interrupted;

static BOOL WINAPI on_console_event(DWORD event)
{
    was_interrupted = true;
    SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
    return TRUE;
}

void gui_wait_start(const vp_live *live)
{
    live_event = live ? LongToHandle(vp_live_descriptor(live)) : NULL;
    was_interrupted = false;
    if (!live)
        SetConsoleCtrlHandler(on_console_event, TRUE);
}

void gui_wait_stop(void)
{
    if (!live_event)
        SetConsoleCtrlHandler(on_console_event, FALSE);
}

bool gui_was_interrupted(void)
{
    return was_interrupted;
}

static void CALLBACK on_live_event(void *unused, BOOLEAN timed_out)
{
    SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
}

static int milliseconds_of(vp_time duration)
{
    return duration == VP_NEVER ? -1 : (int)((SDL_max(duration, 0) + VP_MS - 1) / VP_MS);
}

void gui_wait(vp_time duration, bool is_busy)
{
    HANDLE watch = NULL;
    if (live_event &&
        (is_busy || !RegisterWaitForSingleObject(&watch, live_event, on_live_event, NULL, INFINITE,
                                                 WT_EXECUTEONLYONCE))) {
        WaitForSingleObject(live_event, (DWORD)milliseconds_of(SDL_min(duration, BUSY_TIMEOUT)));
        return;
    }
    SDL_WaitEventTimeout(NULL, milliseconds_of(duration));
    if (watch)
        UnregisterWaitEx(watch, INVALID_HANDLE_VALUE);
}
