/* platformio.ini, as "Project Configuration File" in PlatformIO's manual describes it. Scripts
 * (extra_scripts, and flags that start with !) are not run. */
#include "cc/detect.h"
#include "cc/esp_idf.h"
#include "cc/files.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_REFERENCES = 2000 };

typedef struct {
    cc_list values; /* pairs of "section.key" and a value */
    cc_list environments;
    const char *folder, *environment;
    int references;
} configuration;

static const char *find(const char *folder)
{
    const char *path = cc_text("%s/platformio.ini", folder);
    return cc_is_file(path) ? path : NULL;
}

static void cut_comment(char *line)
{
    for (char *at = line; *at; at++)
        if ((*at == ';' && (at == line || isspace((unsigned char)at[-1]))) ||
            (*at == '#' && (at == line + strspn(line, " \t") || isspace((unsigned char)at[-1]))))
            at[0] = at[1] = '\0';
}

static bool read_file(configuration *self, const char *path, vp_error *error)
{
    char *text;
    if (!cc_read(path, &text, error))
        return false;
    const char *section = NULL;
    size_t key_indent = SIZE_MAX;
    for (int number = 1; text; number++) {
        char *line = cc_text("%s ", strsep(&text, "\n"));
        cut_comment(line);
        size_t indent = strspn(line, " \t");
        line = vp_trim(line);
        if (!*line)
            continue;
        if (indent > key_indent) {
            char **value = &self->values.items[self->values.count - 1];
            *value = cc_text("%s\n%s", *value, line);
        } else if (*line == '[' && strchr(line, ']')) {
            section = cc_text("%.*s", (int)strcspn(line + 1, "]"), line + 1);
            key_indent = SIZE_MAX;
            if (vp_starts_with(section, "env:"))
                cc_add_new(&self->environments, section + strlen("env:"));
        } else if (section && strpbrk(line, "=:")) {
            char *key = vp_trim(strsep(&line, "=:"));
            for (char *at = key; *at; at++)
                *at = (char)tolower((unsigned char)*at);
            cc_set(&self->values, cc_text("%s.%s", section, key), vp_trim(line));
            key_indent = indent;
        } else {
            return VP_FAIL(error, "%s:%d: %s is neither a [section] nor a 'key = value' in one",
                           path, number, vp_quote(line).text);
        }
    }
    return true;
}

/* Of the sections that one extends, the last counts most. */
static const char *inherited(configuration *self, const char *section, const char *key)
{
    const char *value = cc_get(&self->values, cc_text("%s.%s", section, key));
    const char *parents = cc_get(&self->values, cc_text("%s.extends", section));
    cc_list names = cc_split(parents ? parents : "", ", \n");
    for (size_t i = names.count; i-- && !value && ++self->references < MAX_REFERENCES;)
        value = inherited(self, names.items[i], key);
    return value;
}

static const char *get(configuration *self, const char *section, const char *key);

static const char *referenced(configuration *self, char *name)
{
    char *dot = strrchr(name, '.');
    if (!dot)
        return strcmp(name, "PROJECT_DIR") == 0 ? self->folder : "0";
    *dot++ = '\0';
    if (strcmp(name, "sysenv") == 0)
        return getenv(dot) ? getenv(dot) : "";
    if (strcmp(name, "this") == 0 && self->environment)
        return strcmp(dot, "__env__") == 0 ? self->environment + strlen("env:")
                                           : get(self, self->environment, dot);
    return get(self, name, dot);
}

/* The value with each ${section.key} replaced; empty if there is none. */
static const char *get(configuration *self, const char *section, const char *key)
{
    const char *value = inherited(self, section, key), *done = "", *start, *end;
    if (!value && vp_starts_with(section, "env:"))
        value = inherited(self, "env", key);
    if (!value)
        return "";
    while ((start = strstr(value, "${")) && (end = strchr(start, '}')) &&
           ++self->references < MAX_REFERENCES) {
        done = cc_text("%s%.*s%s", done, (int)(start - value), value,
                       referenced(self, cc_text("%.*s", (int)(end - start - 2), start + 2)));
        value = end + 1;
    }
    return cc_text("%s%s", done, value);
}

static cc_list list_of(configuration *self, const char *section, const char *key)
{
    const char *value = get(self, section, key);
    cc_list items = cc_split(value, strchr(value, '\n') ? "\n" : ",");
    for (size_t i = 0; i < items.count; i++)
        items.items[i] = vp_trim(items.items[i]);
    return items;
}

static const char *folder_named(configuration *self, const char *key, const char *usual)
{
    const char *name = get(self, "platformio", key);
    return *name ? name : usual;
}

/* build_src_filter: +<pattern> and -<pattern>, of which the last that matches counts. */
static bool passes(const char *filter, const char *name)
{
    bool passed = false;
    for (const char *at = filter; (at = strchr(at, '<')); at++) {
        cc_list steps = cc_split(cc_text("%.*s", (int)strcspn(at + 1, ">"), at + 1), "/\\");
        const char *pattern = cc_join(&steps, "/");
        pattern += vp_starts_with(pattern, "./") ? 2 : 0;
        int flags = FNM_LEADING_DIR | (strstr(pattern, "**") ? 0 : FNM_PATHNAME);
        if (strcmp(pattern, ".") == 0 || fnmatch(pattern, name, flags) == 0)
            passed = at == filter || at[-1] != '-';
    }
    return passed;
}

static void add_sources(configuration *self, cc_project *project, const char *folder)
{
    const char *filter = get(self, self->environment, "build_src_filter");
    filter = *filter ? filter : get(self, self->environment, "src_filter");
    filter = *filter ? filter : "+<*> -<example> -<examples> -<test> -<tests>";
    cc_list files = cc_find(folder, "*.c *.cpp *.cc *.cxx *.ino *.pde *.S", 12);
    for (size_t i = 0; i < files.count; i++) {
        const char *path = files.items[i], *name = path + strlen(folder) + 1;
        if (cc_has_extension(path, "ino|pde") ? !strchr(name, '/') : passes(filter, name))
            cc_add(&project->sources, path);
    }
}

static void add_flags(configuration *self, cc_project *project)
{
    cc_list lines = cc_split(cc_text("%s\n%s\n%s", get(self, self->environment, "build_flags"),
                                     get(self, self->environment, "build_src_flags"),
                                     get(self, self->environment, "src_build_flags")),
                             "\n");
    cc_list unwanted = cc_shell_words(get(self, self->environment, "build_unflags")), kept = {0};
    cc_add_words(&project->flags, "-DPLATFORMIO=60118");
    for (size_t i = 0; i < lines.count; i++) {
        cc_list words = cc_shell_words(*lines.items[i] == '!' ? "" : lines.items[i]);
        for (size_t k = 0; k < words.count; k++)
            if (!cc_has(&unwanted, words.items[k]))
                cc_add(&kept, words.items[k]);
    }
    cc_project_add_flags(project, self->folder, &kept);
}

static void add_libraries(configuration *self, cc_project *project)
{
    cc_list *places = &project->library_places;
    cc_add_path(places, self->folder, folder_named(self, "lib_dir", "lib"));
    cc_list extra = list_of(self, self->environment, "lib_extra_dirs");
    for (size_t i = 0; i < extra.count; i++)
        cc_add_path(places, self->folder, extra.items[i]);
    cc_add_path(places, self->folder,
                cc_text("%s/%s", folder_named(self, "libdeps_dir", ".pio/libdeps"),
                        self->environment + strlen("env:")));
    cc_add_path(places, self->folder, ".piolibdeps");
    project->ignored_libraries = list_of(self, self->environment, "lib_ignore");

    cc_list names = list_of(self, self->environment, "lib_deps");
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        if (cc_is_like(name, "*symlink://* *file://* ./* ../*"))
            cc_add_path(&project->libraries, self->folder,
                        strstr(name, "://") ? strstr(name, "://") + 3 : name);
        else if (*name)
            cc_add(&project->needed, vp_trim(cc_text("%.*s", (int)strcspn(name, "@"), name)));
    }
}

static bool read_configuration(configuration *self, const cc_project *project, vp_error *error)
{
    if (!read_file(self, project->file, error))
        return false;
    cc_list extra = list_of(self, "platformio", "extra_configs");
    for (size_t i = 0; i < extra.count; i++) {
        cc_list files = cc_find(cc_text("%s/%s", self->folder, cc_folder_of(extra.items[i])),
                                cc_base_name(extra.items[i]), 0);
        for (size_t k = 0; k < files.count; k++)
            if (!read_file(self, files.items[k], error))
                return false;
    }
    cc_list names = list_of(self, "platformio", "default_envs");
    const char *chosen;
    if (!cc_project_choose(project, names.count && !project->target ? &names : &self->environments,
                           &chosen, error))
        return false;
    self->environment = cc_text("env:%s", chosen);
    return cc_has(&self->environments, chosen) ||
           VP_FAIL(error, "%s: default_envs names %s, which has no [env:] section", project->file,
                   vp_quote(chosen).text);
}

static bool read_project(cc_project *project, vp_error *error)
{
    configuration self = {.folder = project->folder};
    if (!read_configuration(&self, project, error))
        return false;
    const char *framework = get(&self, self.environment, "framework");
    cc_choice choice = cc_board_named(cc_text("%s %s %s", get(&self, self.environment, "platform"),
                                              get(&self, self.environment, "board"),
                                              get(&self, self.environment, "board_build.mcu")));
    project->platform = choice.platform;
    project->board = choice.board;
    add_flags(&self, project);
    add_libraries(&self, project);
    if (self.references >= MAX_REFERENCES)
        return VP_FAIL(error, "%s: its sections or values refer to each other without end",
                       project->file);

    if (strcmp(framework, "espidf") == 0) {
        if (!cc_read_esp_idf(project, cc_text("sdkconfig.%s", self.environment + strlen("env:")),
                             error))
            return false;
    } else if (strcmp(framework, "stm32cube") == 0) {
        project->platform = "stm32";
    } else if (!strstr(framework, "arduino") && !project->wanted_platform) {
        return VP_FAIL(error,
                       "%s: vpanel has no stand-in for the framework %s. This gap is vpanel's. "
                       "For an STM32 or AVR, run 'pio run' and then 'vpanel firmware "
                       ".pio/build/%s/firmware.elf'",
                       project->file, vp_quote(framework).text, self.environment + strlen("env:"));
    }
    const char *name = folder_named(&self, "src_dir", "src");
    const char *sources = cc_resolve(self.folder, name);
    if (!sources)
        return VP_FAIL(error, "%s: the folder of its sources, %s, is not there", project->file,
                       name);
    cc_add_path(&project->includes, self.folder, folder_named(&self, "include_dir", "include"));
    cc_add(&project->includes, sources);
    if (!project->sources.count)
        add_sources(&self, project, sources);
    return true;
}

const cc_project_reader cc_platformio_reader = {find, read_project, "*"};
