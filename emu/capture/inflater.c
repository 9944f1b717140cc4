/* Idle samples deflate to one code said over and over, and are what ISA-L is slowest at. So where
 * the packed bytes repeat, they go in a slice at a time. Once a slice has left the inflater and its
 * window just as it found them, each equal slice must give the same output, which is then copied.
 */
#include "capture/inflater.h"

#include "base/memory.h"

#include <isa-l/igzip_lib.h>
#include <stdlib.h>
#include <string.h>

enum {
    PACKED_CHUNK = 1 << 14,
    SLICE = 126, /* holds a whole number of codes of 2, 3, 4, 6 or 7 bits */
    LOOK_AHEAD = 3 * SLICE,
    WINDOW = 1 << 15,
    SLICE_OUTPUT = (SLICE + 16) * 4 * 258 /* two bits give at most 258 bytes */
};

/* Between slices, all that decides what the next bits inflate to. */
typedef struct {
    uint64_t bits, bit_count, block_state, is_last_block;
    struct inflate_huff_code_large lengths;
    struct inflate_huff_code_small distances;
    uint8_t window[WINDOW];
} outlook;

typedef struct {
    uint8_t packed[SLICE], output[SLICE_OUTPUT];
    size_t size, delivered;
    outlook outlooks[2];
    uint64_t streak; /* slices in a row that each filled the window */
    bool repeats;
} slice;

struct vp_inflater {
    vp_packed_source *source;
    void *context;
    slice *last; /* NULL until the stream first repeats */
    uint64_t copied;
    bool is_hungry; /* ISA-L has given out all that its input holds */
    size_t at, size;
    uint8_t packed[PACKED_CHUNK];
    struct inflate_state state;
};

vp_inflater *vp_inflater_new(vp_packed_source *source, void *context)
{
    vp_inflater *self = vp_reserve(sizeof *self);
    memset(self, 0, offsetof(vp_inflater, packed));
    self->source = source;
    self->context = context;
    self->is_hungry = true;
    isal_inflate_init(&self->state);
    return self;
}

void vp_inflater_free(vp_inflater *self)
{
    if (self)
        free(self->last);
    free(self);
}

uint64_t vp_inflater_copied(const vp_inflater *self)
{
    return self->copied;
}

static void fetch(vp_inflater *self)
{
    if (self->size - self->at >= LOOK_AHEAD)
        return;
    self->size -= self->at;
    memmove(self->packed, self->packed + self->at, self->size);
    self->at = 0;
    self->size += self->source(self->context, self->packed + self->size, PACKED_CHUNK - self->size);
}

static void feed(vp_inflater *self, size_t count)
{
    self->state.next_in = self->packed + self->at;
    self->state.avail_in = (uint32_t)count;
    self->at += count;
}

static bool run(vp_inflater *self, uint8_t *bytes, size_t size, size_t *count)
{
    struct inflate_state *state = &self->state;
    state->next_out = bytes;
    state->avail_out = (uint32_t)VP_MIN(size, INT32_MAX);
    uint32_t room = state->avail_out, input = state->avail_in;
    bool sound = isal_inflate(state) == ISAL_DECOMP_OK;
    *count = room - state->avail_out;
    self->is_hungry = state->avail_out && !state->avail_in;
    return sound &&
           (*count || !input || state->avail_in < input || state->block_state == ISAL_BLOCK_FINISH);
}

static void take_outlook(const struct inflate_state *state, const uint8_t *end, outlook *result)
{
    result->bit_count = (uint64_t)state->read_in_length;
    result->bits = state->read_in;
    result->block_state = state->block_state;
    result->is_last_block = state->bfinal;
    result->lengths = state->lit_huff_code;
    result->distances = state->dist_huff_code;
    memcpy(result->window, end - WINDOW, WINDOW);
}

static bool inflate_slice(vp_inflater *self)
{
    slice *last = self->last = self->last ? self->last : vp_alloc(sizeof *last);
    memcpy(last->packed, self->packed + self->at, SLICE);
    feed(self, SLICE);
    last->delivered = 0;
    bool sound = run(self, last->output, SLICE_OUTPUT, &last->size);
    bool is_clear = self->is_hungry && self->state.block_state == ISAL_BLOCK_CODED;
    last->streak = is_clear && last->size >= WINDOW ? last->streak + 1 : 0;
    if (last->streak)
        take_outlook(&self->state, last->output + last->size, &last->outlooks[last->streak % 2]);
    last->repeats =
        last->streak > 1 && memcmp(last->outlooks, last->outlooks + 1, sizeof(outlook)) == 0;
    return sound;
}

/* The count of packed bytes before the next stretch that repeats, as far as they are at hand. */
static size_t plain_count(const vp_inflater *self)
{
    size_t at = self->at;
    if (self->size - at < LOOK_AHEAD)
        return self->size - at;
    while (self->size - at >= LOOK_AHEAD &&
           memcmp(self->packed + at, self->packed + at + SLICE, LOOK_AHEAD - SLICE) != 0)
        at += SLICE;
    return at - self->at;
}

/* Finds the next work, for an inflater that is hungry and has packed bytes at hand. */
static bool take_input(vp_inflater *self)
{
    slice *last = self->last;
    if (last && last->repeats && self->size - self->at >= SLICE &&
        memcmp(self->packed + self->at, last->packed, SLICE) == 0) {
        self->at += SLICE;
        self->copied += last->size;
        last->delivered = 0;
        return true;
    }
    size_t count = plain_count(self);
    if (!count)
        return inflate_slice(self);
    if (last)
        last->streak = last->repeats = false;
    feed(self, count);
    self->is_hungry = false;
    return true;
}

bool vp_inflate(vp_inflater *self, uint8_t *bytes, size_t size, size_t *count)
{
    bool sound = true;
    for (*count = 0; sound && *count < size;) {
        slice *last = self->last;
        size_t done = 0;
        if (last && last->delivered < last->size) {
            done = VP_MIN(last->size - last->delivered, size - *count);
            memcpy(bytes + *count, last->output + last->delivered, done);
            last->delivered += done;
        } else if (self->state.block_state == ISAL_BLOCK_FINISH) {
            break;
        } else if (!self->is_hungry) {
            sound = run(self, bytes + *count, size - *count, &done);
        } else {
            fetch(self);
            if (self->at == self->size)
                break;
            sound = take_input(self);
        }
        *count += done;
    }
    return sound;
}
