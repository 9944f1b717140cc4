/* The call chains that live clients have reported, as text. docs/socket.md has their form. */
#ifndef VP_SITES_H
#define VP_SITES_H

#include <stddef.h>
#include <stdint.h>

/* Empty when zeroed. Sites are numbered from 1, and 0 means that the chain is not known. */
typedef struct {
    char **chains;
    size_t count, capacity, bytes;
} vp_sites;

/* Returns the new site, or 0 once the chains have taken 16 MiB. */
uint32_t vp_sites_add(vp_sites *sites, const char *chain);

/* Frames from the innermost, separated by tabs. Empty for an unknown site. */
const char *vp_site_chain(const vp_sites *sites, uint32_t site);

void vp_sites_free(vp_sites *sites);

#endif
