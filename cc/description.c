#include "cc/description.h"

#include "cc/files.h"

#include <stdio.h>
#include <string.h>

void cc_project_add_source(cc_project *project, const char *folder, const char *name)
{
    const char *path = cc_resolve(folder, name);
    if (path) {
        cc_add_new(&project->sources, path);
        return;
    }
    cc_list steps = cc_split(name, "/\\");
    cc_add(&project->absent, cc_text("%s/%s", *name == '/' ? "" : folder, cc_join(&steps, "/")));
}

void cc_add_path(cc_list *list, const char *folder, const char *name)
{
    const char *path = cc_resolve(folder, name);
    if (path)
        cc_add_new(list, path);
}

void cc_project_add_flags(cc_project *project, const char *folder, const cc_list *words)
{
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        if (cc_is_like(word, "-D -U -I -include") && i + 1 < words->count)
            word = cc_text("%s%s", word, words->items[++i]);
        if (cc_is_like(word, "-I?*")) {
            cc_add_path(&project->includes, folder, word + 2);
        } else if (cc_is_like(word, "-include?*")) {
            const char *name = word + strlen("-include"), *path = cc_resolve(folder, name);
            cc_add(&project->flags, cc_text("-include%s", path ? path : name));
        } else if (cc_is_like(word, "-[DU][A-Za-z_]* -fexec-charset=* -std=*++2?")) {
            cc_add(&project->flags, word);
        }
    }
}

bool cc_project_choose(const cc_project *project, const cc_list *names, const char **chosen,
                       vp_error *error)
{
    if (project->target && !cc_has(names, project->target))
        return VP_FAIL(error, "%s has no target %s; --target takes: %s", project->file,
                       vp_quote(project->target).text, cc_join(names, ", "));
    if (!names->count)
        return VP_FAIL(error, "%s describes no program; name the sources and --platform instead",
                       project->file);
    *chosen = project->target ? project->target : names->items[0];
    if (!project->target && names->count > 1)
        fprintf(stderr, "vpanel: building %s; --target takes: %s\n", *chosen, cc_join(names, ", "));
    return true;
}
