#include "cc/esp_idf.h"

#include "cc/cmake_lists.h"
#include "cc/files.h"
#include "cc/kconfig.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The template of ESP-IDF 3 has a CMakeLists.txt too, but only its Makefile builds it. */
static bool uses_cmake(const char *folder)
{
    if (cc_is_file(cc_text("%s/main/component.mk", folder)) &&
        cc_is_file(cc_text("%s/Makefile", folder)) &&
        !cc_is_file(cc_text("%s/main/CMakeLists.txt", folder)))
        return false;
    return strstr(cc_contents(cc_text("%s/CMakeLists.txt", folder)), "cmake/project.cmake");
}

static const char *find(const char *folder)
{
    const char *makefile = cc_text("%s/Makefile", folder);
    return uses_cmake(folder)                                 ? cc_text("%s/CMakeLists.txt", folder)
           : strstr(cc_contents(makefile), "make/project.mk") ? makefile
                                                              : NULL;
}

/* Some projects choose their sources by the version, so it must be that of the stand-in. */
static cc_list sdk_variables(const cc_project *project)
{
    cc_list variables = {0}, parts = cc_split("MAJOR MINOR PATCH", " ");
    cc_list headers = cc_find(cc_text("%s/esp-idf/include", project->home), "*.h", 1);
    for (size_t i = 0; i < headers.count; i++) {
        const char *text = cc_contents(headers.items[i]);
        for (size_t k = 0; k < parts.count; k++) {
            const char *line = cc_text("#define ESP_IDF_VERSION_%s ", parts.items[k]);
            const char *at = strstr(text, line);
            if (at)
                cc_set(&variables, cc_text("IDF_VERSION_%s", parts.items[k]),
                       cc_text("%ld", strtol(at + strlen(line), NULL, 10)));
        }
    }
    cc_set(&variables, "ESP_PLATFORM", "1");
    cc_set(&variables, "IDF_TARGET", project->board);
    return variables;
}

/* Projects for ESP-IDF 3 have a component.mk in place of each CMakeLists.txt. */
static cc_list make_components(const cc_project *project)
{
    cc_list notes = {0}, files = cc_find(project->folder, "component.mk", 2);
    for (size_t i = 0; i < files.count; i++)
        cc_set(&notes, "component", cc_folder_of(files.items[i]));
    return notes;
}

static bool read_saved(cc_project *project, const char *sdkconfig, cc_list *saved, vp_error *error)
{
    const char *defaults = cc_text("%s/sdkconfig.defaults", project->folder);
    const char *current = cc_text("%s/%s", project->folder, sdkconfig);
    if (!cc_read_sdkconfig(defaults, saved, error) || !cc_read_sdkconfig(current, saved, error))
        return false;
    const char *chip = project->wanted_board ? project->wanted_board : project->board;
    chip = chip && vp_starts_with(chip, "esp32") ? chip : cc_get(saved, "IDF_TARGET");
    cc_list words = cc_shell_words(chip ? chip : "");
    project->board = words.count ? words.items[0] : "esp32";
    if (!cc_read_sdkconfig(cc_text("%s.%s", defaults, project->board), saved, error) ||
        !cc_read_sdkconfig(current, saved, error))
        return false;

    for (size_t i = 0; i < saved->count; i += 2)
        if (cc_is_like(saved->items[i], "IDF_TARGET_ESP*"))
            saved->items[i + 1] = "n";
    char *flag = cc_text("IDF_TARGET_%s", project->board);
    for (char *at = flag; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    cc_set(saved, "IDF_TARGET_ESP32", "n");
    cc_set(saved, flag, "y");
    cc_set(saved, "IDF_TARGET", cc_text("\"%s\"", project->board));
    return true;
}

/* Writes the header that the stand-in's sdkconfig.h includes, and gives CMake the same values. */
static bool write_settings(const cc_project *project, const cc_list *values, cc_list *variables,
                           vp_error *error)
{
    cc_list lines = {0};
    cc_add(&lines, "#pragma once\n");
    for (size_t i = 0; i < values->count; i += 2) {
        const char *name = cc_text("CONFIG_%s", values->items[i]), *value = values->items[i + 1];
        bool off = !*value || strcmp(value, "n") == 0;
        cc_add(&lines, cc_text("#undef %s\n", name));
        if (!off)
            cc_add(&lines, cc_text("#define %s %s\n", name, strcmp(value, "y") ? value : "1"));
        cc_list words = cc_shell_words(off ? "" : value);
        cc_set(variables, name, cc_join(&words, " "));
    }
    return cc_write(cc_text("%s/vpanel_sdkconfig.h", project->work), cc_join(&lines, ""), error);
}

/* EMBED_FILES: the file's bytes lie between _binary_NAME_start and _binary_NAME_end. */
static bool embed(cc_project *project, const char *path, bool as_text, vp_error *error)
{
    char *name = cc_text("_binary_%s", cc_base_name(path));
    for (char *at = name; *at; at++)
        *at = isalnum((unsigned char)*at) ? *at : '_';
    if (!cc_is_file(path) || strpbrk(path, "\"\\"))
        return VP_FAIL(error, "cannot embed %s, which a component lists", path);
    const char *source = cc_text("%s/%s.c", project->work, name);
    cc_add(&project->sources, source);
    return cc_write(source,
                    cc_text("__asm__(\".pushsection .rodata; .globl %s_start, %s_end; %s_start: "
                            ".incbin \\\"%s\\\"; %s %s_end: .popsection\");\n",
                            name, name, name, path, as_text ? ".byte 0;" : "", name),
                    error);
}

/* The lines COMPONENT_EMBED_FILES := ... and COMPONENT_EMBED_TXTFILES := ... of a component.mk. */
static bool embed_for_make(cc_project *project, const char *component, vp_error *error)
{
    cc_list lines = cc_split(cc_contents(cc_text("%s/component.mk", component)), "\r\n");
    for (size_t i = 0; i < lines.count; i++) {
        cc_list words = cc_split(lines.items[i], " \t:+=");
        for (size_t k = 1; k < words.count && cc_is_like(*words.items, "COMPONENT_EMBED_*"); k++) {
            const char *name = words.items[k], *folder = component;
            if (*name == '$' && strchr(name, '/')) {
                folder = strstr(name, "PROJECT_PATH") ? project->folder : component;
                name = strchr(name, '/') + 1;
            }
            if (*name != '\\' &&
                !embed(project, cc_text("%s/%s", folder, name), strstr(*words.items, "TXT"), error))
                return false;
        }
    }
    return true;
}

/* Folders of components often hold many that the program does not use. */
static bool take_notes(cc_project *project, const cc_list *notes, vp_error *error)
{
    const char *owner = NULL;
    bool has_main = false;
    for (size_t i = 0; i < notes->count; i += 2) {
        const char *key = notes->items[i], *value = notes->items[i + 1];
        size_t first = project->sources.count;
        cc_take_cmake_note(project, key, value);
        if (owner && project->sources.count > first)
            cc_set(&project->owners, project->sources.items[first], owner);
        if (strcmp(key, "component") == 0) {
            bool is_main = cc_is_like(cc_base_name(value), "main src");
            has_main |= is_main;
            owner = has_main && !is_main && cc_find(value, "*.h *.hpp", 3).count
                        ? cc_real_path(value)
                        : NULL;
        } else if (strcmp(key, "needs") == 0) {
            cc_add(&project->needed, value);
        } else if (cc_is_like(key, "embed*") && !embed(project, value, strchr(key, '-'), error)) {
            return false;
        }
    }
    return true;
}

bool cc_read_esp_idf(cc_project *project, const char *sdkconfig, vp_error *error)
{
    project->platform = "esp-idf";
    cc_list saved = {0};
    if (!read_saved(project, sdkconfig, &saved, error))
        return false;
    cc_list variables = sdk_variables(project);
    cc_list notes = make_components(project), kconfigs = {0}, values;
    bool cmake = uses_cmake(project->folder);
    cc_set(&variables, "VP_ONLY_NAMES", "ON");
    if (cmake && !cc_run_cmake(project, &variables, &notes, error))
        return false;
    for (size_t i = 0; i < notes.count; i += 2) {
        if (strcmp(notes.items[i], "component") != 0)
            continue;
        cc_add_path(&kconfigs, notes.items[i + 1], "Kconfig.projbuild");
        cc_add_path(&kconfigs, notes.items[i + 1], "Kconfig");
        if (!cmake)
            cc_add(&project->folders, notes.items[i + 1]);
        if (!cmake && !embed_for_make(project, notes.items[i + 1], error))
            return false;
    }
    cc_set(&variables, "VP_ONLY_NAMES", "OFF");
    return cc_evaluate_kconfig(&kconfigs, &saved, &values, error) &&
           write_settings(project, &values, &variables, error) &&
           (!cmake || (cc_run_cmake(project, &variables, &notes, error) &&
                       take_notes(project, &notes, error)));
}

static bool read_project(cc_project *project, vp_error *error)
{
    return cc_read_esp_idf(project, "sdkconfig", error);
}

const cc_project_reader cc_esp_idf_reader = {find, read_project, "esp-idf esp32"};
