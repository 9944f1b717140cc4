#include "capture/planes.h"
#include "support/unit.h"

#include <stdlib.h>

enum { MOST_SAMPLES = 700 };

/* The odd counts and sample sizes reach the portable code as well as the vector code. */
static void a_plane_holds_one_bit_of_each_sample(void **state)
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
        uint64_t plane[MOST_SAMPLES / 64 + 1] = {0};
        uint8_t buffer[MOST_SAMPLES];
        vp_gather_plane(vp_narrow_samples(samples, count, unit, bit / 8, buffer), count, bit % 8,
                        plane);
        assert_memory_equal(plane, expected, sizeof plane);
        free(memory);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_plane_holds_one_bit_of_each_sample)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
