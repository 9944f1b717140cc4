#include "chains.h"

#include <string.h>

enum { SITE_LIMIT = 1 << 15, BUCKETS = 1 << 12 };

static struct {
    call_chain chain;
    site_id next; /* in the same bucket */
} sites[SITE_LIMIT];
static site_id buckets[BUCKETS], site_count;

site_id chains_number(const call_chain *chain)
{
    uint32_t hash = 0;
    for (int i = 0; i < chain->depth; i++)
        hash = (hash + chain->frames[i]) * 0x9E3779B1U;
    site_id *bucket = &buckets[hash >> 20];
    for (site_id site = *bucket; site; site = sites[site].next)
        if (sites[site].chain.depth == chain->depth &&
            !memcmp(sites[site].chain.frames, chain->frames, chain->depth * sizeof(uint32_t)))
            return site;
    if (!chain->depth || site_count == SITE_LIMIT - 1)
        return 0;
    sites[++site_count].chain = *chain;
    sites[site_count].next = *bucket;
    return *bucket = site_count;
}

const call_chain *chains_of(site_id site)
{
    return &sites[site].chain;
}
