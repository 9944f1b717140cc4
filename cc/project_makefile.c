/* The Makefile that CubeMX writes. Its variables are read, and make is not run. If the list of
 * sources needs more than $(NAME) and $(wildcard), the whole folder is built instead. */
#include "cc/description.h"
#include "cc/files.h"

#include <glob.h>
#include <string.h>

enum { MAX_REFERENCES = 1000 };

typedef struct {
    const char *folder;
    cc_list variables;
    int references;
    bool incomplete;
} makefile;

static const char *find(const char *folder)
{
    const char *path = cc_text("%s/Makefile", folder), *text = cc_contents(path);
    return cc_find_word(text, "C_SOURCES") && vp_find_text(text, "stm32") ? path : NULL;
}

static const char *wildcard(const makefile *self, const char *patterns)
{
    cc_list words = cc_split(patterns, " \t"), found = {0};
    for (size_t i = 0; i < words.count; i++) {
        glob_t paths;
        if (glob(cc_text("%s/%s", self->folder, words.items[i]), 0, NULL, &paths) == 0)
            for (size_t k = 0; k < paths.gl_pathc; k++)
                cc_add(&found, cc_text("%s", paths.gl_pathv[k] + strlen(self->folder) + 1));
        globfree(&paths);
    }
    return cc_join(&found, " ");
}

/* Replaces the innermost reference until none is left. */
static const char *expand(makefile *self, const char *text)
{
    for (;;) {
        const char *start = NULL;
        for (const char *at = text; (at = strchr(at, '$')); at++)
            start = at[1] == '(' || at[1] == '{' ? at : start;
        const char *end = start ? strpbrk(start, ")}") : NULL;
        self->incomplete |= ++self->references > MAX_REFERENCES;
        if (!end || self->references > MAX_REFERENCES)
            return text;
        const char *name = cc_text("%.*s", (int)(end - start - 2), start + 2);
        const char *value = vp_starts_with(name, "wildcard ") ? wildcard(self, strchr(name, ' '))
                                                              : cc_get(&self->variables, name);
        self->incomplete |= !value && strchr(name, ' ');
        text = cc_text("%.*s%s%s", (int)(start - text), text, value ? value : "", end + 1);
    }
}

static void take_line(makefile *self, char *line)
{
    line[strcspn(line, "#")] = '\0';
    char *equals = strchr(line, '=');
    if (!equals || equals == line)
        return;
    const char *name = vp_trim(cc_text("%.*s", (int)strcspn(line, "+:?="), line));
    const char *old = cc_get(&self->variables, name), *value = vp_trim(equals + 1);
    if (equals[-1] == '+' && old)
        value = cc_text("%s %s", old, value);
    else if (equals[-1] == ':' && strstr(value, name))
        value = expand(self, value);
    if (equals[-1] != '?' || !old)
        cc_set(&self->variables, name, value);
}

static bool read_project(cc_project *project, vp_error *error)
{
    makefile self = {project->folder};
    char *text = cc_contents(project->file);
    for (char *at = text; (at = strchr(at, '\\')); at++) {
        size_t blanks = strspn(at + 1, " \t");
        if (at[1 + blanks] == '\n')
            at[0] = at[1 + blanks] = ' ';
    }
    while (text)
        take_line(&self, strsep(&text, "\n"));

    project->platform = "stm32";
    cc_list sources =
        cc_split(expand(&self, "$(C_SOURCES) $(CPP_SOURCES) $(CXX_SOURCES) $(ASM_SOURCES)"), " \t");
    if (self.incomplete || !sources.count)
        cc_add(&project->folders, project->folder);
    for (size_t i = 0; i < sources.count && !self.incomplete; i++)
        cc_project_add_source(project, project->folder, sources.items[i]);
    cc_list flags = cc_shell_words(expand(&self, "$(C_DEFS) $(C_INCLUDES) $(CFLAGS)"));
    cc_project_add_flags(project, project->folder, &flags);
    return true;
}

const cc_project_reader cc_makefile_reader = {find, read_project, "stm32"};
