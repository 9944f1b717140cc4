/* A deflate stream, inflated in pieces by ISA-L, with a short cut through idle stretches. */
#ifndef VP_INFLATER_H
#define VP_INFLATER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct vp_inflater vp_inflater;

/* Gives the next bytes of the stream, and returns how many: 0 at its end. */
typedef size_t vp_packed_source(void *context, void *bytes, size_t size);

vp_inflater *vp_inflater_new(vp_packed_source *source, void *context);
void vp_inflater_free(vp_inflater *self);

/* `*count` is less than `size` only at the end. False if the stream is damaged. */
bool vp_inflate(vp_inflater *self, uint8_t *bytes, size_t size, size_t *count);

/* How many bytes have come by the short cut. */
uint64_t vp_inflater_copied(const vp_inflater *self);

#endif
