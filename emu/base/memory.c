#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
