#include "reload.h"

#include "desktop.h"
#include "request.h"

#include <SDL.h>

/* A build writes its files in several steps, so they must stay the same for this long. */
#define QUIET_TIME (250 * VP_MS)

static const char *watched[GUI_WATCHED_FILES];
static uint64_t loaded, seen; /* stamps */
static vp_time due = VP_NEVER;
static SDL_atomic_t has_news;

/* 0 while a file is missing. */
static uint64_t stamp_of_files(void)
{
    uint64_t all = 1;
    for (int i = 0; i < GUI_WATCHED_FILES; i++) {
        uint64_t stamp = watched[i] ? gui_file_stamp(watched[i]) : 1;
        if (!stamp)
            return 0;
        all = all * 1000003 + stamp;
    }
    return all;
}

static void wake_the_loop(void)
{
    if (SDL_AtomicCAS(&has_news, false, true))
        SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
}

void gui_watch_files(const char *const *paths, int count)
{
    for (int i = 0; i < count; i++) {
        watched[i] = paths[i] && gui_file_stamp(paths[i]) ? paths[i] : NULL;
        if (watched[i])
            gui_watch_folder_of(paths[i], wake_the_loop);
    }
    loaded = seen = stamp_of_files();
    due = VP_NEVER;
}

vp_time gui_update_reload(vp_time now)
{
    if (!SDL_AtomicCAS(&has_news, true, false) && now < due)
        return due;
    uint64_t stamp = stamp_of_files();
    if (!stamp || stamp == loaded)
        due = VP_NEVER;
    else if (stamp != seen)
        due = now + QUIET_TIME;
    else if (now >= due)
        gui_make_request(GUI_RELOAD, "", "");
    seen = stamp;
    return due;
}
