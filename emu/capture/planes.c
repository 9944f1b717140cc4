#include "capture/planes.h"

static uint64_t gather_portable(const uint8_t *samples, size_t count, int unit, int bit)
{
    uint64_t word = 0;
    for (size_t i = 0; i < count; i++)
        word |= (uint64_t)(samples[i * (size_t)unit + (size_t)bit / 8] >> bit % 8 & 1) << i;
    return word;
}

#if defined(__x86_64__)
#include <immintrin.h>

/* Each shifts the wanted bit into the sign, narrows with saturation (which keeps the sign), and
 * collects the signs. */

static inline __m128i load16(const uint8_t *at, size_t index)
{
    return _mm_loadu_si128((const __m128i *)at + index);
}

static inline uint64_t signs_sse2(const uint8_t *at, int unit, __m128i shift)
{
    __m128i bytes;
    if (unit == 1)
        bytes = _mm_sll_epi16(load16(at, 0), shift);
    else if (unit == 2)
        bytes = _mm_packs_epi16(_mm_sll_epi16(load16(at, 0), shift),
                                _mm_sll_epi16(load16(at, 1), shift));
    else
        bytes = _mm_packs_epi16(_mm_packs_epi32(_mm_sll_epi32(load16(at, 0), shift),
                                                _mm_sll_epi32(load16(at, 1), shift)),
                                _mm_packs_epi32(_mm_sll_epi32(load16(at, 2), shift),
                                                _mm_sll_epi32(load16(at, 3), shift)));
    return (uint16_t)_mm_movemask_epi8(bytes);
}

static void gather_sse2(const uint8_t *samples, size_t words, int unit, int bit, uint64_t *plane)
{
    __m128i shift = _mm_cvtsi32_si128(8 * unit - 1 - bit);
    for (size_t i = 0; i < words; i++) {
        plane[i] = 0;
        for (int part = 0; part < 64; part += 16, samples += 16 * (size_t)unit)
            plane[i] |= signs_sse2(samples, unit, shift) << part;
    }
}

#define AVX2 __attribute__((target("avx2")))

AVX2 static inline __m256i load32(const uint8_t *at, size_t index)
{
    return _mm256_loadu_si256((const __m256i *)at + index);
}

AVX2 static inline uint64_t signs_avx2(const uint8_t *at, int unit, __m128i shift)
{
    /* AVX2 narrows within each half of a register, so the result has to be put back in order. */
    __m256i bytes;
    if (unit == 1) {
        bytes = _mm256_sll_epi16(load32(at, 0), shift);
    } else if (unit == 2) {
        bytes = _mm256_packs_epi16(_mm256_sll_epi16(load32(at, 0), shift),
                                   _mm256_sll_epi16(load32(at, 1), shift));
        bytes = _mm256_permute4x64_epi64(bytes, 0xD8);
    } else {
        bytes = _mm256_packs_epi16(_mm256_packs_epi32(_mm256_sll_epi32(load32(at, 0), shift),
                                                      _mm256_sll_epi32(load32(at, 1), shift)),
                                   _mm256_packs_epi32(_mm256_sll_epi32(load32(at, 2), shift),
                                                      _mm256_sll_epi32(load32(at, 3), shift)));
        bytes = _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
    }
    return (uint32_t)_mm256_movemask_epi8(bytes);
}

AVX2 static void gather_avx2(const uint8_t *samples, size_t words, int unit, int bit,
                             uint64_t *plane)
{
    __m128i shift = _mm_cvtsi32_si128(8 * unit - 1 - bit);
    size_t half = 32 * (size_t)unit;
    for (size_t i = 0; i < words; i++, samples += 2 * half)
        plane[i] = signs_avx2(samples, unit, shift) | signs_avx2(samples + half, unit, shift) << 32;
}

vp_vectors vp_best_vectors(void)
{
    return __builtin_cpu_supports("avx2") ? VP_AVX2 : VP_SSE2;
}

/* Returns how many words it has done. */
static size_t gather_vectors(vp_vectors vectors, const uint8_t *samples, size_t words, int unit,
                             int bit, uint64_t *plane)
{
    if (vectors == VP_PORTABLE || (unit != 1 && unit != 2 && unit != 4))
        return 0;
    (vectors == VP_AVX2 ? gather_avx2 : gather_sse2)(samples, words, unit, bit, plane);
    return words;
}

#else

vp_vectors vp_best_vectors(void)
{
    return VP_PORTABLE;
}

static size_t gather_vectors(vp_vectors vectors, const uint8_t *samples, size_t words, int unit,
                             int bit, uint64_t *plane)
{
    return 0;
}

#endif

void vp_gather_plane(vp_vectors vectors, const uint8_t *samples, size_t count, int unit, int bit,
                     uint64_t *plane)
{
    for (size_t i = gather_vectors(vectors, samples, count / 64, unit, bit, plane); 64 * i < count;
         i++) {
        size_t left = count - 64 * i;
        plane[i] =
            gather_portable(samples + 64 * i * (size_t)unit, left < 64 ? left : 64, unit, bit);
    }
}
