#include "desktop.h"

#include <SDL.h>
#include <errno.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NOT_FOUND = 127 };

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

const char *gui_start_video(const char *driver)
{
    static char reason[512];
    const char *x11 = variable("DISPLAY"), *wayland = variable("WAYLAND_DISPLAY");
    const char *display = driver ? driver : x11 ? x11 : wayland;
    if (!display)
        return "there is no display; set DISPLAY, or write a picture with --png";
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    /* Name the driver, or SDL falls back on one that shows nothing. */
    bool started =
        driver ? SDL_VideoInit(driver) == 0
               : (x11 && SDL_VideoInit("x11") == 0) || (wayland && SDL_VideoInit("wayland") == 0);
    if (!started)
        snprintf(
            reason, sizeof reason,
            "the display '%s' does not answer (%s); check DISPLAY, or write a picture with --png",
            display, SDL_GetError());
    else if (SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0)
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0"); /* faster than loading OpenGL */
    return started ? NULL : reason;
}

bool gui_find_font(const char *name, char *path, size_t size)
{
    glob_t found;
    snprintf(path, size, "{/usr/share,/usr/local/share,~/.local/share}/fonts/{*/*/,*/,}%s.ttf",
             name);
    bool exists = glob(path, GLOB_BRACE | GLOB_TILDE, NULL, &found) == 0;
    if (exists)
        snprintf(path, size, "%s", found.gl_pathv[0]);
    globfree(&found);
    return exists;
}

const char *gui_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool gui_choose_file(char *path, size_t size)
{
    static const char *const dialogs[] = {
        "zenity --file-selection --title='Open in vpanel' 2>/dev/null",
        "kdialog --getopenfilename --title 'Open in vpanel' 2>/dev/null"};
    for (size_t i = 0; i < SDL_arraysize(dialogs); i++) {
        FILE *dialog = popen(dialogs[i], "re");
        if (!dialog)
            continue;
        size_t length = fread(path, 1, size - 1, dialog);
        path[length - (length && path[length - 1] == '\n')] = '\0';
        int status = pclose(dialog);
        if (!WIFEXITED(status) || WEXITSTATUS(status) != NOT_FOUND)
            return true;
    }
    return false;
}

uint64_t gui_file_stamp(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    return ((uint64_t)status.st_ctim.tv_sec * 1000000000 + (uint64_t)status.st_ctim.tv_nsec) * 31 +
           (uint64_t)status.st_size;
}

static int watches = -1;
static void (*on_change)(void);

static int wait_for_changes(void *unused)
{
    char events[4096];
    while (read(watches, events, sizeof events) > 0 || errno == EINTR)
        on_change();
    return 0;
}

void gui_watch_folder_of(const char *path, void (*notify)(void))
{
    char real[PATH_MAX];
    if (watches < 0 && (watches = inotify_init1(IN_CLOEXEC)) >= 0) {
        on_change = notify;
        SDL_DetachThread(SDL_CreateThread(wait_for_changes, "watch", NULL));
    }
    /* Editors and linkers replace a file, so a watch on the file itself would be lost. */
    if (realpath(path, real))
        inotify_add_watch(watches, dirname(real), IN_CLOSE_WRITE | IN_MOVED_TO | IN_ATTRIB);
}
