/* The CMakeLists.txt of a Pico or CubeMX project. */
#include "cc/cmake_lists.h"
#include "cc/files.h"
#include "cc/pio.h"

#include <string.h>

static const char *platform_of(const char *path)
{
    const char *text = cc_contents(path);
    if (strstr(text, "vpanel::") || strstr(text, "vpanel_add"))
        return NULL; /* it builds for the PC already */
    if (cc_find_word(text, "pico_sdk_init") ||
        (cc_find_word(text, "pico_stdlib") && vp_find_text(text, "add_executable")))
        return "pico";
    return vp_find_text(text, "stm32") && vp_find_text(text, "add_executable") ? "stm32" : NULL;
}

static const char *find(const char *folder)
{
    const char *path = cc_text("%s/CMakeLists.txt", folder);
    return platform_of(path) ? path : NULL;
}

static bool read_project(cc_project *project, vp_error *error)
{
    cc_list variables = {0}, notes, executables = {0};
    project->platform = platform_of(project->file);
    cc_set(&variables, "PICO_SDK_VERSION_STRING", "2.1.0");
    cc_set(&variables, "PICO_ON_DEVICE", "1");
    if (!cc_run_cmake(project, &variables, &notes, error) ||
        !cc_write_pio_headers(project->folder, project->work, error))
        return false;
    for (size_t i = 0; i < notes.count; i += 2) {
        cc_take_cmake_note(project, notes.items[i], notes.items[i + 1]);
        if (strcmp(notes.items[i], "executable") == 0)
            cc_add(&executables, notes.items[i + 1]);
    }
    const char *chosen;
    return cc_project_choose(project, &executables, &chosen, error);
}

const cc_project_reader cc_cmake_reader = {find, read_project, "pico stm32"};
