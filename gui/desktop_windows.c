#include "desktop.h"

#undef NOGDI /* the dialogs need its types */

#include <SDL.h>
#include <windows.h>

#include <commdlg.h>
#include <objbase.h>

enum { MOST_FOLDERS = MAXIMUM_WAIT_OBJECTS - 1 };

/* A service or an SSH session has a desktop that nobody sees, and Wine may have none at all. */
static bool has_desktop(void)
{
    USEROBJECTFLAGS station = {0};
    GetUserObjectInformationA(GetProcessWindowStation(), UOI_FLAGS, &station, sizeof station, NULL);
    HWND probe = station.dwFlags & WSF_VISIBLE
                     ? CreateWindowA("STATIC", "", 0, 0, 0, 1, 1, NULL, NULL, NULL, NULL)
                     : NULL;
    return probe && DestroyWindow(probe);
}

/* For cli/system_windows.c. */
bool (*const vpanel_has_desktop)(void) = has_desktop;

const char *gui_start_video(const char *driver)
{
    SDL_SetHint(SDL_HINT_WINDOWS_DPI_SCALING, "1");
    SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    if (!driver && !has_desktop())
        return "there is no desktop; write a picture with --png";
    return SDL_VideoInit(driver ? driver : "windows") == 0 ? NULL : SDL_GetError();
}

/* They are in the folder of this module. */
bool gui_find_font(const char *name, char *path, size_t size)
{
    DWORD length = GetModuleFileNameA(GetModuleHandleA("window.dll"), path, (DWORD)size);
    size_t folder = length && length < size ? (size_t)(gui_file_name(path) - path) : 0;
    snprintf(path + folder, size - folder, "fonts\\%s.ttf", name);
    return access(path, F_OK) == 0;
}

const char *gui_file_name(const char *path)
{
    for (const char *separator; (separator = strpbrk(path, "/\\"));)
        path = separator + 1;
    return path;
}

bool gui_choose_file(char *path, size_t size)
{
    wchar_t chosen[PATH_MAX] = L"";
    OPENFILENAMEW dialog = {sizeof dialog,
                            .hwndOwner = GetForegroundWindow(),
                            .lpstrFile = chosen,
                            .nMaxFile = SDL_arraysize(chosen),
                            .lpstrTitle = L"Open in vpanel",
                            .Flags = OFN_FILEMUSTEXIST | OFN_HIDEREADONLY | OFN_NOCHANGEDIR};
    DWORD owner = 0;
    GetWindowThreadProcessId(dialog.hwndOwner, &owner);
    if (owner != GetCurrentProcessId())
        dialog.hwndOwner = NULL;
    bool has_com = SUCCEEDED(CoInitializeEx(NULL, COINIT_APARTMENTTHREADED));
    if (!GetOpenFileNameW(&dialog) ||
        !WideCharToMultiByte(CP_UTF8, 0, chosen, -1, path, (int)size, NULL, NULL))
        *path = '\0';
    if (has_com)
        CoUninitialize();
    return true;
}

uint64_t gui_file_stamp(const char *path)
{
    WIN32_FILE_ATTRIBUTE_DATA file;
    if (!GetFileAttributesExA(path, GetFileExInfoStandard, &file))
        return 0;
    FILETIME time = file.ftLastWriteTime;
    return ((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) * 31 + file.nFileSizeLow;
}

static void (*on_change)(void);

static void CALLBACK on_folder_change(void *watch, BOOLEAN timed_out)
{
    FindNextChangeNotification(watch);
    on_change();
}

void gui_watch_folder_of(const char *path, void (*notify)(void))
{
    static char *folders[MOST_FOLDERS];
    char folder[PATH_MAX], *name = NULL;
    if (!GetFullPathNameA(path, sizeof folder, folder, &name) || !name)
        return;
    *name = '\0';
    int at = 0;
    while (at < MOST_FOLDERS && folders[at] && strcmp(folders[at], folder) != 0)
        at++;
    if (at == MOST_FOLDERS || folders[at])
        return;
    HANDLE registration, watch = FindFirstChangeNotificationA(folder, FALSE,
                                                              FILE_NOTIFY_CHANGE_FILE_NAME |
                                                                  FILE_NOTIFY_CHANGE_SIZE |
                                                                  FILE_NOTIFY_CHANGE_LAST_WRITE);
    on_change = notify;
    if (watch != INVALID_HANDLE_VALUE &&
        RegisterWaitForSingleObject(&registration, watch, on_folder_change, watch, INFINITE,
                                    WT_EXECUTEINWAITTHREAD))
        folders[at] = SDL_strdup(folder);
}
