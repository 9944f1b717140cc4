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

/* The distance between two pixels that are neighbours along a line. */
static int bits_per_pixel_along(const vp_ram_format *format)
{
    return 8 * format->column_bytes / format->column_pixels;
}

int vp_ram_bit_of(const vp_controller *controller, vp_pixel_bit pixel)
{
    const vp_ram_format *format = controller->format;
    int x = format->columns_on_com ? pixel.row : pixel.seg;
    int y = format->columns_on_com ? pixel.seg : pixel.row;
    return y / format->line_pixels * 8 * controller->columns + y % format->line_pixels +
           x * bits_per_pixel_along(format) + format->level_bits[pixel.level_bit];
}

vp_pixel_bit vp_ram_pixel_of(const vp_controller *controller, int ram_bit)
{
    const vp_ram_format *format = controller->format;
    int line_bits = 8 * controller->columns, pixel_bits = bits_per_pixel_along(format);
    int x = ram_bit % line_bits / pixel_bits, rest = ram_bit % pixel_bits, level_bit = 0;
    while (rest < format->level_bits[level_bit] ||
           rest >= format->level_bits[level_bit] + format->line_pixels)
        level_bit++;
    int y = ram_bit / line_bits * format->line_pixels + rest - format->level_bits[level_bit];
    return format->columns_on_com ? (vp_pixel_bit){x, y, level_bit}
                                  : (vp_pixel_bit){y, x, level_bit};
}

int vp_ram_address_of_seg(const vp_chip *chip, int seg)
{
    const vp_controller *controller = chip->controller;
    int ram_bit = vp_ram_bit_of(controller, (vp_pixel_bit){.seg = seg}), cell = ram_bit / 8;
    /* A remap is its own inverse, so this gives the byte and the bit as the bus has them. */
    int byte = vp_ram_cell(chip, cell % controller->columns, cell / controller->columns);
    int bit = __builtin_ctz(vp_ram_remap_byte(chip, (uint8_t)(1 << ram_bit % 8)));
    int address = vp_ram_pixel_of(controller, 8 * byte + bit).seg;
    return controller->format->column_pixels > 1 ? address ^ 1 : address;
}

static void unpack_nibbles(const uint8_t *restrict bytes, size_t count, uint8_t *restrict levels)
{
    for (size_t i = 0; i < count; i++) {
        levels[2 * i] = bytes[i] & 15;
        levels[2 * i + 1] = bytes[i] >> 4;
    }
}

void vp_ram_row_levels(const vp_chip *chip, const uint8_t *cells, int row, uint8_t *levels)
{
    const vp_controller *controller = chip->controller;
    const vp_ram_format *format = controller->format;
    int first = vp_ram_bit_of(controller, (vp_pixel_bit){row}) - format->level_bits[0];
    const uint8_t *bytes = cells + first / 8;
    uint8_t mask = (uint8_t)(1 << first % 8);
    size_t segs = chip->segs;
    /* The first three cases are only faster forms of the last. */
    if (format->column_pixels > 1 && format->depth == 4 && format->level_bits[3] == 3) {
        unpack_nibbles(bytes, segs / 2, levels);
    } else if (bits_per_pixel_along(format) == 8 && format->depth == 1 && !format->columns_on_com) {
        for (size_t seg = 0; seg < segs; seg++)
            levels[seg] = bytes[seg] & mask ? VP_FULL : 0;
    } else if (format->line_pixels == 8 && format->column_bytes == 4 && !format->columns_on_com) {
        memset(levels, 0, segs);
        for (int bit = 0; bit < VP_LEVEL_BITS; bit++)
            for (size_t seg = 0, plane = format->level_bits[bit] / 8; seg < segs; seg++)
                levels[seg] |= bytes[4 * seg + plane] & mask ? 1 << bit : 0;
    } else {
        for (int seg = 0; seg < chip->segs; seg++) {
            int at = vp_ram_bit_of(controller, (vp_pixel_bit){row, seg}) - format->level_bits[0];
            levels[seg] = 0;
            for (int bit = 0; bit < VP_LEVEL_BITS; bit++) {
                int place = at + format->level_bits[bit];
                levels[seg] |= (cells[place / 8] >> place % 8 & 1) << bit;
            }
        }
    }
}

static void shift_items(uint8_t *items, int count, int64_t distance, bool wrap, uint8_t filler)
{
    /* Three copies side by side. The outer two supply what is shifted in. */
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
        if (controller->format->column_pixels > 1) {
            /* Unverified: nibbles scroll along the SEG outputs, whatever the remap. */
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
