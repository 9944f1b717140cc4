#include "capture/planes.h"

#include "base/memory.h"

#include <string.h>

static uint64_t gather_portable(const uint8_t *bytes, size_t count, int bit)
{
    uint64_t word = 0;
    size_t at = 0;
    /* The product has the lowest bit of each of eight bytes side by side in its top byte. */
    for (uint64_t eight; at + sizeof eight <= count; at += sizeof eight) {
        memcpy(&eight, bytes + at, sizeof eight);
        word |= (eight >> bit & 0x0101010101010101u) * 0x0102040810204080u >> 56 << at;
    }
    for (; at < count; at++)
        word |= (uint64_t)(bytes[at] >> bit & 1) << at;
    return word;
}

#ifdef __SSE2__
#include <emmintrin.h>

static inline __m128i load_masked(const uint8_t *at, size_t index, __m128i shift, __m128i mask)
{
    return _mm_and_si128(_mm_srl_epi32(_mm_loadu_si128((const __m128i *)at + index), shift), mask);
}

/* Masks the wanted byte of each sample, and packs 16 of them. `unit` is 2 or 4. */
static void narrow_sse2(const uint8_t *samples, size_t count, int unit, int byte, uint8_t *out)
{
    __m128i shift = _mm_cvtsi32_si128(8 * byte), mask = _mm_set1_epi32(unit == 2 ? 0xFF00FF : 0xFF);
    for (size_t at = 0; at < count; at += 16, samples += 16 * (size_t)unit) {
        __m128i low = load_masked(samples, 0, shift, mask);
        __m128i high = load_masked(samples, 1, shift, mask);
        if (unit == 4) {
            low = _mm_packs_epi32(low, high);
            high = _mm_packs_epi32(load_masked(samples, 2, shift, mask),
                                   load_masked(samples, 3, shift, mask));
        }
        _mm_storeu_si128((__m128i *)(out + at), _mm_packus_epi16(low, high));
    }
}

/* Shifts the wanted bit of 64 bytes into their sign bits, and collects those. */
static inline uint64_t gather_sse2(const uint8_t *bytes, int bit)
{
    __m128i shift = _mm_cvtsi32_si128(7 - bit);
    uint64_t word = 0;
    for (int at = 0; at < 64; at += 16) {
        __m128i signs = _mm_sll_epi16(_mm_loadu_si128((const __m128i *)(bytes + at)), shift);
        word |= (uint64_t)_mm_movemask_epi8(signs) << at;
    }
    return word;
}
#endif

const uint8_t *vp_narrow_samples(const uint8_t *samples, size_t count, int unit, int byte,
                                 uint8_t *buffer)
{
    if (unit == 1)
        return samples;
    size_t at = 0;
#ifdef __SSE2__
    if (unit == 2 || unit == 4)
        narrow_sse2(samples, at = count - count % 16, unit, byte, buffer);
#endif
    for (; at < count; at++)
        buffer[at] = samples[at * (size_t)unit + (size_t)byte];
    return buffer;
}

void vp_gather_plane(const uint8_t *bytes, size_t count, int bit, uint64_t *plane)
{
    size_t at = 0;
#ifdef __SSE2__
    for (; at + 64 <= count; at += 64)
        *plane++ = gather_sse2(bytes + at, bit);
#endif
    for (; at < count; at += 64)
        *plane++ = gather_portable(bytes + at, VP_MIN(count - at, 64), bit);
}
