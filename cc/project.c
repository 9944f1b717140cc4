#include "cc/project.h"

#include "base/memory.h"
#include "cc/files.h"
#include "cc/sources.h"

#include <stdio.h>
#include <string.h>

/* An .ioc file lists no sources: CubeMX puts them in the folders beside it. */
static const char *find_ioc(const char *folder)
{
    cc_list found = cc_find(folder, "*.ioc", 0);
    return found.count ? found.items[0] : NULL;
}

static bool read_ioc(cc_project *project, vp_error *error)
{
    project->platform = "stm32";
    cc_add(&project->folders, project->folder);
    return true;
}

static const cc_project_reader ioc_reader = {find_ioc, read_ioc, "stm32"};

/* If a folder has several project files, the first of these counts. */
static const cc_project_reader *const readers[] = {
    &cc_platformio_reader, &cc_esp_idf_reader, &cc_cproject_reader, &cc_cmake_reader,
    &cc_makefile_reader,   &cc_keil_reader,    &ioc_reader};

static const cc_project_reader *reader_for(const cc_project *project, const char *folder)
{
    for (size_t i = 0; i < VP_COUNT(readers); i++)
        if ((!project->wanted_platform ||
             cc_is_like(project->wanted_platform, readers[i]->platforms)) &&
            readers[i]->find(folder))
            return readers[i];
    return NULL;
}

/* A repository often keeps its project a few folders down. */
static cc_list projects_below(const cc_project *project, const char *folder)
{
    cc_list found = {0};
    cc_list files = cc_find(folder, "platformio.ini CMakeLists.txt *.ioc *.uvprojx *.ino", 3);
    for (size_t i = 0; i < files.count; i++) {
        const char *place = cc_folder_of(files.items[i]);
        bool inner = false;
        for (const char *at = place; strlen(at) > strlen(folder); at = cc_folder_of(at))
            inner |= cc_has(&found, at) || (cc_is_library(at) && !reader_for(project, at));
        if (!inner && !cc_has(&found, folder) &&
            (cc_has_extension(files.items[i], "ino") || reader_for(project, place)))
            cc_add(&found, place);
    }
    return found;
}

bool cc_project_read(cc_project *project, const char *path, vp_error *error)
{
    const char *folder = cc_real_path(path), *file = NULL;
    const cc_project_reader *reader = NULL;
    if (cc_is_file(folder)) {
        for (size_t i = 0; i < VP_COUNT(readers) && !file; i++) {
            const char *found = (reader = readers[i])->find(cc_folder_of(folder));
            file = found && strcmp(found, folder) == 0 ? found : NULL;
        }
        if (!file)
            return true;
        folder = cc_folder_of(folder);
    } else if (!(reader = reader_for(project, folder))) {
        cc_list below = project->wanted_platform ? (cc_list){0} : projects_below(project, folder);
        if (below.count > 1)
            return VP_FAIL(error, "%s holds %zu projects; name one of them: %s", path, below.count,
                           cc_join(&below, ", "));
        if (!below.count || strcmp(below.items[0], folder) == 0)
            return true;
        folder = below.items[0];
        reader = reader_for(project, folder);
    }
    project->folder = folder;
    project->file = reader ? reader->find(folder) : folder;
    if (!reader) /* a sketch */
        cc_add(&project->folders, folder);
    return !reader || reader->read(project, error);
}

static bool is_excluded(const cc_project *project, const char *path)
{
    for (size_t i = 0; i < project->excluded.count; i++)
        if (cc_is_within(path, project->excluded.items[i]))
            return true;
    return false;
}

static void add_flags(const cc_project *project, cc_build *build)
{
    cc_list compile = {0}, cxx = {0};
    for (size_t i = 0; i < project->flags.count; i++)
        cc_add(vp_starts_with(project->flags.items[i], "-std=") ? &cxx : &compile,
               project->flags.items[i]);
    cc_add_all(&compile, &build->compile);
    cc_add_all(&cxx, &build->cxx);
    build->compile = compile;
    build->cxx = cxx;
}

static void add_libraries(const cc_project *project, cc_build *build)
{
    cc_list kept = {0};
    cc_add_all(&build->libraries, &project->libraries);
    for (size_t i = 0; i < project->library_places.count; i++)
        cc_offer_folders(build, project->library_places.items[i]);
    for (size_t i = 0; i < build->libraries.count; i++)
        if (!cc_has(&project->ignored_libraries, cc_base_name(build->libraries.items[i])))
            cc_add(&kept, build->libraries.items[i]);
    build->libraries = kept;
    cc_add_all(&build->needed, &project->needed);
}

static void add_source(const cc_project *project, cc_build *build, const char *path)
{
    const char *owner = cc_get(&project->owners, path);
    size_t first = build->sources.count;
    if (cc_has_extension(path, "c|" CC_CXX_EXTENSIONS))
        cc_add_new(&build->sources, path);
    else if (cc_has_extension(path, "ino|pde"))
        cc_add_new(&build->sketches, path);
    else if (cc_has_extension(path, "s|asm"))
        cc_add(&build->assembly, path);
    if (owner)
        cc_defer_sources(build, first, owner);
}

bool cc_project_apply(const cc_project *project, cc_build *build, vp_error *error)
{
    const char *root = project->folder;
    cc_add(&build->roots, root);
    add_flags(project, build);
    for (size_t i = 0; i < project->includes.count; i++)
        if (!cc_is_vendors(build, root, project->includes.items[i]))
            cc_add_new(&build->includes, project->includes.items[i]);
    for (size_t i = 0; i < project->folders.count; i++)
        if (!cc_is_vendors(build, root, project->folders.items[i]) &&
            !cc_add_input(build, project->folders.items[i], error))
            return false;
    add_libraries(project, build);

    cc_list sources = build->sources;
    cc_add_all(&sources, &project->sources);
    build->sources = (cc_list){0};
    for (size_t i = 0; i < sources.count; i++)
        if (!is_excluded(project, sources.items[i]) &&
            !cc_is_vendors(build, root, sources.items[i]))
            add_source(project, build, sources.items[i]);
    for (size_t i = 0; i < project->absent.count; i++) {
        const char *path = project->absent.items[i];
        if (!cc_is_like(path, "*.[sSh] *.txt *.lib */FreeRTOS*") &&
            !cc_is_vendors(build, root, path))
            fprintf(stderr, "vpanel: %s lists %s, which is not there\n",
                    cc_base_name(project->file), path);
    }
    return true;
}
