#include "capture/planes.h"

#include "base/memory.h"

#include <string.h>

static void narrow_portable(const uint8_t *samples, size_t count, int unit, int byte, uint8_t *out)
{
    for (size_t i = 0; i < count; i++)
        out[i] = samples[i * (size_t)unit + (size_t)byte];
}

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

#if defined(__x86_64__)
#include <immintrin.h>

/* Narrowing masks the wanted byte of each sample and packs. Gathering shifts the wanted bit into
 * each byte's sign, and collects the signs. All take whole words of 64 samples. */

static inline __m128i part16(const uint8_t *at, size_t index, __m128i shift, __m128i mask)
{
    return _mm_and_si128(_mm_srl_epi32(_mm_loadu_si128((const __m128i *)at + index), shift), mask);
}

static void narrow_sse2(const uint8_t *samples, size_t count, int unit, int byte, uint8_t *out)
{
    __m128i shift = _mm_cvtsi32_si128(8 * byte), mask = _mm_set1_epi32(unit == 2 ? 0xFF00FF : 0xFF);
    for (size_t at = 0; at < count; at += 16, samples += 16 * (size_t)unit) {
        __m128i low = part16(samples, 0, shift, mask), high = part16(samples, 1, shift, mask);
        if (unit == 4) {
            low = _mm_packs_epi32(low, high);
            high =
                _mm_packs_epi32(part16(samples, 2, shift, mask), part16(samples, 3, shift, mask));
        }
        _mm_storeu_si128((__m128i *)(out + at), _mm_packus_epi16(low, high));
    }
}

static void gather_sse2(const uint8_t *bytes, size_t words, int bit, uint64_t *plane)
{
    __m128i shift = _mm_cvtsi32_si128(7 - bit);
    for (size_t i = 0; i < words; i++) {
        uint64_t word = 0;
        for (int part = 0; part < 64; part += 16, bytes += 16) {
            __m128i signs = _mm_sll_epi16(_mm_loadu_si128((const __m128i *)bytes), shift);
            word |= (uint64_t)_mm_movemask_epi8(signs) << part;
        }
        plane[i] = word;
    }
}

#define AVX2 __attribute__((target("avx2")))

AVX2 static inline __m256i load32(const uint8_t *at, size_t index)
{
    return _mm256_loadu_si256((const __m256i *)at + index);
}

AVX2 static inline __m256i part32(const uint8_t *at, size_t index, __m256i shift, __m256i mask)
{
    return _mm256_and_si256(_mm256_srlv_epi32(load32(at, index), shift), mask);
}

AVX2 static void narrow_avx2(const uint8_t *samples, size_t count, int unit, int byte, uint8_t *out)
{
    /* AVX2 packs within each half of a register, so the result has to be put back in order. */
    __m256i order = unit == 2 ? _mm256_setr_epi32(0, 1, 4, 5, 2, 3, 6, 7)
                              : _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    __m256i shift = _mm256_set1_epi32(8 * byte),
            mask = _mm256_set1_epi32(unit == 2 ? 0xFF00FF : 0xFF);
    for (size_t at = 0; at < count; at += 32, samples += 32 * (size_t)unit) {
        __m256i low = part32(samples, 0, shift, mask), high = part32(samples, 1, shift, mask);
        if (unit == 4) {
            low = _mm256_packs_epi32(low, high);
            high = _mm256_packs_epi32(part32(samples, 2, shift, mask),
                                      part32(samples, 3, shift, mask));
        }
        _mm256_storeu_si256((__m256i *)(out + at),
                            _mm256_permutevar8x32_epi32(_mm256_packus_epi16(low, high), order));
    }
}

AVX2 static void gather_avx2(const uint8_t *bytes, size_t words, int bit, uint64_t *plane)
{
    __m256i shift = _mm256_set1_epi32(7 - bit);
    for (size_t i = 0; i < words; i++, bytes += 64) {
        uint32_t low = (uint32_t)_mm256_movemask_epi8(_mm256_sllv_epi32(load32(bytes, 0), shift));
        uint32_t high = (uint32_t)_mm256_movemask_epi8(_mm256_sllv_epi32(load32(bytes, 1), shift));
        plane[i] = low | (uint64_t)high << 32;
    }
}

/* VBMI also marks the processors whose clock does not drop for AVX-512. */
#define AVX512 __attribute__((target("avx512bw,avx512vbmi")))

AVX512 static void narrow_pairs_avx512(const uint8_t *samples, size_t count, int byte, uint8_t *out)
{
    uint8_t places[64];
    for (int i = 0; i < 64; i++)
        places[i] = (uint8_t)(2 * i + byte);
    __m512i order = _mm512_loadu_si512(places);
    for (size_t at = 0; at < count; at += 64, samples += 128)
        _mm512_storeu_si512(out + at, _mm512_permutex2var_epi8(_mm512_loadu_si512(samples), order,
                                                               _mm512_loadu_si512(samples + 64)));
}

AVX512 static void gather_avx512(const uint8_t *bytes, size_t words, int bit, uint64_t *plane)
{
    __m512i mask = _mm512_set1_epi8((char)(1 << bit));
    for (size_t i = 0; i < words; i++)
        plane[i] = _mm512_test_epi8_mask(_mm512_loadu_si512(bytes + 64 * i), mask);
}

vp_vectors vp_best_vectors(void)
{
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi"))
        return VP_AVX512;
    return __builtin_cpu_supports("avx2") ? VP_AVX2 : VP_SSE2;
}

#else

vp_vectors vp_best_vectors(void)
{
    return VP_PORTABLE;
}

#endif

const uint8_t *vp_narrow_samples(vp_vectors vectors, const uint8_t *samples, size_t count, int unit,
                                 int byte, uint8_t *room)
{
    if (unit == 1)
        return samples;
    size_t done = 0;
#if defined(__x86_64__)
    if (vectors != VP_PORTABLE && (unit == 2 || unit == 4)) {
        done = count - count % 64;
        if (vectors == VP_AVX512 && unit == 2)
            narrow_pairs_avx512(samples, done, byte, room);
        else
            (vectors >= VP_AVX2 ? narrow_avx2 : narrow_sse2)(samples, done, unit, byte, room);
    }
#endif
    narrow_portable(samples + done * (size_t)unit, count - done, unit, byte, room + done);
    return room;
}

void vp_gather_plane(vp_vectors vectors, const uint8_t *bytes, size_t count, int bit,
                     uint64_t *plane)
{
    size_t word = 0;
#if defined(__x86_64__)
    if (vectors != VP_PORTABLE) {
        word = count / 64;
        (vectors == VP_AVX512 ? gather_avx512
         : vectors == VP_AVX2 ? gather_avx2
                              : gather_sse2)(bytes, word, bit, plane);
    }
#endif
    for (; 64 * word < count; word++)
        plane[word] = gather_portable(bytes + 64 * word, VP_MIN(count - 64 * word, 64), bit);
}
