/* The program that is making a call, and its memory. */
#ifndef CALLER_H
#define CALLER_H

#include "calls.h"

#include <stdbool.h>

typedef struct {
    int steps; /* -1 for a bare write, which nobody waits for */
    uint64_t address;
    const uint8_t *prefix; /* what is at `address` */
    size_t prefix_size;
    uint32_t site;
} caller;

/* False means EFAULT. A store that faults is noticed by the caller itself. */
bool caller_fetch(caller *from, void *bytes, uint64_t address, size_t size);
void caller_store(caller *to, uint64_t address, const void *bytes, size_t size);

/* Gives the descriptor away, and writes its new number to `address`. */
void caller_install(caller *to, uint64_t address, int descriptor);

void caller_step(caller *to, step_kind kind, uint64_t address, int64_t size);

#define FETCH(from, value) caller_fetch(from, &(value), (from)->address, sizeof(value))
#define STORE(to, value) caller_store(to, (to)->address, &(value), sizeof(value))

#endif
