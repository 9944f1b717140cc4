#include "source/locator.h"

#include "base/memory.h"
#include "source/value_search.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct vp_located {
    struct vp_located *next;
    uint64_t key;
    uint32_t site;
    vp_source_place place;
} located;

static bool is_same_call(const vp_call_chain *a, const vp_call_chain *b, int at)
{
    return a->calls[at].line ? a->calls[at].line == b->calls[at].line &&
                                   !strcmp(a->calls[at].file, b->calls[at].file)
                             : a->addresses[at] == b->addresses[at];
}

static int shared_calls(const vp_call_chain *a, const vp_call_chain *b)
{
    int count = 0;
    while (count < a->count && count < b->count && is_same_call(a, b, count))
        count++;
    return count;
}

/* The calls that a byte shares with the bytes next to it are wrappers. This gives the first call
 * that is no wrapper. */
static int first_caller(vp_locator *locator, uint32_t site, const vp_sent_bytes *sent,
                        const vp_call_chain *chain)
{
    vp_call_chain *other = vp_reserve(sizeof *other);
    int caller = 0;
    for (int step = -1; step <= 1; step += 2) {
        int at = sent->before - (step < 0);
        while (at >= 0 && at < sent->count && sent->sites[at] == site)
            at += step;
        uint32_t neighbour = at >= 0 && at < sent->count ? sent->sites[at] : site + (uint32_t)step;
        vp_resolve_chain(&locator->elf_files, vp_site_chain(&locator->sites, neighbour), other);
        int shared = shared_calls(chain, other);
        caller = shared < chain->count ? VP_MAX(caller, shared) : caller;
    }
    free(other);
    return caller;
}

static void add_unit(void *files, const char *path)
{
    vp_source_files_add(files, path);
}

static bool find_value(vp_locator *locator, const vp_sent_bytes *sent, int caller,
                       vp_source_place *place)
{
    if (!locator->source_files)
        locator->source_files = vp_source_files_new();
    for (int i = 0; i < place->chain.count; i++)
        vp_source_files_add(locator->source_files, place->chain.calls[i].file);
    if (vp_find_sent_value(locator->source_files, sent, &place->chain, caller, &place->line))
        return true;
    if (locator->has_read_all_units)
        return false;
    locator->has_read_all_units = true; /* a table may be in a file that makes no call */
    vp_each_source_file(&locator->elf_files, add_unit, locator->source_files);
    return vp_find_sent_value(locator->source_files, sent, &place->chain, caller, &place->line);
}

/* As a compiler prints it: relative to the current folder, if the file is inside that. */
static void shorten(vp_source_line *line)
{
    char here[PATH_MAX], real[PATH_MAX];
    if (*line->file && realpath(line->file, real) && getcwd(here, sizeof here)) {
        size_t length = strlen(here);
        bool is_inside = strncmp(real, here, length) == 0 && real[length] == '/';
        snprintf(line->file, sizeof line->file, "%s", real + (is_inside ? length + 1 : 0));
    }
    vp_make_printable(line->file);
}

const vp_source_place *vp_locate_byte(vp_locator *locator, uint64_t key, vp_traffic_place place)
{
    if (!place.site)
        return NULL;
    for (const located *known = locator->known; known; known = known->next)
        if (known->key == key && known->site == place.site)
            return &known->place;
    located *added = vp_alloc(sizeof *added);
    *added = (located){locator->known, key, place.site};
    locator->known = added;

    vp_call_chain *chain = &added->place.chain;
    vp_resolve_chain(&locator->elf_files, vp_site_chain(&locator->sites, place.site), chain);
    if (!chain->count)
        return &added->place;
    vp_sent_bytes sent = vp_sent_bytes_around(place);
    int caller = first_caller(locator, place.site, &sent, chain);
    if (!sent.has_byte || !chain->calls[0].line ||
        !find_value(locator, &sent, caller, &added->place))
        added->place.line = chain->calls[caller];
    shorten(&added->place.line);
    for (int i = 0; i < chain->count; i++)
        shorten(&chain->calls[i]);
    return &added->place;
}

void vp_locator_free(vp_locator *locator)
{
    for (located *known = locator->known, *next; known; known = next) {
        next = known->next;
        free(known);
    }
    vp_source_files_free(locator->source_files);
    vp_elf_files_free(&locator->elf_files);
    vp_sites_free(&locator->sites);
}
