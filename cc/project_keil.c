/* A Keil µVision project. Options of single files and groups are left out, except whether they are
 * built. */
#include "cc/description.h"
#include "cc/files.h"
#include "cc/xml.h"

#include <string.h>

/* It usually lies in a folder of its own, beside the sources. */
static const char *find(const char *folder)
{
    cc_list found = cc_find(folder, "*.uvprojx *.uvproj", 1);
    for (size_t i = 0; i < found.count; i++) {
        const char *place = cc_folder_of(found.items[i]);
        if (strcmp(place, folder) == 0 ||
            vp_word_index(cc_base_name(place), "mdk-arm|mdk|keil|user|project|projects|prj") >= 0)
            return found.items[i];
    }
    return NULL;
}

static void read_target(cc_project *project, const char *at, const char *folder)
{
    bool for_c = false, in_file = false, group_is_built = true;
    const char *file = NULL;
    for (cc_tag tag; cc_next_tag(&at, &tag) && strcmp(tag.name, "/Target") != 0;) {
        cc_list words = {0};
        if (cc_is_like(tag.name, "Cads /Cads")) {
            for_c = *tag.name != '/';
        } else if (for_c && strcmp(tag.name, "Define") == 0) {
            words = cc_split(tag.text, ", ");
            for (size_t i = 0; i < words.count; i++)
                words.items[i] = cc_text("-D%s", words.items[i]);
            cc_project_add_flags(project, folder, &words);
        } else if (for_c && strcmp(tag.name, "IncludePath") == 0) {
            words = cc_split(tag.text, ";");
            for (size_t i = 0; i < words.count; i++)
                cc_add_path(&project->includes, folder, vp_trim(words.items[i]));
        } else if (strcmp(tag.name, "Group") == 0) {
            group_is_built = true;
        } else if (strcmp(tag.name, "FilePath") == 0) {
            file = tag.text;
            in_file = true;
        } else if (strcmp(tag.name, "IncludeInBuild") == 0 && strcmp(tag.text, "0") == 0) {
            file = NULL;
            group_is_built &= in_file;
        } else if (strcmp(tag.name, "/File") == 0) {
            if (file && group_is_built)
                cc_project_add_source(project, folder, file);
            file = NULL;
            in_file = false;
        }
    }
}

static bool read_project(cc_project *project, vp_error *error)
{
    char *text;
    if (!cc_read(project->file, &text, error))
        return false;
    cc_list names = {0}, starts = {0};
    const char *at = text, *chosen;
    for (cc_tag tag; cc_next_tag(&at, &tag);) {
        if (strcmp(tag.name, "TargetName") == 0) {
            cc_add_new(&names, tag.text);
            cc_set(&starts, tag.text, at);
        }
    }
    if (!cc_project_choose(project, &names, &chosen, error))
        return false;
    project->platform = "stm32";
    read_target(project, cc_get(&starts, chosen), cc_folder_of(project->file));
    return true;
}

const cc_project_reader cc_keil_reader = {find, read_project, "stm32"};
