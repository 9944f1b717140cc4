#include "cc/platform.h"

#include "base/memory.h"
#include "cc/files.h"

#include <string.h>

static const char *shipped(const char *lib, const char *name)
{
    const char *path = lib ? cc_text("%s%s", lib, name) : "";
    return cc_is_file(path) || cc_is_folder(path) ? path : NULL;
}

static const char *library_of(const char *lib, const char *name)
{
    return shipped(lib, cc_text("libvpanel-%s.a", name));
}

cc_list cc_platform_names(const char *lib)
{
    cc_list names = {0};
    const char *home = shipped(lib, "standins");
    cc_list folders = home ? cc_entries(home) : names;
    for (size_t i = 0; i < folders.count; i++)
        if (library_of(lib, cc_base_name(folders.items[i])))
            cc_add(&names, cc_base_name(folders.items[i]));
    return names;
}

static void add_part(cc_platform *platform, const char *name)
{
    const char *bundled = cc_text("%s/%s/libraries", platform->home, name);
    cc_add(&platform->parts, name);
    cc_add(&platform->includes, cc_text("%s/%s/include", platform->home, name));
    if (cc_is_folder(bundled))
        cc_add(&platform->bundled, bundled);
}

/* A word "+FOLDER" adds the headers of that folder. */
static void take_board(cc_platform *platform, const char *name, const char *line)
{
    cc_list words = cc_split(line, " ");
    platform->board = name;
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        if (*word == '+')
            add_part(platform, word + 1);
        else
            cc_add(&platform->compile, word);
    }
}

static void take_line(cc_platform *platform, char *line, const char *board)
{
    const struct {
        const char *key;
        cc_list *list;
    } keys[] = {{"abi", &platform->compile}, {"compile", &platform->compile},
                {"c", &platform->c},         {"c++", &platform->cxx},
                {"link", &platform->link},   {"ignore", &platform->ignore},
                {"skip", &platform->skip},   {"settings", &platform->settings}};
    const char *key = strsep(&line, " ");
    if (!line)
        return;
    for (size_t i = 0; i < VP_COUNT(keys); i++)
        if (strcmp(key, keys[i].key) == 0)
            cc_add_words(keys[i].list, line);
    if (strcmp(key, "about") == 0)
        platform->about = line;
    if (strcmp(key, "board") == 0) {
        const char *name = strsep(&line, " ");
        cc_add_new(&platform->boards, name);
        if (line && vp_same_word(name, board ? board : platform->boards.items[0]))
            take_board(platform, name, line);
    }
}

static const char *find(const cc_list *names, const char *name, const char **choices)
{
    const char *found = NULL;
    *choices = "";
    for (size_t i = 0; i < names->count; i++) {
        found = name && vp_same_word(name, names->items[i]) ? names->items[i] : found;
        *choices = cc_text("%s%s%s", *choices, i ? ", " : "", names->items[i]);
    }
    return found;
}

/* Reads a folder's platform.txt into `lines`, after those of the folders that it uses. */
static bool read_part(cc_platform *platform, const char *home, const char *name, cc_list *lines,
                      vp_error *error)
{
    char *text;
    if (cc_has(&platform->parts, name))
        return true;
    add_part(platform, name);
    if (!cc_read(cc_text("%s/%s/platform.txt", home, name), &text, error))
        return false;
    cc_list own = cc_split(text, "\n"), used = {0};
    for (size_t i = 0; i < own.count; i++)
        if (vp_starts_with(own.items[i], "uses "))
            cc_add_words(&used, own.items[i] + strlen("uses "));
    for (size_t i = 0; i < used.count; i++)
        if (!read_part(platform, home, used.items[i], lines, error))
            return false;
    /* Boards are not inherited. */
    for (size_t i = 0; i < own.count; i++)
        if (name == platform->name || !vp_starts_with(own.items[i], "board "))
            cc_add(lines, own.items[i]);
    return true;
}

bool cc_platform_load(cc_platform *platform, const char *lib, const char *name, const char *board,
                      vp_error *error)
{
    cc_list names = cc_platform_names(lib);
    const char *choices, *known = find(&names, name, &choices);
    if (!names.count)
        return VP_FAIL(error, "the stand-ins are not in lib/vpanel; install vpanel again");
    if (!name)
        return VP_FAIL(error, "name the SDK of the sources with --platform: %s", choices);
    if (!known)
        return VP_FAIL(error, "%s is not a platform; --platform takes: %s", vp_quote(name).text,
                       choices);

    const char *home = shipped(lib, "standins"), *generated = shipped(lib, "standin-headers");
    *platform = (cc_platform){
        .name = known, .about = "", .board = "", .home = home, .library = library_of(lib, known)};
    char *shared;
    if (!cc_read(cc_text("%s/flags.txt", home), &shared, error))
        return false;
    cc_list lines = cc_split(shared, "\n");
    if (!read_part(platform, home, known, &lines, error))
        return false;
    if (generated)
        cc_add(&platform->includes, cc_text("%s/%s", generated, known));
    if (generated && platform->bundled.count)
        cc_add(&platform->bundled, cc_text("%s/%s/libraries", generated, known));
    for (size_t i = 0; i < lines.count; i++)
        take_line(platform, lines.items[i], board);
    if (board && !platform->boards.count)
        return VP_FAIL(error, "%s has no boards to choose from; leave out --board", known);
    return !board || find(&platform->boards, board, &choices) ||
           VP_FAIL(error, "%s is not a board; --board takes: %s", vp_quote(board).text, choices);
}
