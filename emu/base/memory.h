/* Allocation. Every size is bounded by a stated limit, so running out ends the process. */
#ifndef VP_MEMORY_H
#define VP_MEMORY_H

#include <stddef.h>

#define VP_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define VP_MIN(a, b) ((a) < (b) ? (a) : (b))
#define VP_MAX(a, b) ((a) > (b) ? (a) : (b))

/* Zeroed memory, never NULL. */
void *vp_alloc(size_t size);

/* The same, but not zeroed, so that the unused pages of a large buffer cost nothing. */
void *vp_reserve(size_t size);
char *vp_copy_text(const char *text);

/* Returns `items` with room for at least `needed` of them. */
void *vp_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#endif
