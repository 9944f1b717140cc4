/* cmocka, and what every unit test needs beside it. */
#ifndef TEST_UNIT_H
#define TEST_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Seeded, so that a failing property test fails again. Gives 0 to `bound` - 1. */
uint32_t random_below(uint64_t *seed, uint32_t bound);

#endif
