#include "cc/files.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/output.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

const char *cc_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *cc_folder_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? cc_text("%.*s", (int)(slash - path) + (slash == path), path) : cc_text(".");
}

char *cc_real_path(const char *path)
{
    char *real = realpath(path, NULL);
    return real ? cc_keep(real) : cc_text("%s", path);
}

bool cc_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool cc_is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool cc_has_extension(const char *path, const char *choices)
{
    const char *dot = strrchr(cc_base_name(path), '.');
    return dot && vp_word_index(dot + 1, choices) >= 0;
}

cc_list cc_entries(const char *folder)
{
    cc_list paths = {0};
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            cc_add(&paths, cc_text("%s/%s", folder, entries[i]->d_name));
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
    return paths;
}

bool cc_read(const char *path, char **text, vp_error *error)
{
    vp_input input;
    if (!vp_input_open(&input, path, error))
        return false;
    vp_input_as_text(&input);
    size_t length = 0, capacity = 0;
    char *whole = vp_grow(NULL, &capacity, 1, 1), *line;
    bool read;
    while ((read = vp_input_line(&input, &line, error)) && line) {
        whole = vp_grow(whole, &capacity, length + strlen(line) + 2, 1);
        length = (size_t)(stpcpy(stpcpy(whole + length, line), "\n") - whole);
    }
    whole[length] = '\0';
    *text = cc_keep(whole);
    vp_input_close(&input);
    return read;
}

char *cc_contents(const char *path)
{
    char *text;
    vp_error error;
    return cc_is_file(path) && cc_read(path, &text, &error) ? text : cc_text("%s", "");
}

bool cc_write(const char *path, const char *text, vp_error *error)
{
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));)
        mkdir(cc_text("%.*s", (int)(slash - path), path), 0777);
    return (cc_is_file(path) && strcmp(cc_contents(path), text) == 0) ||
           vp_output_write(path, text, strlen(text), error);
}

bool cc_is_within(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '/' || !path[length]);
}

static bool exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0;
}

const char *cc_resolve(const char *folder, const char *name)
{
    cc_list steps = cc_split(name, "/\\");
    const char *path = *name == '/' ? "" : folder;
    for (size_t i = 0; i < steps.count; i++) {
        const char *next = cc_text("%s/%s", path, steps.items[i]);
        if (!exists(next)) {
            cc_list others = cc_entries(path);
            size_t k = 0;
            while (k < others.count && !vp_same_word(others.items[k], next))
                k++;
            if (k == others.count)
                return NULL;
            next = others.items[k];
        }
        path = next;
    }
    return cc_real_path(path);
}

cc_list cc_find(const char *folder, const char *patterns, int depth)
{
    cc_list found = {0}, level = {0}, wanted = cc_split(patterns, " ");
    for (cc_add(&level, folder); depth-- >= 0 && level.count;) {
        cc_list below = {0};
        for (size_t i = 0; i < level.count; i++) {
            cc_list paths = cc_entries(level.items[i]);
            for (size_t k = 0; k < paths.count; k++) {
                struct stat status;
                if (lstat(paths.items[k], &status) == 0 && S_ISDIR(status.st_mode))
                    cc_add(&below, paths.items[k]);
                else if (cc_matches(&wanted, cc_base_name(paths.items[k])))
                    cc_add(&found, paths.items[k]);
            }
        }
        level = below;
    }
    return found;
}
