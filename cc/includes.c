#include "cc/includes.h"

#include "base/output.h"
#include "cc/files.h"
#include "cc/sources.h"

#include <ctype.h>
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

static const char *find_like(const cc_list *folders, const char *pattern)
{
    for (size_t i = 0; i < folders->count; i++) {
        cc_list paths = cc_entries(folders->items[i]);
        for (size_t k = 0; k < paths.count; k++)
            if (fnmatch(pattern, cc_base_name(paths.items[k]), 0) == 0)
                return cc_real_path(paths.items[k]);
    }
    return NULL;
}

static bool write_header(const cc_build *build, const char *name, const char *text, vp_error *error)
{
    return cc_write(cc_text("%s/%s", build->folder, name), text, error);
}

/* A project from Windows or macOS may spell a name in any letter case. */
static const char *find_loosely(const cc_list *folders, const char *name)
{
    for (size_t i = 0; i < folders->count; i++) {
        const char *path = cc_resolve(folders->items[i], name);
        if (path && cc_is_file(path))
            return path;
    }
    return NULL;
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

/* The first library that has the header. As in the Arduino IDE, a library that is named after the
 * header is preferred to its neighbours. */
static const char *library_with(const cc_build *build, const char *name, bool loosely)
{
    const char *known = find_exact(&build->includes, name), *best = NULL;
    const char *stem = cc_text("%.*s", (int)strcspn(name, "."), name);
    for (size_t i = 0; i < build->libraries.count; i++) {
        const char *library = build->libraries.items[i];
        cc_list folders = cc_library_headers(library);
        const char *header = (loosely ? find_loosely : find_exact)(&folders, name);
        /* If the user named some sources of a library, its other sources are not added. */
        if (!header || (known && (!vp_same_file(known, header) || has_sources_in(build, library))))
            continue;
        if (!best || vp_same_word(library, cc_text("%s/%s", cc_folder_of(best), stem)))
            best = library;
    }
    return best;
}

static void use_library(cc_build *build, const char *library)
{
    size_t first = build->sources.count;
    if (library) {
        cc_add_library(build, library);
        cc_defer_sources(build, first, library);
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
    cc_list seen;    /* names that have been searched for */
    cc_list headers; /* all that the projects hold */
} search;

static bool is_system_header(const char *name)
{
    return !strchr(name, '.') || vp_starts_with(name, "sys/") ||
           cc_is_like(name, "std*.h float.h") || cc_is_file(cc_text("/usr/include/%s", name));
}

/* Project files often name include folders by paths of their author's machine. */
static const char *find_in_projects(const search *self, const char *name)
{
    const char *tail = cc_text("/%s", name);
    for (size_t i = 0; i < self->headers.count; i++) {
        const char *path = self->headers.items[i];
        if (strlen(path) > strlen(tail) && vp_same_word(path + strlen(path) - strlen(tail), tail) &&
            !cc_is_vendors(self->build, self->build->roots.items[0], path))
            return path;
    }
    return NULL;
}

/* A project that keeps its passwords out of Git often has a template, such as secrets.example.h. */
static const char *find_template(const search *self, const char *name)
{
    const char *stem = cc_text("%.*s", (int)strcspn(cc_base_name(name), "."), cc_base_name(name));
    for (size_t i = 0; i < self->headers.count; i++) {
        const char *path = self->headers.items[i];
        cc_list words = cc_split(cc_base_name(path), "._-"), rest = {0},
                wanted = cc_split(stem, "_-");
        bool is_template = false;
        for (size_t k = 0; k < words.count; k++) {
            bool marks =
                vp_word_index(words.items[k], "example|sample|template|tpl|dist|default") >= 0;
            is_template |= marks;
            if (!marks && !cc_is_like(words.items[k], "h hpp"))
                cc_add(&rest, words.items[k]);
        }
        if (is_template && vp_same_word(cc_join(&rest, "_"), cc_join(&wanted, "_"))) {
            fprintf(stderr, "vpanel: there is no %s, so %s is used\n", name, cc_base_name(path));
            return path;
        }
    }
    return NULL;
}

/* In the IDE, <name> does not search the sketch's folder. A header there without its source is
 * only a copy of a library's. */
static bool is_copy_in_sketch(const cc_build *build, const char *path)
{
    const char *stem = cc_text("%.*s", (int)(strlen(path) - strlen(".h")), path);
    return build->sketches.count && cc_has_extension(path, "h") &&
           strcmp(cc_folder_of(path), cc_folder_of(*build->sketches.items)) == 0 &&
           !cc_is_file(cc_text("%s.cpp", stem)) && !cc_is_file(cc_text("%s.c", stem));
}

static void prefer_library(cc_build *build, const char *name)
{
    cc_list others = build->includes;
    build->includes = (cc_list){0};
    use_library(build, library_with(build, name, false));
    for (size_t i = 0; i < others.count; i++)
        cc_add_new(&build->includes, others.items[i]);
}

static bool follow(search *self, const char *from, const char *name, bool angled, vp_error *error)
{
    cc_build *build = self->build;
    cc_list folders = {0};
    cc_add(&folders, cc_folder_of(from));
    const char *path = find_exact(&folders, name);
    if (path && angled && is_copy_in_sketch(build, path))
        prefer_library(build, name);
    if (path)
        cc_add_new(&self->files, path);
    if (path || cc_has(&self->seen, name))
        return true;
    cc_add(&self->seen, name);
    if (find_exact(&build->platform.includes, name))
        return true;
    /* A library that comes with the core is written for the real processor in any copy. */
    bool bundled = find_exact(&build->platform.bundled, name);
    const char *library = library_with(build, name, false);
    if (!bundled || (library && build->roots.count && cc_is_within(library, *build->roots.items)))
        use_library(build, library);
    if (strchr(name, '/') && !find_exact(&build->includes, name))
        use_parent_with(build, name);
    path = find_exact(&build->includes, name);

    if (!path && !bundled && !is_system_header(name) && *name != '/' && !strstr(name, "../")) {
        cc_add_all(&folders, &build->platform.includes);
        cc_add_all(&folders, &build->platform.bundled);
        if (!find_loosely(&folders, name) && !find_loosely(&build->includes, name))
            use_library(build, library_with(build, name, true));
        cc_add_all(&folders, &build->includes);
        path = find_loosely(&folders, name);
        path = path ? path : find_in_projects(self, name);
        path = path ? path : find_template(self, name);
        if (!path && cc_is_like(name, "Math.h String.h Time.h Stdio.h Stdlib.h"))
            return write_header(build, name, cc_text("#include <%c%s>\n", tolower(*name), name + 1),
                                error);
        if (!path && from == self->files.items[0])
            cc_add(&build->unfound, name);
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
        ok = !name || follow(self, path, name, line[strcspn(line, "<\"")] == '<', error);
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
    const char *path = rule->count == 2 ? find_like(&build->includes, rule->items[0]) : NULL;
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
    for (size_t i = 0; i < build->roots.count; i++) {
        cc_list found = cc_find(build->roots.items[i], "*.[hH] *.hpp *.h[-._]*", 6);
        cc_add_all(&self.headers, &found);
    }
    for (size_t read = 0, listed = 0;; read++) {
        while (listed < build->sources.count)
            cc_add_new(&self.files, build->sources.items[listed++]);
        if (read == self.files.count)
            return copy_settings(build, error);
        if (!read_file(&self, self.files.items[read], error))
            return false;
    }
}
