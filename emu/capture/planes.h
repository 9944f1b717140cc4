/* Interleaved samples to one bit plane a channel. */
#ifndef VP_PLANES_H
#define VP_PLANES_H

#include <stddef.h>
#include <stdint.h>

typedef enum { VP_PORTABLE, VP_SSE2, VP_AVX2, VP_AVX512 } vp_vectors;

/* The widest that this processor has. */
vp_vectors vp_best_vectors(void);

/* Byte `byte` of each of `count` samples of `unit` bytes: in `room`, unless they are bytes already.
 */
const uint8_t *vp_narrow_samples(vp_vectors vectors, const uint8_t *samples, size_t count, int unit,
                                 int byte, uint8_t *room);

/* Bit `bit` of each of `count` bytes, 64 to a word. */
void vp_gather_plane(vp_vectors vectors, const uint8_t *bytes, size_t count, int bit,
                     uint64_t *plane);

#endif
