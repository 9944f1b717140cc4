/* What a project file says, and the readers of each kind of project file. */
#ifndef CC_DESCRIPTION_H
#define CC_DESCRIPTION_H

#include "cc/lists.h"

typedef struct {
    /* Given to the reader. The first three are the user's choices, or NULL. */
    const char *wanted_platform, *wanted_board, *target;
    const char *work, *home; /* the build's folder, and the stand-ins' */
    const char *folder, *file;

    /* Filled in by the reader. Paths are real paths. */
    const char *platform, *board; /* NULL if the file does not tell */
    cc_list sources;
    cc_list owners;   /* pairs of a source, and the folder whose headers make it needed */
    cc_list folders;  /* all sources and headers below these are used too */
    cc_list excluded; /* except these files and folders */
    cc_list includes, flags;
    cc_list libraries; /* folders of single libraries */
    cc_list library_places, ignored_libraries;
    cc_list needed; /* names of libraries */
    cc_list absent; /* sources and folders that are listed and do not exist */
} cc_project;

typedef struct {
    /* Returns the project file in `folder`, or NULL. */
    const char *(*find)(const char *folder);
    bool (*read)(cc_project *project, vp_error *error);
    const char *platforms; /* patterns of those that it can describe */
} cc_project_reader;

extern const cc_project_reader cc_platformio_reader, cc_esp_idf_reader, cc_cmake_reader,
    cc_cproject_reader, cc_makefile_reader, cc_keil_reader;

/* `name` is relative to `folder`, and may be spelt as on Windows. */
void cc_project_add_source(cc_project *project, const char *folder, const char *name);
void cc_add_path(cc_list *list, const char *folder, const char *name); /* if it exists */

/* Takes the flags that mean the same on this PC: -D, -U, -I, -include and -std. */
void cc_project_add_flags(cc_project *project, const char *folder, const cc_list *words);

/* Chooses the user's --target or else the first of `names`, and says so if there are several. */
bool cc_project_choose(const cc_project *project, const cc_list *names, const char **chosen,
                       vp_error *error);

#endif
