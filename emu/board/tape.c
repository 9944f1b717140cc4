#include "board/tape.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void vp_tape_add(vp_tape *tape, const vp_event *event)
{
    tape->items = vp_grow(tape->items, &tape->capacity, tape->count + 1, sizeof(vp_taped));
    vp_taped *item = &tape->items[tape->count++];
    *item = (vp_taped){*event, event->bytes ? tape->byte_count : SIZE_MAX};
    item->event.bytes = NULL;
    item->event.text = NULL;
    if (!event->bytes)
        return;
    tape->bytes = vp_grow(tape->bytes, &tape->byte_capacity, tape->byte_count + event->count, 1);
    memcpy(tape->bytes + tape->byte_count, event->bytes, event->count);
    tape->byte_count += event->count;
}

vp_event vp_tape_at(const vp_tape *tape, size_t index)
{
    vp_event event = tape->items[index].event;
    if (tape->items[index].offset != SIZE_MAX)
        event.bytes = tape->bytes + tape->items[index].offset;
    return event;
}

void vp_tape_free(vp_tape *tape)
{
    free(tape->items);
    free(tape->bytes);
    *tape = (vp_tape){0};
}
