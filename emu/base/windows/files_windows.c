/* The file functions of libc.h. */
#include <errno.h>
#include <stdbool.h>
#include <windows.h>

#define LONG_PREFIX "\\\\?\\"
#define NETWORK_PREFIX LONG_PREFIX "UNC\\"

/* Text mode would change line ends, and would take Ctrl-Z for the end of a capture. */
__attribute__((constructor)) static void use_binary_mode(void)
{
    _fmode = _O_BINARY;
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        _setmode(descriptor, _O_BINARY);
}

static void set_errno(void)
{
    DWORD cause = GetLastError();
    errno = cause == ERROR_FILE_NOT_FOUND || cause == ERROR_PATH_NOT_FOUND ? ENOENT : EACCES;
}

static FILE *open_stream(const char *path, int flags, const char *mode)
{
    int descriptor = open(path, flags | O_BINARY | O_NOINHERIT, S_IREAD | S_IWRITE);
    return descriptor < 0 ? NULL : fdopen(descriptor, mode);
}

FILE *fopen(const char *path, const char *mode)
{
    bool updates = strchr(mode, '+');
    int flags = updates ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    if (*mode != 'r')
        flags |= O_CREAT | (*mode == 'a' ? O_APPEND : O_TRUNC) | (strchr(mode, 'x') ? O_EXCL : 0);
    return open_stream(path, flags, (char[]){*mode, 'b', updates ? '+' : '\0', '\0'});
}

FILE *tmpfile(void)
{
    char folder[PATH_MAX], path[PATH_MAX];
    if (GetTempPathA(sizeof folder, folder) && GetTempFileNameA(folder, "vp", 0, path))
        return open_stream(path, O_RDWR | O_TEMPORARY, "wb+");
    set_errno();
    return NULL;
}

int rename(const char *from, const char *to)
{
    if (MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING))
        return 0;
    set_errno();
    return -1;
}

int isatty(int descriptor)
{
    return GetConsoleMode((HANDLE)_get_osfhandle(descriptor), &(DWORD){0});
}

FILE *fmemopen(void *bytes, size_t size, const char *mode)
{
    FILE *file = tmpfile();
    if (!file || (fwrite(bytes, 1, size, file) == size && fseek(file, 0, SEEK_SET) == 0))
        return file;
    fclose(file);
    return NULL;
}

ssize_t pread(int descriptor, void *bytes, size_t count, off_t offset)
{
    return _lseeki64(descriptor, offset, SEEK_SET) < 0 ? -1
                                                       : read(descriptor, bytes, (unsigned)count);
}

char *realpath(const char *path, char *resolved)
{
    char name[PATH_MAX];
    HANDLE file = CreateFileA(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        set_errno();
        return NULL;
    }
    DWORD length = GetFinalPathNameByHandleA(file, name, sizeof name, 0);
    CloseHandle(file);
    if (!length) /* some virtual drives do not answer */
        length = GetFullPathNameA(path, sizeof name, name, NULL);
    if (!length || length >= sizeof name)
        return NULL;
    char *start = name;
    if (strncmp(name, NETWORK_PREFIX, strlen(NETWORK_PREFIX)) == 0)
        *(start += strlen(NETWORK_PREFIX) - 2) = '/';
    else if (strncmp(name, LONG_PREFIX, strlen(LONG_PREFIX)) == 0)
        start += strlen(LONG_PREFIX);
    for (char *slash = start; (slash = strchr(slash, '\\'));)
        *slash = '/';
    return resolved ? memcpy(resolved, start, strlen(start) + 1) : strdup(start);
}
