#include "cc/cmake_lists.h"

#include "cc/files.h"
#include "cc/process.h"

#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

bool cc_run_cmake(const cc_project *project, const cc_list *variables, cc_list *notes,
                  vp_error *error)
{
    const char *work = cc_text("%s/cmake", project->work), *log = cc_text("%s/log", work);
    cc_list settings = {0}, words = {0};
    for (size_t i = 0; i < variables->count; i += 2)
        cc_add(&settings,
               cc_text("set(%s [==[%s]==])\n", variables->items[i], variables->items[i + 1]));
    if (!cc_write(cc_text("%s/settings.cmake", work), cc_join(&settings, ""), error) ||
        !cc_write(cc_text("%s/CMakeLists.txt", work),
                  cc_contents(cc_text("%s/read-project.cmake", project->home)), error))
        return false;
    cc_add_words(&words, "cmake -Wno-dev -DCMAKE_MAKE_PROGRAM=true");
    cc_add(&words, "-GUnix Makefiles");
    cc_add(&words, cc_text("-S%s", work));
    cc_add(&words, cc_text("-B%s/build", work));
    cc_add(&words, cc_text("-DVP_FOLDER=%s", project->folder));
    cc_add(&words, cc_text("-DVP_SETTINGS=%s/settings.cmake", work));
    cc_add(&words, cc_text("-DVP_OUTPUT=%s/notes", work));
    cc_add(&words, cc_text("-DVP_TARGET=%s", project->target ? project->target : ""));

    pid_t child;
    int status = 1, problem = cc_spawn(&words, log, true, &child);
    if (problem)
        return VP_FAIL(error, "cannot start cmake to read %s: %s; install it", project->file,
                       strerror(problem));
    waitpid(child, &status, 0);
    if (status) {
        const char *text = cc_contents(log), *first = strstr(text, "CMake Error");
        return VP_FAIL(error,
                       "CMake could not read %s without the real SDK. If the project builds with "
                       "it, the gap is vpanel's: name the source folders and --platform instead.\n"
                       "%.500s",
                       project->file, first ? first : text);
    }
    cc_list lines = cc_split(cc_contents(cc_text("%s/notes", work)), "\n");
    *notes = (cc_list){0};
    for (size_t i = 0; i < lines.count; i++) {
        char *value = lines.items[i], *key = strsep(&value, " ");
        cc_set(notes, key, value ? value : "");
    }
    return true;
}

void cc_take_cmake_note(cc_project *project, const char *key, const char *value)
{
    cc_list words = {0};
    if (strcmp(key, "source") == 0) {
        /* CMake adds a missing extension. */
        const char *with_c = cc_text("%s.c", value), *with_cpp = cc_text("%s.cpp", value);
        cc_project_add_source(project, "",
                              cc_is_file(with_c)     ? with_c
                              : cc_is_file(with_cpp) ? with_cpp
                                                     : value);
    } else if (strcmp(key, "absent") == 0) {
        cc_add(&project->absent, value);
    } else if (cc_is_like(key, "include define flag")) {
        cc_add(&words, cc_text("%s%s", *key == 'i' ? "-I" : *key == 'd' ? "-D" : "", value));
        cc_project_add_flags(project, project->folder, &words);
    }
}
