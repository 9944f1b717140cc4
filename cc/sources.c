#include "cc/sources.h"

#include "base/memory.h"
#include "cc/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SKETCHES "ino|pde"
#define HEADERS "h|hpp|hh|hxx"
#define SOURCES "c|" CC_CXX_EXTENSIONS

enum { MAX_DEPTH = 12 };

static bool is_library(const char *folder)
{
    return cc_is_file(cc_text("%s/library.properties", folder));
}

/* A symbolic link to a parent folder would make the search loop. */
static bool links_to_parent(const char *path)
{
    const char *target = cc_text("%s/", cc_real_path(path));
    return strncmp(cc_text("%s/", cc_real_path(cc_folder_of(path))), target, strlen(target)) == 0;
}

static void add_headers(cc_build *build, const char *folder)
{
    if (cc_is_folder(folder))
        cc_add_new(&build->includes, cc_real_path(folder));
}

static void add_source(cc_build *build, const char *path)
{
    if (cc_has_extension(path, SOURCES))
        cc_add_new(&build->sources, cc_real_path(path));
}

static bool is_excluded(const cc_build *build, const char *path)
{
    return cc_matches(&build->platform.skip, cc_base_name(path)) ||
           (cc_is_folder(path) && cc_matches(&build->platform.ignore, cc_base_name(path)));
}

/* `as_project` puts each folder that has headers on the include path, as an IDE's project does. */
static void add_tree(cc_build *build, const char *folder, int depth, bool as_project)
{
    cc_list paths = cc_entries(folder);
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.items[i];
        if (is_excluded(build, path) || cc_is_folder(path))
            continue;
        add_source(build, path);
        if (as_project && cc_has_extension(path, HEADERS))
            add_headers(build, folder);
        if (as_project && cc_has_extension(path, SKETCHES))
            cc_add_new(&build->sketches, cc_real_path(path));
    }
    for (size_t i = 0; i < paths.count && depth; i++) {
        const char *path = paths.items[i];
        if (is_excluded(build, path) || !cc_is_folder(path) || links_to_parent(path))
            continue;
        if (as_project && is_library(path))
            cc_offer_libraries(build, path);
        else
            add_tree(build, path, depth - 1, as_project);
    }
}

const char *cc_library_headers(const char *folder)
{
    const char *source_folder = cc_text("%s/src", folder);
    return cc_is_folder(source_folder) ? source_folder : folder;
}

/* The layouts of Arduino's library specification: all of src/, or the top and utility/. */
void cc_add_library(cc_build *build, const char *folder)
{
    const char *headers = cc_library_headers(folder), *utility = cc_text("%s/utility", folder);
    add_headers(build, headers);
    add_tree(build, headers, headers == folder ? 0 : MAX_DEPTH, false);
    if (headers == folder) {
        add_headers(build, utility);
        add_tree(build, utility, 0, false);
    }
}

bool cc_offer_libraries(cc_build *build, const char *folder)
{
    if (is_library(folder)) {
        cc_add_new(&build->libraries, cc_real_path(folder));
        return true;
    }
    cc_list paths = cc_entries(folder);
    bool any = false;
    for (size_t i = 0; i < paths.count; i++)
        any |= is_library(paths.items[i]);
    for (size_t i = 0; i < paths.count && any; i++)
        if (cc_is_folder(paths.items[i]))
            cc_add_new(&build->libraries, cc_real_path(paths.items[i]));
    return any;
}

void cc_add_include(cc_build *build, const char *folder)
{
    const char *real = cc_real_path(folder);
    const char *top = strcmp(cc_base_name(real), "src") == 0 ? cc_folder_of(real) : real;
    add_headers(build, real);
    if (is_library(top))
        cc_offer_libraries(build, top);
}

/* The file that is named after its folder, or NULL. */
static const char *main_sketch(const char *folder)
{
    const char *name = cc_base_name(cc_real_path(folder));
    const char *ino = cc_text("%s/%s.ino", folder, name), *pde = cc_text("%s/%s.pde", folder, name);
    return cc_is_file(ino) ? cc_real_path(ino) : cc_is_file(pde) ? cc_real_path(pde) : NULL;
}

bool cc_is_main_sketch(const char *path)
{
    const char *found = main_sketch(cc_folder_of(path));
    return found && strcmp(found, cc_real_path(path)) == 0;
}

/* An example may use the library that contains it. */
static void offer_enclosing_library(cc_build *build, const char *sketch)
{
    for (const char *folder = cc_real_path(sketch); strlen(folder = cc_folder_of(folder)) > 1;)
        if (is_library(folder))
            cc_offer_libraries(build, folder);
}

static void add_sketch_folder(cc_build *build, const char *folder)
{
    cc_add_new(&build->sketches, main_sketch(folder));
    add_headers(build, folder);
    add_tree(build, folder, 0, true);
    add_tree(build, cc_text("%s/src", folder), MAX_DEPTH, false);
    offer_enclosing_library(build, main_sketch(folder));
}

/* The headers of Src/ are usually in Inc/. */
static void add_neighbours(cc_build *build, const char *folder)
{
    static const char *const names[] = {"Inc", "inc", "include"};
    add_headers(build, folder);
    for (size_t i = 0; i < VP_COUNT(names) && vp_same_word(cc_base_name(folder), "src"); i++)
        add_headers(build, cc_text("%s/../%s", folder, names[i]));
}

static void add_folder(cc_build *build, const char *folder)
{
    if (is_library(folder)) {
        cc_add_library(build, folder);
    } else if (main_sketch(folder)) {
        add_sketch_folder(build, folder);
    } else if (!vp_same_word(cc_base_name(folder), "libraries") ||
               !cc_offer_libraries(build, folder)) {
        add_neighbours(build, folder);
        add_tree(build, folder, MAX_DEPTH, true);
    }
}

bool cc_add_input(cc_build *build, const char *path, vp_error *error)
{
    if (access(path, R_OK) != 0)
        return VP_FAIL(error, "cannot read %s: %s", path, strerror(errno));
    const char *real = cc_real_path(path), *folder = cc_real_path(cc_folder_of(path));
    if (cc_matches(&build->platform.skip, cc_base_name(real)) ||
        cc_matches(&build->platform.skip, cc_base_name(cc_folder_of(folder))) ||
        cc_has_extension(path, "s|ld")) {
        fprintf(stderr, "vpanel: left out %s, which is for the real processor\n",
                vp_quote(cc_base_name(real)).text);
    } else if (cc_is_folder(real)) {
        add_folder(build, real);
    } else if (cc_has_extension(path, "o|a|so")) {
        cc_add(&build->objects, real);
    } else if (cc_is_main_sketch(path)) {
        add_sketch_folder(build, folder);
    } else if (cc_has_extension(path, SKETCHES)) {
        cc_add_new(&build->sketches, real);
        add_headers(build, folder);
        offer_enclosing_library(build, real);
    } else if (cc_has_extension(path, SOURCES "|" HEADERS)) {
        add_source(build, path);
        add_neighbours(build, folder);
    } else {
        return VP_FAIL(error,
                       "%s is not a source file; name .c, .cpp or .ino files, objects or folders",
                       path);
    }
    return true;
}
