#include "source/sites.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MEMORY_LIMIT = 16 << 20, OVERHEAD = 32 };

uint32_t vp_sites_add(vp_sites *sites, const char *chain)
{
    if (sites->bytes > MEMORY_LIMIT)
        return 0;
    sites->bytes += strlen(chain) + OVERHEAD;
    sites->chains = vp_grow(sites->chains, &sites->capacity, sites->count + 1, sizeof(char *));
    sites->chains[sites->count++] = vp_copy_text(chain);
    return (uint32_t)sites->count;
}

const char *vp_site_chain(const vp_sites *sites, uint32_t site)
{
    return site && site <= sites->count ? sites->chains[site - 1] : "";
}

void vp_sites_free(vp_sites *sites)
{
    for (size_t i = 0; i < sites->count; i++)
        free(sites->chains[i]);
    free(sites->chains);
}
