/* Listings of /dev and of the virtual folders, which tools go through to find the devices. */
#include "paths.h"

#include <dirent.h>
#include <fcntl.h>
#include <glob.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { LISTING_LIMIT = 32 };

typedef struct {
    DIR *_Atomic folder; /* NULL while the slot is free */
    const char *const *names, *const *next;
    struct dirent entry;
    struct dirent64 entry64;
} listing;

static listing listings[LISTING_LIMIT];

static listing *listing_of(DIR *folder)
{
    for (int i = 0; folder && i < LISTING_LIMIT; i++)
        if (listings[i].folder == folder)
            return &listings[i];
    return NULL;
}

static DIR *remember(DIR *folder)
{
    const char *const *names = folder ? names_added_to(dirfd(folder), "") : NULL;
    for (listing *slot = listings; folder && names && slot < listings + LISTING_LIMIT; slot++)
        if (atomic_compare_exchange_strong(&slot->folder, &(DIR *){NULL}, folder)) {
            slot->names = slot->next = names;
            break;
        }
    return folder;
}

EXPORT DIR *opendir(const char *path)
{
    node found;
    return remember(
        REAL(opendir)(find_own_node(AT_FDCWD, path, true, &found) ? found.substitute : path));
}

EXPORT DIR *fdopendir(int descriptor)
{
    return remember(REAL(fdopendir)(descriptor));
}

EXPORT void rewinddir(DIR *folder)
{
    listing *list = listing_of(folder);
    if (list)
        list->next = list->names;
    REAL(rewinddir)(folder);
}

EXPORT int closedir(DIR *folder)
{
    listing *list = listing_of(folder);
    if (list)
        list->folder = NULL;
    return REAL(closedir)(folder);
}

static bool is_among(const char *const *names, const char *name)
{
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types */
#define READS(name, type, slot)                                                                    \
    EXPORT type *name(DIR *folder)                                                                 \
    {                                                                                              \
        listing *list = listing_of(folder);                                                        \
        if (list && *list->next) {                                                                 \
            list->slot = (type){.d_ino = 1, .d_reclen = sizeof(type), .d_type = DT_UNKNOWN};       \
            snprintf(list->slot.d_name, sizeof list->slot.d_name, "%s", *list->next++);            \
            return &list->slot;                                                                    \
        }                                                                                          \
        type *entry = REAL(name)(folder);                                                          \
        while (list && entry && is_among(list->names, entry->d_name))                              \
            entry = REAL(name)(folder);                                                            \
        return entry;                                                                              \
    }

/* The C library's own scandir and glob would bypass the functions above. */
#define SCANS(name, type, read_entry)                                                              \
    EXPORT int name(const char *path, type ***out, int (*wanted)(const type *),                    \
                    int (*order)(const type **, const type **))                                    \
    {                                                                                              \
        if (!is_listed(path))                                                                      \
            return REAL(name)(path, out, wanted, order);                                           \
        DIR *folder = opendir(path);                                                               \
        if (!folder)                                                                               \
            return -1;                                                                             \
        void **entries = NULL;                                                                     \
        int count = 0;                                                                             \
        for (type * entry; count >= 0 && (entry = read_entry(folder));)                            \
            if (!wanted || wanted(entry))                                                          \
                count = keep(&entries, count, entry, entry->d_reclen);                             \
        closedir(folder);                                                                          \
        if (order && count > 0)                                                                    \
            qsort(entries, (size_t)count, sizeof *entries,                                         \
                  (int (*)(const void *, const void *))order);                                     \
        *out = (type **)entries;                                                                   \
        return count;                                                                              \
    }

#define GLOBS(name, type, read_entry, ask, ask_link)                                               \
    EXPORT int name(const char *pattern, int flags, int (*failed)(const char *, int), type *out)   \
    {                                                                                              \
        if (pattern && out && !(flags & GLOB_ALTDIRFUNC) && may_match_nodes(pattern)) {            \
            flags |= GLOB_ALTDIRFUNC;                                                              \
            out->gl_opendir = (void *(*)(const char *))opendir;                                    \
            out->gl_readdir = (__typeof__(out->gl_readdir))read_entry;                             \
            out->gl_closedir = (void (*)(void *))(void (*)(void))closedir;                         \
            out->gl_stat = ask;                                                                    \
            out->gl_lstat = ask_link;                                                              \
        }                                                                                          \
        return REAL(name)(pattern, flags, failed, out);                                            \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

static bool is_listed(const char *path)
{
    node found;
    return find_own_node(AT_FDCWD, path, true, &found) || names_added_to(AT_FDCWD, path);
}

static bool may_match_nodes(const char *pattern)
{
    return strncmp(pattern, "/dev/", 5) == 0 || strncmp(pattern, "/sys/", 5) == 0 ||
           strncmp(pattern, "/proc/", 6) == 0;
}

/* Returns the new count; or -1, with everything freed. */
static int keep(void ***entries, int count, const void *entry, size_t size)
{
    void **longer = realloc(*entries, ((size_t)count + 1) * sizeof *longer);
    *entries = longer ? longer : *entries;
    if (longer && (longer[count] = malloc(size))) {
        memcpy(longer[count], entry, size);
        return count + 1;
    }
    while (count--)
        free((*entries)[count]);
    free(*entries);
    *entries = NULL;
    return -1;
}

/* clang-format off */
READS(readdir, struct dirent, entry)
READS(readdir64, struct dirent64, entry64)
SCANS(scandir, struct dirent, readdir)
SCANS(scandir64, struct dirent64, readdir64)
GLOBS(glob, glob_t, readdir, stat, lstat)
GLOBS(glob64, glob64_t, readdir64, stat64, lstat64)
/* clang-format on */
