#include "system.h"

#include "base/text.h"

#include <dlfcn.h>
#include <stdlib.h>

const char cli_program_suffix[] = "";
const char cli_window_file[] = "window.so";

void cli_prepare_terminal(void) {}

bool cli_has_display(const char *window_module)
{
    const char *x11 = getenv("DISPLAY"), *wayland = getenv("WAYLAND_DISPLAY");
    return (x11 && *x11) || (wayland && *wayland);
}

const void *cli_load_symbol(const char *library, const char *name, vp_error *error)
{
    void *loaded = dlopen(library, RTLD_NOW), *symbol = loaded ? dlsym(loaded, name) : NULL;
    if (!symbol)
        vp_set_error(error, "%s; install SDL2 and SDL2_ttf", dlerror());
    return symbol;
}

void cli_leave_own_terminal(void) {}

vp_error cli_advice_for_missing(const char *packages)
{
    vp_error advice;
    vp_set_error(&advice, "install %s, and build again", packages);
    return advice;
}

bool cli_can_host_programs(const char *command, vp_error *error)
{
    return true;
}
