/* Strings, lists and paths for `vpanel cc`. */
#include "cc.h"

#include "base/input.h"
#include "base/memory.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void **blocks;
static size_t block_count, block_capacity;

static void *keep(void *block)
{
    blocks = vp_grow(blocks, &block_capacity, block_count + 1, sizeof *blocks);
    return blocks[block_count++] = block;
}

void cc_free_all(void)
{
    while (block_count)
        free(blocks[--block_count]);
}

char *cc_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = keep(vp_alloc(size));
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void cc_add(cc_list *list, const char *word)
{
    if (list->count + 1 >= list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        char **items = keep(vp_alloc(list->capacity * sizeof *items));
        for (size_t i = 0; i < list->count; i++)
            items[i] = list->items[i];
        list->items = items;
    }
    list->items[list->count++] = (char *)word;
}

void cc_add_all(cc_list *list, const cc_list *more)
{
    for (size_t i = 0; i < more->count; i++)
        cc_add(list, more->items[i]);
}

void cc_add_words(cc_list *list, const char *text)
{
    char *rest = cc_text("%s", text);
    for (const char *word; (word = strtok_r(rest, " \t\r", &rest));)
        cc_add(list, word);
}

bool cc_has(const cc_list *list, const char *word)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], word) == 0)
            return true;
    return false;
}

void cc_add_new(cc_list *list, const char *word)
{
    if (!cc_has(list, word))
        cc_add(list, word);
}

bool cc_matches(const cc_list *patterns, const char *name)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (fnmatch(patterns->items[i], name, 0) == 0)
            return true;
    return false;
}

const char *cc_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *cc_folder_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? cc_text("%.*s", (int)(slash - path) + (slash == path), path) : cc_text(".");
}

char *cc_real_path(const char *path)
{
    char *real = realpath(path, NULL);
    return real ? keep(real) : cc_text("%s", path);
}

bool cc_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool cc_is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool cc_has_extension(const char *path, const char *choices)
{
    const char *dot = strrchr(cc_base_name(path), '.');
    return dot && vp_word_index(dot + 1, choices) >= 0;
}

cc_list cc_entries(const char *folder)
{
    cc_list paths = {0};
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            cc_add(&paths, cc_text("%s/%s", folder, entries[i]->d_name));
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
    return paths;
}

bool cc_read(const char *path, char **text, vp_error *error)
{
    vp_input input;
    if (!vp_input_open(&input, path, error))
        return false;
    vp_input_as_text(&input);
    size_t length = 0, capacity = 0;
    char *whole = vp_grow(NULL, &capacity, 1, 1), *line;
    bool read;
    while ((read = vp_input_line(&input, &line, error)) && line) {
        whole = vp_grow(whole, &capacity, length + strlen(line) + 2, 1);
        length = (size_t)(stpcpy(stpcpy(whole + length, line), "\n") - whole);
    }
    whole[length] = '\0';
    *text = keep(whole);
    vp_input_close(&input);
    return read;
}
