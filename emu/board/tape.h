/* Events kept for playing again. */
#ifndef VP_TAPE_H
#define VP_TAPE_H

#include "bus/event.h"

typedef struct {
    vp_event event; /* without its pointers */
    size_t offset;  /* of its bytes, or SIZE_MAX if it has none */
} vp_taped;

/* Empty when zeroed. */
typedef struct {
    vp_taped *items;
    size_t count, capacity;
    uint8_t *bytes;
    size_t byte_count, byte_capacity;
} vp_tape;

void vp_tape_add(vp_tape *tape, const vp_event *event);

/* Its bytes are valid until the next addition. */
vp_event vp_tape_at(const vp_tape *tape, size_t index);

static inline size_t vp_tape_memory(const vp_tape *tape)
{
    return tape->count * sizeof(vp_taped) + tape->byte_count;
}

/* Leaves it empty. */
void vp_tape_free(vp_tape *tape);

#endif
