#include "controllers/ram_format.h"

const vp_ram_format vp_page_format = {
    .line_name = "page",
    .depth = 1,
    .column_bytes = 1,
    .column_pixels = 1,
    .line_pixels = 8,
    .remaps = {{{0}, {.reverses_columns = true}}},
};

const vp_ram_format vp_nibble_format = {
    .line_name = "row",
    .depth = 4,
    .column_bytes = 1,
    .column_pixels = 2,
    .line_pixels = 1,
    .level_bits = {0, 1, 2, 3},
    .remaps = {{{0}, {.reverses_columns = true}},
               {{.swaps_nibbles = true}, {.reverses_columns = true, .swaps_nibbles = true}}},
};
