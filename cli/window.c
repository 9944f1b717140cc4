/* Whether there is a window, and loading the module that makes it. */
#include "../gui/module.h"
#include "cli.h"

#include <dlfcn.h>
#include <stdlib.h>

struct cli_window {
    const gui_module *module;
    gui_window *window;
    bool has_program, outlives_the_run;
};

static bool has_display(void)
{
    const char *x11 = getenv("DISPLAY"), *wayland = getenv("WAYLAND_DISPLAY");
    return (x11 && *x11) || (wayland && *wayland);
}

/* The module stays loaded: some libraries that SDL uses cannot be unloaded. */
static const gui_module *load_module(const char *path, vp_error *error)
{
    void *library = dlopen(path, RTLD_NOW);
    const gui_module *module = library ? dlsym(library, GUI_MODULE_NAME) : NULL;
    if (!module)
        snprintf(error->message, sizeof error->message, "%s; install SDL2 and SDL2_ttf", dlerror());
    return module;
}

int cli_window_open(cli_job *job, cli_window **window)
{
    char path[PATH_MAX];
    vp_error error = {
        "this build lacks it; install libsdl2-dev and libsdl2-ttf-dev, and build again"};
    *window = NULL;
    if (job->no_window || (!job->window && (!has_display() || vp_has_outputs(job->session))))
        return CLI_GO_ON;
    const gui_module *module = cli_shipped("window.so", path) ? load_module(path, &error) : NULL;
    gui_window *opened = module ? module->open(job->session, &error) : NULL;
    if (!opened && job->window)
        return cli_refuse(job, "--window: cannot open a window: %s", error.message);
    if (!opened) {
        cli_fail("going on without a window: %s", error.message);
        return CLI_GO_ON;
    }
    static cli_window only;
    only = (cli_window){module, opened, .has_program = job->operand_count > 0};
    *window = &only;
    return CLI_GO_ON;
}

int cli_window_bind(cli_job *job, cli_window *window, const char **keys)
{
    for (; *keys; keys++)
        if (!window->module->bind(window->window, *keys))
            return cli_refuse(
                job, "--key: '%s' names no key; write one such as a, 5, space, enter or left",
                *keys);
    return CLI_GO_ON;
}

void cli_window_replay(cli_window *window, const char *path)
{
    window->module->replay(window->window, path);
}

void cli_window_live(cli_window *window, vp_live *live, const char *title)
{
    /* A server only ends when it is told to; a program may end by itself. */
    window->outlives_the_run =
        window->module->live(window->window, live, title, window->has_program) &&
        window->has_program;
}

void cli_window_close(cli_window *window)
{
    if (!window)
        return;
    if (window->outlives_the_run) {
        fflush(stdout);
        window->module->review(window->window);
    }
    window->module->close(window->window);
}
