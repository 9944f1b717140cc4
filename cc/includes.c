#include "cc/includes.h"

#include "base/output.h"
#include "cc/files.h"
#include "cc/sources.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define SETTINGS_NAME "vpanel_settings.h"

/* The name in an #include line, or NULL. */
static const char *included_name(const char *line)
{
    line += strspn(line, " \t\xEF\xBB\xBF");
    if (*line++ != '#')
        return NULL;
    line += strspn(line, " \t");
    if (strncmp(line, "include", 7) != 0)
        return NULL;
    line += 7 + strspn(line + 7, " \t");
    return *line == '<' || *line == '"' ? cc_text("%.*s", (int)strcspn(line + 1, ">\"\n"), line + 1)
                                        : NULL;
}

static const char *find_exact(const cc_list *folders, const char *name)
{
    char path[PATH_MAX];
    for (size_t i = 0; i < folders->count; i++)
        if (snprintf(path, sizeof path, "%s/%s", folders->items[i], name) < PATH_MAX &&
            cc_is_file(path))
            return cc_real_path(path);
    return NULL;
}

static const char *find_like(const cc_list *folders, const char *pattern, int flags)
{
    for (size_t i = 0; i < folders->count; i++) {
        cc_list paths = cc_entries(folders->items[i]);
        for (size_t k = 0; k < paths.count; k++)
            if (fnmatch(pattern, cc_base_name(paths.items[k]), flags) == 0)
                return cc_real_path(paths.items[k]);
    }
    return NULL;
}

static bool write_header(const cc_build *build, const char *name, const char *text, vp_error *error)
{
    char *path = cc_text("%s/%s", build->folder, name), *present;
    return (cc_is_file(path) && cc_read(path, &present, error) && strcmp(present, text) == 0) ||
           vp_output_write(path, text, strlen(text), error);
}

static bool has_sources_in(const cc_build *build, const char *folder)
{
    const char *start = cc_text("%s/", folder);
    for (size_t i = 0; i < build->sources.count; i++)
        if (strncmp(build->sources.items[i], start, strlen(start)) == 0 &&
            !strstr(build->sources.items[i] + strlen(folder), "/examples/"))
            return true;
    return false;
}

/* If the user named some sources of a library, its other sources are not added. */
static void use_library_with(cc_build *build, const char *name)
{
    const char *known = find_exact(&build->includes, name);
    for (size_t i = 0; i < build->libraries.count; i++) {
        const char *library = build->libraries.items[i];
        const char *header = cc_text("%s/%s", cc_library_headers(library), name);
        if (cc_is_file(header) &&
            (!known || (vp_same_file(known, header) && !has_sources_in(build, library)))) {
            cc_add_library(build, library);
            return;
        }
    }
}

/* "oled/font.h" is in a known folder called oled, whose parent is then searched too. */
static void use_parent_with(cc_build *build, const char *name)
{
    const char *tail = cc_text("/%s", cc_folder_of(name));
    for (size_t i = 0; i < build->includes.count; i++) {
        const char *folder = build->includes.items[i];
        int length = (int)strlen(folder) - (int)strlen(tail);
        if (length > 0 && strcmp(folder + length, tail) == 0 &&
            cc_is_file(cc_text("%s/%s", folder, cc_base_name(name)))) {
            cc_add_new(&build->includes, cc_text("%.*s", length, folder));
            return;
        }
    }
}

typedef struct {
    cc_build *build;
    cc_list files;   /* to be read */
    cc_list unknown; /* system headers, and headers that do not exist */
} search;

static bool follow(search *self, const char *from, const char *name, vp_error *error)
{
    cc_build *build = self->build;
    if (find_exact(&build->platform.includes, name))
        return true;
    cc_list folders = {0};
    cc_add(&folders, cc_folder_of(from));
    const char *path = find_exact(&folders, name);
    if (!path)
        use_library_with(build, name);
    if (!path && strchr(name, '/') && !find_exact(&build->includes, name))
        use_parent_with(build, name);
    cc_add_all(&folders, &build->includes);
    path = find_exact(&folders, name);

    /* A project from Windows or macOS may spell a name in any letter case. */
    if (!path && !strchr(name, '/') && !cc_has(&self->unknown, name)) {
        cc_add(&self->unknown, name);
        cc_add_all(&folders, &build->platform.includes);
        path = find_like(&folders, name, FNM_CASEFOLD);
        if (path && !write_header(build, name, cc_text("#include \"%s\"\n", path), error))
            return false;
    }
    if (path)
        cc_add_new(&self->files, path);
    return true;
}

static bool read_file(search *self, const char *path, vp_error *error)
{
    FILE *file = fopen(path, "r");
    char *line = NULL;
    size_t size = 0;
    bool ok = true;
    while (file && ok && getline(&line, &size, file) > 0) {
        const char *name = included_name(line);
        ok = !name || follow(self, path, name, error);
    }
    free(line);
    if (file)
        fclose(file);
    return ok;
}

/* Copies the project's SDK configuration header, without the lines that include the real SDK. */
static bool copy_settings(const cc_build *build, vp_error *error)
{
    const cc_list *rule = &build->platform.settings;
    const char *path = rule->count == 2 ? find_like(&build->includes, rule->items[0], 0) : NULL;
    char *text, *kept = NULL;
    if (!path)
        return true;
    if (!cc_read(path, &text, error))
        return false;
    size_t size;
    FILE *file = open_memstream(&kept, &size);
    if (!file)
        return VP_FAIL(error, "out of memory");
    while (text) {
        const char *line = strsep(&text, "\n"), *name = included_name(line);
        fprintf(file, "%s\n",
                name && vp_starts_with(cc_base_name(name), rule->items[1]) ? "" : line);
    }
    fclose(file);
    bool written = write_header(build, SETTINGS_NAME, kept, error);
    free(kept);
    return written;
}

bool cc_follow_includes(cc_build *build, vp_error *error)
{
    search self = {build};
    cc_add_all(&self.files, &build->sketches);
    for (size_t read = 0, listed = 0;; read++) {
        while (listed < build->sources.count)
            cc_add_new(&self.files, build->sources.items[listed++]);
        if (read == self.files.count)
            return copy_settings(build, error);
        if (!read_file(&self, self.files.items[read], error))
            return false;
    }
}
