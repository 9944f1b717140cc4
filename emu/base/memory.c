#include "base/memory.h"

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static void *checked(void *memory)
{
    if (!memory) {
        fputs("vpanel: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *vp_alloc(size_t size)
{
    return checked(calloc(1, size ? size : 1));
}

void *vp_reserve(size_t size)
{
    return checked(malloc(size ? size : 1));
}

char *vp_copy_text(const char *text)
{
    return checked(strdup(text));
}

void *vp_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (items && needed <= *capacity)
        return items;
    *capacity = VP_MAX(VP_MAX(needed, *capacity * 2), 16);
    return checked(realloc(items, *capacity * item_size));
}

void vp_prepare_heap(void)
{
#if defined(M_TRIM_THRESHOLD) && defined(MADV_HUGEPAGE)
    enum { HUGE_PAGE = 2 << 20, MARGIN = 64 };
    static char *volatile padding; /* up to the page */
    mallopt(M_TOP_PAD, 0);
    mallopt(M_TRIM_THRESHOLD, 8 * HUGE_PAGE);
    mallopt(M_MMAP_THRESHOLD, 4 * HUGE_PAGE);
    padding = malloc(2 * HUGE_PAGE + MARGIN);
    if (padding) {
        size_t gap = -(uintptr_t)padding % HUGE_PAGE;
        madvise(padding + gap, HUGE_PAGE, MADV_HUGEPAGE);
        padding = realloc(padding, gap + MARGIN);
    }
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE / 2);
#endif
}
