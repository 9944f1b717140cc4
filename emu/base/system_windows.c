#include "base/system.h"

#include "base/text.h"

#include <windows.h>

enum { PIPE_POLL_MS = 10 };

const char *vp_file_name(const char *path)
{
    for (const char *separator; (separator = strpbrk(path, "/\\"));)
        path = separator + 1;
    return path;
}

bool vp_is_absolute_path(const char *path)
{
    return *path == '/' || *path == '\\' || (*path && path[1] == ':');
}

void vp_canonical_path(const char *path, char canonical[PATH_MAX])
{
    char existing[PATH_MAX];
    DWORD length = GetFullPathNameA(path, sizeof existing, existing, NULL);
    if (!length || length >= sizeof existing)
        length = (DWORD)snprintf(existing, sizeof existing, "%.*s", PATH_MAX - 1, path);
    for (char *slash; !realpath(existing, canonical) && (slash = strrchr(existing, '\\'));)
        *slash = '\0';
    if (!realpath(existing, canonical))
        snprintf(canonical, PATH_MAX, "%s", existing);
    for (size_t at = strlen(existing) + 1; at < length; at += strlen(existing + at) + 1)
        vp_append(canonical, PATH_MAX, "/%s", existing + at);
    _strlwr(canonical); /* names that differ only in letter case are one name */
}

static bool identify(const char *path, BY_HANDLE_FILE_INFORMATION *identity)
{
    HANDLE file = CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    bool is_known =
        GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, identity);
    CloseHandle(file);
    return is_known;
}

/* stat gives every file the inode 0. */
bool vp_same_file(const char *a, const char *b)
{
    BY_HANDLE_FILE_INFORMATION first, second;
    return identify(a, &first) && identify(b, &second) &&
           first.dwVolumeSerialNumber == second.dwVolumeSerialNumber &&
           first.nFileIndexHigh == second.nFileIndexHigh &&
           first.nFileIndexLow == second.nFileIndexLow;
}

bool vp_program_path(char path[PATH_MAX])
{
    char name[PATH_MAX];
    return GetModuleFileNameA(NULL, name, sizeof name) && realpath(name, path);
}

/* Windows cannot wait for an anonymous pipe. */
bool vp_wait_for_input(int descriptor, int milliseconds)
{
    HANDLE input = (HANDLE)_get_osfhandle(descriptor);
    if (isatty(descriptor))
        return WaitForSingleObject(input, (DWORD)milliseconds) == WAIT_OBJECT_0;
    for (DWORD count; PeekNamedPipe(input, NULL, 0, NULL, &count, NULL) && !count;
         Sleep(PIPE_POLL_MS))
        if ((milliseconds -= PIPE_POLL_MS) < 0)
            return false;
    return true;
}
