/* The .cproject of STM32CubeIDE and other Eclipse IDEs. Its first configuration is read. */
#include "cc/description.h"
#include "cc/files.h"
#include "cc/xml.h"

#include <stdlib.h>
#include <string.h>

static const char *find(const char *folder)
{
    const char *path = cc_text("%s/.cproject", folder);
    if (!cc_is_file(path))
        path = cc_text("%s/STM32CubeIDE/.cproject", folder);
    return vp_find_text(cc_contents(path), "stm32") ? path : NULL;
}

/* A path is relative to the folder of the build, such as Debug/, or starts with a variable. */
static void add_include(cc_project *project, const char *folder, const char *value)
{
    cc_list steps = cc_split(value, "\"/\\}");
    size_t skipped = !steps.count                                      ? 0
                     : vp_starts_with(*steps.items, "${workspace_loc") ? 2
                     : cc_is_like(*steps.items, ".. ${Proj*")          ? 1
                                                                       : 0;
    if (skipped && skipped <= steps.count) {
        cc_list rest = {steps.items + skipped, steps.count - skipped};
        value = cc_join(&rest, "/");
    }
    cc_add_path(&project->includes, folder, value);
}

static void add_source_folder(cc_project *project, const char *folder, const cc_tag *entry)
{
    const char *path = cc_resolve(folder, cc_attribute(entry, "name"));
    cc_list excluded = cc_split(cc_attribute(entry, "excluding"), "|");
    if (!path)
        return;
    cc_add_new(&project->folders, path);
    for (size_t i = 0; i < excluded.count; i++)
        cc_add_path(&project->excluded, path, excluded.items[i]);
}

/* .project links sources from outside, as PARENT-2-PROJECT_LOC/Src/main.c. */
static void add_links(cc_project *project, const char *folder)
{
    const char *at = cc_contents(cc_text("%s/.project", folder));
    for (cc_tag tag; cc_next_tag(&at, &tag);) {
        const char *parent = strstr(tag.text, "PARENT-"), *rest = strchr(tag.text, '/');
        if (!cc_is_like(tag.name, "location locationURI") || !parent || !rest)
            continue;
        const char *base = folder;
        for (long up = strtol(parent + strlen("PARENT-"), NULL, 10); up > 0 && base[1]; up--)
            base = cc_folder_of(base);
        const char *path = cc_resolve(base, rest + 1);
        if (path)
            cc_add_new(cc_is_folder(path) ? &project->folders : &project->sources, path);
    }
}

static bool read_project(cc_project *project, vp_error *error)
{
    const char *folder = cc_folder_of(project->file), *at = cc_contents(project->file), *kind = "";
    bool names_folders = false;
    project->platform = "stm32";
    for (cc_tag tag; cc_next_tag(&at, &tag) && strcmp(tag.name, "/cconfiguration") != 0;) {
        const char *value = cc_attribute(&tag, "value");
        if (strcmp(tag.name, "option") == 0) {
            bool for_assembler = strstr(cc_attribute(&tag, "superClass"), "assembler");
            kind = for_assembler ? "" : cc_attribute(&tag, "valueType");
        } else if (strcmp(tag.name, "listOptionValue") == 0 && strcmp(kind, "includePath") == 0) {
            add_include(project, folder, value);
        } else if (strcmp(tag.name, "listOptionValue") == 0 && !strcmp(kind, "definedSymbols")) {
            cc_list words = cc_shell_words(cc_text("-D%s", value));
            if (!vp_starts_with(value, "__")) /* __weak and __packed, which the stand-in has */
                cc_project_add_flags(project, folder, &words);
        } else if (strcmp(tag.name, "listOptionValue") == 0 && strstr(value, "-fexec-charset")) {
            cc_list words = cc_shell_words(value);
            cc_project_add_flags(project, folder, &words);
        } else if (strcmp(cc_attribute(&tag, "kind"), "sourcePath") == 0) {
            names_folders = true;
            add_source_folder(project, folder, &tag);
        }
    }
    if (!names_folders)
        cc_add(&project->folders, folder);
    add_links(project, folder);
    return true;
}

const cc_project_reader cc_cproject_reader = {find, read_project, "stm32"};
