#include "sites.h"

#include "calls.h"
#include "panel.h"

enum { SITE_LIMIT = 1 << 16, MOST_PROBES = 64 };

uint32_t sites_add(const char *chain, size_t size)
{
    static uint64_t hashes[SITE_LIMIT]; /* a chain's number is its place here */
    char line[CHAIN_LIMIT + 16];
    uint64_t hash = hash_bytes(chain, size);
    for (uint64_t probe = 0; probe < MOST_PROBES; probe++) {
        uint32_t site = 1 + (uint32_t)((hash + probe) % (SITE_LIMIT - 1));
        if (!hashes[site]) {
            hashes[site] = hash;
            int length = snprintf(line, sizeof line, "site %u%.*s\n", site, (int)size, chain);
            panel_send_text(line, (size_t)length);
        }
        if (hashes[site] == hash)
            return site;
    }
    return 0;
}

void sites_use(uint32_t site)
{
    static uint32_t current;
    int acknowledged = panel.acknowledged; /* this line leaves the cached ACK valid */
    if (site != current)
        vpanel_send(&panel, "from %u", site);
    panel.acknowledged = acknowledged;
    current = site;
}
