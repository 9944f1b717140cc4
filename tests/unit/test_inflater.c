/* zlib packs the streams, so what must come out is what went in. */
#include "base/memory.h"
#include "capture/inflater.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { SIZE = 3 << 20 };

typedef struct {
    uint8_t *bytes;
    size_t at, size;
} packed;

static size_t give(void *context, void *bytes, size_t size)
{
    packed *from = context;
    size = VP_MIN(size, from->size - from->at);
    memcpy(bytes, from->bytes + from->at, size);
    from->at += size;
    return size;
}

static packed pack(uint8_t *samples, int level, int memory_level, int strategy)
{
    z_stream z = {0};
    assert_int_equal(deflateInit2(&z, level, Z_DEFLATED, -15, memory_level, strategy), Z_OK);
    packed result = {malloc(2 * (size_t)SIZE)};
    z.next_in = samples, z.avail_in = SIZE, z.next_out = result.bytes, z.avail_out = 2 * SIZE;
    assert_int_equal(deflate(&z, Z_FINISH), Z_STREAM_END);
    result.size = z.total_out;
    deflateEnd(&z);
    return result;
}

/* Returns how much of `samples` came out before the stream ended. */
static size_t unpack(packed from, const uint8_t *samples, size_t piece, uint64_t *copied)
{
    vp_inflater *inflater = vp_inflater_new(give, &from);
    uint8_t *bytes = malloc(piece);
    size_t total = 0;
    for (size_t count = piece; count == piece; total += count) {
        assert_true(vp_inflate(inflater, bytes, piece, &count));
        assert_true(total + count <= SIZE && memcmp(bytes, samples + total, count) == 0);
    }
    *copied = vp_inflater_copied(inflater);
    vp_inflater_free(inflater);
    free(bytes);
    free(from.bytes);
    return total;
}

/* Bursts of noise, each followed by its last bytes over and over: idle lines, or a free clock. */
static uint8_t *make_samples(uint64_t *seed, size_t longest_period)
{
    uint8_t *samples = malloc(SIZE);
    for (size_t at = 0; at < SIZE;) {
        size_t period = 1 + random_below(seed, (uint32_t)longest_period);
        size_t noise_end = at + period + random_below(seed, 300);
        size_t end = noise_end + random_below(seed, SIZE / 2);
        for (; at < VP_MIN(end, (size_t)SIZE); at++)
            samples[at] = at < noise_end ? (uint8_t)random_below(seed, 4) : samples[at - period];
    }
    return samples;
}

static void any_stream_comes_out_whole_in_any_pieces(void **state)
{
    static const int strategies[] = {Z_DEFAULT_STRATEGY, Z_DEFAULT_STRATEGY, Z_RLE, Z_FIXED,
                                     Z_HUFFMAN_ONLY};
    uint64_t seed = 1, copied;
    for (int round = 0; round < 30; round++) {
        uint8_t *samples = make_samples(&seed, round % 3 ? 4 : 40);
        packed stream = pack(samples, (int)random_below(&seed, 10), 1 + (int)random_below(&seed, 9),
                             strategies[round % VP_COUNT(strategies)]);
        assert_int_equal(unpack(stream, samples, 1 + random_below(&seed, 400000), &copied), SIZE);
        free(samples);
    }
}

static void idle_samples_are_copied_and_a_cut_stream_ends_early(void **state)
{
    uint64_t copied;
    uint8_t *samples = malloc(SIZE);
    for (size_t at = 0; at < SIZE; at++)
        samples[at] = at % 2 ? 0 : 3 + (at >= SIZE - 1000);
    packed stream = pack(samples, 6, 8, Z_DEFAULT_STRATEGY);
    assert_int_equal(unpack(stream, samples, 4096, &copied), SIZE);
    assert_in_range(copied, SIZE / 2, SIZE);

    stream = pack(samples, 6, 8, Z_DEFAULT_STRATEGY);
    stream.size /= 2;
    assert_in_range(unpack(stream, samples, 4096, &copied), SIZE / 3, SIZE / 2);
    free(samples);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_stream_comes_out_whole_in_any_pieces),
        cmocka_unit_test(idle_samples_are_copied_and_a_cut_stream_ends_early)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
