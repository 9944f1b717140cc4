/* File name patterns. */
#include <ctype.h>
#include <dirent.h>
#include <fnmatch.h>
#include <glob.h>
#include <stdbool.h>

static bool is_in_set(const char *set, const char *end, int letter)
{
    for (const char *last; set < end; set = last + 1) {
        last = set + 2 < end && set[1] == '-' ? set + 2 : set;
        if (tolower((unsigned char)*set) <= letter && letter <= tolower((unsigned char)*last))
            return true;
    }
    return false;
}

int fnmatch(const char *pattern, const char *name, int flags)
{
    for (; *pattern && *pattern != '*'; pattern++, name++) {
        const char *end = *pattern == '[' ? strchr(pattern, ']') : NULL;
        if (!is_in_set(end ? pattern + 1 : pattern, end ? end : pattern + 1,
                       tolower((unsigned char)*name)))
            return 1;
        pattern = end ? end : pattern;
    }
    if (!*pattern)
        return *name != '\0';
    for (; fnmatch(pattern + 1, name, flags) != 0; name++)
        if (!*name || (*name == '/' && flags & FNM_PATHNAME))
            return 1;
    return 0;
}

static void add_path(const char *path, glob_t *found)
{
    char **paths = realloc(found->gl_pathv, (found->gl_pathc + 1) * sizeof *paths);
    if (paths && (paths[found->gl_pathc] = strdup(path)))
        found->gl_pathc++;
    found->gl_pathv = paths ? paths : found->gl_pathv;
}

/* The first `done` characters of the pattern are already a path. */
static void expand(const char *pattern, size_t done, glob_t *found)
{
    char part[PATH_MAX], path[PATH_MAX];
    const char *start = strchr(pattern + done, '*');
    if (!start) {
        if (access(pattern, F_OK) == 0)
            add_path(pattern, found);
        return;
    }
    while (start > pattern && !strchr("/\\", start[-1]))
        start--;
    int before = (int)(start - pattern), length = (int)strcspn(start, "/\\");
    snprintf(part, sizeof part, "%.*s", length, start);
    snprintf(path, sizeof path, "%.*s.", before, pattern);
    DIR *folder = opendir(path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (*entry->d_name != '.' && fnmatch(part, entry->d_name, 0) == 0 &&
            snprintf(path, sizeof path, "%.*s%s%s", before, pattern, entry->d_name,
                     start + length) < PATH_MAX)
            expand(path, (size_t)before + strlen(entry->d_name), found);
    if (folder)
        closedir(folder);
}

int glob(const char *pattern, int flags, void *on_error, glob_t *found)
{
    *found = (glob_t){0};
    expand(pattern, 0, found);
    return found->gl_pathc == 0;
}

void globfree(glob_t *found)
{
    while (found->gl_pathc)
        free(found->gl_pathv[--found->gl_pathc]);
    free(found->gl_pathv);
}
