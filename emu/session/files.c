#include "session/files.h"

#include "base/memory.h"
#include "base/system.h"
#include "base/text.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct vp_used_file {
    char *path; /* absolute and without links; "-" for standard output */
    struct stat status;
    vp_file_role role;
} used_file;

/* False for what cannot be overwritten: pipes, terminals and devices such as /dev/null. */
static bool identify(const char *path, used_file *file)
{
    bool is_output = file->role.use == VP_USE_OUTPUT;
    if (is_output && vp_word_index(path, "-|/dev/stdout") >= 0)
        return snprintf(file->path, PATH_MAX, "-") > 0;
    if (strcmp(path, "-") == 0)
        path = "/dev/stdin";
    vp_canonical_path(path, file->path);
    return stat(path, &file->status) != 0 || S_ISREG(file->status.st_mode) ||
           S_ISDIR(file->status.st_mode);
}

static bool is_in_folder(const used_file *folder, const used_file *file)
{
    size_t length = folder->role.pattern ? strlen(folder->path) : 0;
    return length && strncmp(file->path, folder->path, length) == 0 && file->path[length] == '/' &&
           fnmatch(folder->role.pattern, file->path + length + 1, FNM_PATHNAME) == 0;
}

static bool overlap(const used_file *a, const used_file *b)
{
    /* A file that was replaced gives its inode to another, so equal inodes are checked again. */
    bool same = strcmp(a->path, b->path) == 0 ||
                (a->status.st_nlink && a->status.st_ino == b->status.st_ino &&
                 vp_same_file(a->path, b->path));
    return (same && !S_ISDIR(a->status.st_mode)) || is_in_folder(a, b) || is_in_folder(b, a);
}

static bool check(const vp_files *files, const char *path, const used_file *file, vp_error *error)
{
    for (const used_file *other = files->items; other != files->items + files->count; other++) {
        const used_file *writer = file->role.use == VP_USE_OUTPUT ? file : other;
        if (writer->role.use != VP_USE_OUTPUT || !overlap(file, other) ||
            strcmp(file->role.user, other->role.user) == 0)
            continue;
        if (file->role.use == other->role.use)
            return VP_FAIL(error, "%s: %s and %s both write it; give each its own file", path,
                           other->role.user, file->role.user);
        return VP_FAIL(error, "%s: %s would overwrite this input (%s); choose another name", path,
                       writer->role.user, (writer == file ? other : file)->role.user);
    }
    return true;
}

bool vp_files_allow(const vp_files *files, const char *path, vp_file_role role, vp_error *error)
{
    char resolved[PATH_MAX];
    used_file file = {resolved, .role = role};
    return !files->count || !identify(path, &file) || check(files, path, &file, error);
}

bool vp_files_add(vp_files *files, const char *path, vp_file_role role, vp_error *error)
{
    char resolved[PATH_MAX];
    used_file file = {resolved, .role = role};
    if (!identify(path, &file))
        return true;
    files->items = vp_grow(files->items, &files->capacity, files->count + 1, sizeof file);
    bool allowed = check(files, path, &file, error);
    for (const used_file *known = files->items; known != files->items + files->count; known++)
        if (known->role.user == role.user && known->role.pattern == role.pattern &&
            strcmp(known->path, resolved) == 0)
            return allowed;
    file.path = vp_copy_text(resolved);
    files->items[files->count++] = file;
    return allowed;
}

const char *vp_locate(const char *name, const char *script, char *path, size_t size)
{
    int folder = script ? (int)(vp_file_name(script) - script) : 0;
    if (!folder || vp_is_absolute_path(name) || access(name, F_OK) == 0)
        return name;
    snprintf(path, size, "%.*s%s", folder, script, name);
    return path;
}

void vp_files_free(vp_files *files)
{
    for (size_t i = 0; i < files->count; i++)
        free(files->items[i].path);
    free(files->items);
}

bool vp_file_is_replaceable(const char *path, const char *signature, const char *extension)
{
    struct stat status;
    char start[256];
    if (lstat(path, &status) != 0)
        return true;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    size_t size = fread(start, 1, sizeof start, file);
    fclose(file);
    const char *dot = strrchr(path, '.');
    return size ? memmem(start, size, signature, strlen(signature)) != NULL
                : dot && vp_same_word(dot, extension);
}
