/* Interleaved samples to one bit plane a channel. */
#ifndef VP_PLANES_H
#define VP_PLANES_H

#include <stddef.h>
#include <stdint.h>

/* Picks byte `byte` from each of `count` samples of `unit` bytes. Returns `buffer`, or `samples` if
 * `unit` is 1. */
const uint8_t *vp_narrow_samples(const uint8_t *samples, size_t count, int unit, int byte,
                                 uint8_t *buffer);

/* Packs bit `bit` of each of `count` bytes into words of 64 bits. */
void vp_gather_plane(const uint8_t *bytes, size_t count, int bit, uint64_t *plane);

#endif
