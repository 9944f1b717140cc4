/* How pixels lie in the RAM. The pointer that writes them is in pointer.c. */
#include "controllers/ram.h"

#include "base/memory.h"

#include <string.h>

void vp_ram_fill_with_noise(vp_chip *chip, uint32_t seed)
{
    const vp_controller *controller = vp_controller_of(chip);
    uint64_t state = seed;
    _Static_assert(VP_RAM_BYTES % sizeof state == 0, "the last word has to fit");
    for (int i = 0; i < controller->columns * controller->lines; i += (int)sizeof state) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        uint64_t word = (state ^ state >> 32) * 0x9E3779B97F4A7C15u; /* its low bits are poor */
        word ^= word >> 32;
        memcpy(chip->ram.cells + i, &word, sizeof word);
    }
}

const char *vp_ram_line_name(const vp_controller *controller)
{
    return controller->layout == VP_LAYOUT_NIBBLES ? "row" : "page";
}

int vp_ram_rows(const vp_chip *chip)
{
    const vp_controller *controller = vp_controller_of(chip);
    return controller->layout == VP_LAYOUT_NIBBLES ? controller->lines
                                                   : VP_MIN(controller->lines * 8, VP_MAX_COMS);
}

vp_place vp_ram_place(const vp_chip *chip, int row, int seg)
{
    const vp_controller *controller = vp_controller_of(chip);
    if (controller->layout == VP_LAYOUT_NIBBLES)
        return (vp_place){row * controller->columns + seg / 2, 1, seg % 2 ? 0xF0 : 0x0F};
    int count = vp_ram_bytes_per_column(controller);
    return (vp_place){row / 8 * controller->columns + seg * count, count, 1 << row % 8};
}

static void unpack_nibbles(const uint8_t *restrict bytes, size_t count, uint8_t *restrict levels)
{
    for (size_t i = 0; i < count; i++) {
        levels[2 * i] = bytes[i] & 15;
        levels[2 * i + 1] = bytes[i] >> 4;
    }
}

void vp_ram_row_levels(const vp_chip *chip, const uint8_t *plane, int row, uint8_t *levels)
{
    vp_place place = vp_ram_place(chip, row, 0);
    const uint8_t *bytes = plane + place.cell;
    size_t segs = chip->segs;
    switch (vp_controller_of(chip)->layout) {
    case VP_LAYOUT_PAGES:
        for (size_t seg = 0; seg < segs; seg++)
            levels[seg] = bytes[seg] & place.mask ? VP_FULL : 0;
        break;
    case VP_LAYOUT_NIBBLES: unpack_nibbles(bytes, segs / 2, levels); break;
    case VP_LAYOUT_PLANES:
        for (size_t seg = 0; seg < segs; seg++)
            levels[seg] = (bytes[4 * seg] & place.mask ? 8 : 0) |
                          (bytes[4 * seg + 1] & place.mask ? 4 : 0) |
                          (bytes[4 * seg + 2] & place.mask ? 2 : 0) |
                          (bytes[4 * seg + 3] & place.mask ? 1 : 0);
        break;
    }
}

static void shift_items(uint8_t *items, int count, int64_t distance, bool wrap, uint8_t filler)
{
    /* Three copies side by side, of which the outer two are what moves in. */
    uint8_t strip[3 * VP_MAX_SEGS];
    size_t size = (size_t)count;
    for (int copy = 0; copy < 3; copy++) {
        if (wrap || copy == 1)
            memcpy(strip + copy * size, items, size);
        else
            memset(strip + copy * size, filler, size);
    }
    distance = wrap ? distance % count : VP_MAX(-count, VP_MIN(distance, count));
    memcpy(items, strip + count - distance, size);
}

static void shift_nibbles(uint8_t *bytes, size_t count, int64_t distance)
{
    uint8_t pixels[VP_MAX_SEGS];
    count = VP_MIN(count, sizeof pixels / 2);
    unpack_nibbles(bytes, count, pixels);
    shift_items(pixels, 2 * (int)count, distance, true, 0);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(pixels[2 * i] | pixels[2 * i + 1] << 4);
}

void vp_ram_shift(vp_chip *chip, vp_area area, int64_t distance, bool wrap)
{
    const vp_controller *controller = vp_controller_of(chip);
    int count = area.last_column - area.first_column + 1;
    /* Unverified: an area that ends before it starts moves nothing. */
    for (int line = area.first_line;
         count > 0 && line <= area.last_line && line < controller->lines; line++) {
        if (controller->layout == VP_LAYOUT_NIBBLES) {
            /* Unverified: the SSD1327 scrolls along its SEG outputs, whatever the remap. */
            int cell = line * controller->columns + area.first_column;
            shift_nibbles(chip->ram.cells + cell, (size_t)count, distance);
            shift_nibbles(chip->ram.written + cell, (size_t)count, distance);
            continue;
        }
        bool reversed = chip->reg[VP_REG_SEG_REMAP];
        int cell = vp_ram_cell(chip, reversed ? area.last_column : area.first_column, line);
        shift_items(chip->ram.cells + cell, count, reversed ? -distance : distance, wrap, 0);
        shift_items(chip->ram.written + cell, count, reversed ? -distance : distance, wrap, 0xFF);
    }
}
