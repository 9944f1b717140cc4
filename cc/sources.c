#include "cc/sources.h"

#include "base/json.h"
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

bool cc_is_library(const char *folder)
{
    return cc_is_file(cc_text("%s/library.properties", folder)) ||
           cc_is_file(cc_text("%s/library.json", folder));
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
    else if (cc_has_extension(path, "s|asm"))
        cc_add(&build->assembly, path);
}

/* A user's file may be called tasks.c too, so the kernel's is told by its heading. */
static bool is_freertos(const char *path)
{
    const char *name = cc_base_name(path);
    if (cc_is_like(name, "portable CMSIS_RTOS CMSIS_RTOS_V2 cmsis_os.c cmsis_os[12].c"))
        return *name != 'p' || cc_find(path, "portmacro.h heap_?.c", 3).count;
    if (!cc_is_like(name, "tasks.c queue.c list.c timers.c event_groups.c stream_buffer.c "
                          "croutine.c port.c heap_?.c mpu_wrappers*.c"))
        return false;
    const char *heading = cc_text("%.400s", cc_contents(path));
    return strstr(heading, "FreeRTOS V") || strstr(heading, "FreeRTOS Kernel");
}

static bool is_replaced(const cc_build *build, const char *path)
{
    return cc_matches(&build->platform.skip, cc_base_name(path)) || is_freertos(path);
}

bool cc_is_vendors(const cc_build *build, const char *root, const char *path)
{
    for (; strlen(path) > 1 && !cc_is_within(root, path); path = cc_folder_of(path))
        if (is_replaced(build, path))
            return true;
    return false;
}

static bool is_excluded(const cc_build *build, const char *path)
{
    return is_replaced(build, path) ||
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
    bool has_sketch = as_project && depth && cc_find(folder, "*.ino", 0).count;
    for (size_t i = 0; i < paths.count && depth; i++) {
        const char *path = paths.items[i];
        if (is_excluded(build, path) || !cc_is_folder(path) || links_to_parent(path))
            continue;
        if (as_project && cc_is_library(path))
            cc_offer_libraries(build, path);
        else if (!has_sketch || !cc_find(path, "*.ino", 2).count) /* or it is another sketch's */
            add_tree(build, path, depth - 1, as_project);
    }
}

void cc_add_tree(cc_build *build, const char *folder)
{
    add_tree(build, folder, MAX_DEPTH, true);
}

void cc_defer_sources(cc_build *build, size_t first, const char *owner)
{
    for (size_t i = first; i < build->sources.count; i++) {
        cc_add(&build->deferred, build->sources.items[i]);
        cc_add(&build->owners, owner);
    }
}

/* The folder that PlatformIO's library.json names under `key`, or else `usual`, or NULL. */
static const char *library_part(const char *folder, const char *key, const char *usual)
{
    vp_error error;
    const char *text = cc_contents(cc_text("%s/library.json", folder));
    cJSON *manifest = strstr(text, key) ? vp_json_parse(text, &error) : NULL;
    const char *named =
        cJSON_GetStringValue(cJSON_GetObjectItem(cJSON_GetObjectItem(manifest, "build"), key));
    const char *path = cc_text("%s/%s", folder, named ? named : usual);
    cJSON_Delete(manifest);
    return cc_is_folder(path) ? cc_real_path(path) : NULL;
}

cc_list cc_library_headers(const char *folder)
{
    cc_list folders = {0};
    const char *sources = library_part(folder, "srcDir", "src");
    const char *headers = library_part(folder, "includeDir", "include");
    cc_add(&folders, sources ? sources : folder);
    if (headers)
        cc_add(&folders, headers);
    return folders;
}

/* Arduino's layouts are all of src/, or the top and utility/. PlatformIO builds all folders. */
void cc_add_library(cc_build *build, const char *folder)
{
    cc_list headers = cc_library_headers(folder);
    const char *sources = headers.items[0], *utility = cc_text("%s/utility", folder);
    bool flat =
        sources == folder && (cc_is_file(cc_text("%s/library.properties", folder)) ||
                              vp_same_word(cc_base_name(cc_folder_of(folder)), "libraries"));
    for (size_t i = 0; i < headers.count; i++)
        add_headers(build, headers.items[i]);
    add_tree(build, sources, flat ? 0 : MAX_DEPTH, false);
    if (sources == folder) {
        add_headers(build, utility);
        add_tree(build, utility, 0, false);
    }
}

void cc_offer_folders(cc_build *build, const char *folder)
{
    cc_list paths = cc_entries(folder);
    for (size_t i = 0; i < paths.count; i++)
        if (cc_is_folder(paths.items[i]) && !is_replaced(build, paths.items[i]))
            cc_add_new(&build->libraries, cc_real_path(paths.items[i]));
    if (cc_is_folder(folder))
        cc_add_new(&build->library_places, cc_real_path(folder));
}

bool cc_offer_libraries(cc_build *build, const char *folder)
{
    if (cc_is_library(folder)) {
        cc_add_new(&build->libraries, cc_real_path(folder));
        return true;
    }
    cc_list paths = cc_entries(folder);
    bool any = false;
    for (size_t i = 0; i < paths.count; i++)
        any |= cc_is_library(paths.items[i]);
    if (any)
        cc_offer_folders(build, folder);
    return any;
}

void cc_add_include(cc_build *build, const char *folder)
{
    const char *real = cc_real_path(folder);
    const char *top = strcmp(cc_base_name(real), "src") == 0 ? cc_folder_of(real) : real;
    add_headers(build, real);
    if (cc_is_library(top))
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
        if (cc_is_library(folder))
            cc_offer_libraries(build, folder);
}

static void add_sketch_folder(cc_build *build, const char *folder)
{
    cc_add_new(&build->sketches, main_sketch(folder));
    add_headers(build, folder);
    add_tree(build, folder, 0, true);
    add_tree(build, cc_text("%s/src", folder), MAX_DEPTH, false);
    offer_enclosing_library(build, main_sketch(folder));
    cc_add(&build->roots, folder);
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
    if (main_sketch(folder)) {
        add_sketch_folder(build, folder);
    } else if (cc_is_library(folder)) {
        cc_add_library(build, folder);
    } else if (!vp_same_word(cc_base_name(folder), "libraries") ||
               !cc_offer_libraries(build, folder)) {
        add_neighbours(build, folder);
        cc_add_tree(build, folder);
    }
}

bool cc_add_input(cc_build *build, const char *path, vp_error *error)
{
    if (access(path, R_OK) != 0)
        return VP_FAIL(error, "cannot read %s: %s", path, strerror(errno));
    const char *real = cc_real_path(path), *folder = cc_real_path(cc_folder_of(path));
    if (is_replaced(build, real) ||
        cc_matches(&build->platform.skip, cc_base_name(cc_folder_of(folder))) ||
        cc_has_extension(path, "s|ld")) {
        add_source(build, cc_has_extension(path, "s") ? real : "");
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
