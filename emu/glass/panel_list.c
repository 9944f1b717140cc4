/* Finds a panel by its built-in name or its path. */
#include "base/embedded.h"
#include "base/input.h"
#include "base/system.h"
#include "glass/panel.h"

#include <string.h>
#include <unistd.h>

extern const vp_embedded vp_panel_files[];

bool vp_panel_built_in(int index, vp_panel *panel)
{
    vp_error error;
    const vp_embedded *file = vp_panel_files;
    for (; file->name && index != 0; index--)
        file++;
    return file->name && vp_panel_parse(panel, file->name, file->text, &error);
}

static bool load_file(vp_panel *panel, const char *path, vp_error *error)
{
    vp_input input;
    char *json;
    if (!vp_input_open(&input, path, error))
        return false;
    vp_input_as_text(&input);
    bool ok = vp_input_rest(&input, &json, error) && vp_panel_parse(panel, path, json, error);
    vp_input_close(&input);
    return ok;
}

static bool refuse_name(const char *name, vp_error *error)
{
    char near[400] = "", all[1000] = "";
    vp_label chip = vp_label_of("%.*s", (int)strcspn(name, "-_ "), name);
    for (const vp_embedded *file = vp_panel_files; file->name; file++) {
        vp_append(all, sizeof all, *all ? ", %s" : "%s", file->name);
        if (vp_find_text(file->name, chip.text))
            vp_append(near, sizeof near, *near ? ", %s" : "%s", file->name);
    }
    return VP_FAIL(error,
                   "%s is no built-in panel and no file; choose from %s ('vpanel panels' lists "
                   "them), or name a .json panel file",
                   vp_quote(name).text, *near ? near : all);
}

bool vp_panel_load(vp_panel *panel, const char *name, vp_error *error)
{
    for (const vp_embedded *file = vp_panel_files; file->name; file++)
        if (vp_same_word(file->name, name))
            return vp_panel_parse(panel, file->name, file->text, error);
    if (vp_file_name(name) != name || vp_find_text(name, ".json") || access(name, F_OK) == 0)
        return load_file(panel, name, error);
    return refuse_name(name, error);
}
