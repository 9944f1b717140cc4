#include "capture/planes.h"
#include "support/unit.h"

#include <stdlib.h>

enum { MOST_SAMPLES = 700 };

/* Every path is held against the definition, and so against the others. */
static void each_instruction_set_gathers_the_same_bits(void **state)
{
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        int unit = 1 + (int)random_below(&seed, 5), bit = (int)random_below(&seed, 8 * unit);
        size_t count = 1 + random_below(&seed, MOST_SAMPLES), skew = random_below(&seed, 32);
        uint8_t *memory = malloc(skew + count * unit), *samples = memory + skew;
        for (size_t i = 0; i < count * unit; i++)
            samples[i] = (uint8_t)random_below(&seed, 256);
        uint64_t expected[MOST_SAMPLES / 64 + 1] = {0};
        for (size_t i = 0; i < count; i++)
            if (samples[i * unit + bit / 8] & 1 << bit % 8)
                expected[i / 64] |= (uint64_t)1 << i % 64;
        for (vp_vectors vectors = VP_PORTABLE; vectors <= vp_best_vectors(); vectors++) {
            uint64_t plane[MOST_SAMPLES / 64 + 1] = {0};
            uint8_t room[MOST_SAMPLES];
            const uint8_t *bytes = vp_narrow_samples(vectors, samples, count, unit, bit / 8, room);
            vp_gather_plane(vectors, bytes, count, bit % 8, plane);
            assert_memory_equal(plane, expected, sizeof plane);
        }
        free(memory);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_instruction_set_gathers_the_same_bits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
