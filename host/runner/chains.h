/* Gives each distinct call chain a number: a site, as docs/socket.md calls it. */
#ifndef RUNNER_CHAINS_H
#define RUNNER_CHAINS_H

#include <stdint.h>

enum { CHAIN_DEPTH = 16 };

typedef struct {
    int depth;
    uint32_t frames[CHAIN_DEPTH]; /* addresses inside call instructions, innermost first */
} call_chain;

typedef uint16_t site_id; /* 0 is unknown */

site_id chains_number(const call_chain *chain);
const call_chain *chains_of(site_id site);

#endif
