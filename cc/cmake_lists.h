/* Has CMake run a CMakeLists.txt, with host/standins/read-project.cmake in place of the SDK. */
#ifndef CC_CMAKE_LISTS_H
#define CC_CMAKE_LISTS_H

#include "cc/description.h"

/* `variables` are pairs of a name and a value. `notes` gets pairs of a key and a value. */
bool cc_run_cmake(const cc_project *project, const cc_list *variables, cc_list *notes,
                  vp_error *error);

/* Takes a source, an include folder, a define or a flag. */
void cc_take_cmake_note(cc_project *project, const char *key, const char *value);

#endif
