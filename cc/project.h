/* Projects as their own tools lay them out. */
#ifndef CC_PROJECT_H
#define CC_PROJECT_H

#include "cc/build.h"
#include "cc/description.h"

/* `path` is a folder or a project file. Leaves project->file NULL if it is no project. */
bool cc_project_read(cc_project *project, const char *path, vp_error *error);

/* Adds the project to the build, without the code that the stand-in replaces. */
bool cc_project_apply(const cc_project *project, cc_build *build, vp_error *error);

#endif
