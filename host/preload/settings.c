#include "settings.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>

enum { MOST_NOTES = 64 };

/* Kept from the start, because a program may clear its environment. */
static char settings[SETTING_COUNT][256];
static char *environment[SETTING_COUNT + 1];
static _Atomic bool has_started;

/* Also run on demand: another library's constructor may open a device before this one's turn. */
__attribute__((constructor)) static void start(void)
{
    static const char *const names[] = {"VPANEL_SOCKET", SPI_BUFFER_VARIABLE, I2C_CLOCK_VARIABLE,
                                        NO_PI_VARIABLE, "VPANEL_UNSERVED_FILE"};
    if (has_started || !environ)
        return;
    for (int i = 0; i < SETTING_COUNT; i++) {
        const char *value = getenv(names[i]);
        snprintf(settings[i], sizeof settings[i], "%s=%s", names[i], value ? value : "");
        environment[i] = settings[i];
    }
    has_started = true;
}

const char *setting(int which)
{
    start();
    return has_started ? strchr(settings[which], '=') + 1 : "";
}

bool under_vpanel(void)
{
    return *setting(SOCKET_SETTING);
}

char *const *settings_as_environment(void)
{
    return environment;
}

const char *shipped_folder(void)
{
    static char folder[PATH_MAX];
    static _Atomic bool is_known;
    char path[PATH_MAX];
    Dl_info self;
    if (!is_known && dladdr(settings, &self) && REAL(realpath)(self.dli_fname, path)) {
        *strrchr(path, '/') = '\0';
        memcpy(folder, path, strlen(path) + 1);
        is_known = true;
    }
    return folder;
}

void note_unserved(const char *what)
{
    static _Atomic int count;
    char line[256];
    int saved = errno, length = snprintf(line, sizeof line, "%.250s\n", what);
    long file = count++ < MOST_NOTES ? SYSCALL(openat, AT_FDCWD, setting(UNSERVED_SETTING),
                                               O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600)
                                     : -1;
    if (file >= 0) {
        SYSCALL(write, file, line, (size_t)length);
        SYSCALL(close, file);
    }
    errno = saved;
}
