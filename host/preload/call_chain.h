/* The code that makes a call on a device, in the form that docs/socket.md gives. */
#ifndef CALL_CHAIN_H
#define CALL_CHAIN_H

#include "preload.h"

typedef struct {
    uint64_t hash;
    uint32_t site; /* 0 if the chain is new; `text` then has its frames, each after a tab */
    uint32_t size;
    char text[CHAIN_LIMIT];
} call_chain;

/* Loads what is needed, which must not happen in a signal handler. */
void call_chain_prepare(void);

void call_chain_capture(call_chain *chain);

/* Keeps the number that vpanel-devices has given to a new chain. */
void call_chain_remember(const call_chain *chain, uint32_t site);

#endif
