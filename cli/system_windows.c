#include "system.h"

#include "base/text.h"

#include <windows.h>

const char cli_program_suffix[] = ".exe";
const char cli_window_file[] = "window.dll";

static UINT old_code_page;

static void restore_code_page(void)
{
    fflush(NULL);
    SetConsoleOutputCP(old_code_page);
}

static void allow_colours(DWORD stream)
{
    DWORD mode;
    if (GetConsoleMode(GetStdHandle(stream), &mode))
        SetConsoleMode(GetStdHandle(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

void cli_prepare_terminal(void)
{
    old_code_page = GetConsoleOutputCP();
    if (old_code_page && SetConsoleOutputCP(CP_UTF8))
        atexit(restore_code_page);
    allow_colours(STD_OUTPUT_HANDLE);
    allow_colours(STD_ERROR_HANDLE);
}

/* The module answers, so that only it has to load the libraries of the desktop. */
bool cli_has_display(const char *window_module)
{
    bool (*const *has_desktop)(void) =
        window_module ? cli_load_symbol(window_module, "vpanel_has_desktop", &(vp_error){0}) : NULL;
    return has_desktop && (*has_desktop)();
}

const void *cli_load_symbol(const char *library, const char *name, vp_error *error)
{
    char path[PATH_MAX]; /* the loader wants backslashes */
    HMODULE loaded = _fullpath(path, library, sizeof path) ? LoadLibraryA(path) : NULL;
    const void *symbol = loaded ? (const void *)GetProcAddress(loaded, name) : NULL;
    if (!symbol)
        vp_set_error(error, "%s does not load (error %lu); keep the name vpanel.exe", library,
                     GetLastError());
    return symbol;
}

/* After a double click, no shell shares the console. */
void cli_leave_own_terminal(void)
{
    DWORD processes[2];
    if (isatty(STDOUT_FILENO) && GetConsoleProcessList(processes, 2) == 1)
        FreeConsole();
}

vp_error cli_advice_for_missing(const char *packages)
{
    if (strstr(packages, "unicorn"))
        return (vp_error){"they need Unicorn, whose source package could not be downloaded when "
                          "this port was made; use vpanel for Linux, which also runs in WSL"};
    return (vp_error){"unpack the whole zip, with its folder lib"};
}

bool cli_can_host_programs(const char *command, vp_error *error)
{
    return VP_FAIL(error, "'%s' needs Linux or WSL; on Windows, run the image with 'firmware'",
                   command);
}
