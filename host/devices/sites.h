/* Numbers the call chains of all the processes of a run, and tells vpanel of them. */
#ifndef SITES_H
#define SITES_H

#include <stddef.h>
#include <stdint.h>

/* Returns the chain's number, or 0 if there are too many. */
uint32_t sites_add(const char *chain, size_t size);

/* The traffic from now on comes from this chain. */
void sites_use(uint32_t site);

#endif
