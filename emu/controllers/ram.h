/* Display RAM: from an address to its cell, and from a pixel to its bits and back. */
#ifndef VP_RAM_H
#define VP_RAM_H

#include "controllers/controller.h"

/* One bit of one pixel. `row` is what a scan step reads, and `seg` is the position along it. */
typedef struct {
    int row, seg, level_bit;
} vp_pixel_bit;

/* Returns 8 * cell + bit. With one bit per pixel, all bits of the level are the same RAM bit. */
int vp_ram_bit_of(const vp_controller *controller, vp_pixel_bit pixel);
vp_pixel_bit vp_ram_pixel_of(const vp_controller *controller, int ram_bit);

/* The level of each SEG in one row of `cells`, which is ram.cells or ram.written. */
void vp_ram_row_levels(const vp_chip *chip, const uint8_t *cells, int row, uint8_t *levels);

static inline int vp_ram_rows(const vp_chip *chip)
{
    return chip->controller->coms;
}

static inline size_t vp_ram_size(const vp_controller *controller)
{
    return (size_t)controller->columns * controller->lines;
}

static inline int vp_ram_bytes_per_column(const vp_controller *controller)
{
    return controller->format->column_bytes;
}

static inline int vp_pixels_per_column(const vp_controller *controller)
{
    return controller->format->column_pixels;
}

static inline int vp_rows_per_line(const vp_controller *controller)
{
    return controller->format->line_pixels;
}

static inline const char *vp_ram_line_name(const vp_controller *controller)
{
    return controller->format->line_name;
}

static inline const vp_remap *vp_ram_remap(const vp_chip *chip)
{
    const uint8_t *reg = chip->reg;
    return &chip->controller->format->remaps[reg[VP_REG_NIBBLE_REMAP]][reg[VP_REG_SEG_REMAP]];
}

/* The cell that data for an address goes to under the present remap. `column` counts bytes. */
static inline int vp_ram_cell(const vp_chip *chip, int column, int line)
{
    const vp_remap *remap = vp_ram_remap(chip);
    line = remap->reverses_lines ? chip->controller->lines - 1 - line : line;
    column = remap->reverses_columns ? chip->columns - 1 - column : column;
    return line * chip->controller->columns + (column ^ remap->byte_xor);
}

/* Remaps each of 8 bytes. Doing it twice gives the original bytes. */
static inline uint64_t vp_remap_bytes(const vp_remap *remap, uint64_t bytes)
{
    const uint64_t nibbles = 0x0F0F0F0F0F0F0F0F, pairs = 0x3333333333333333;
    const uint64_t bits = 0x5555555555555555;
    if (remap->swaps_nibbles || remap->reverses_bits)
        bytes = (bytes & nibbles) << 4 | (bytes >> 4 & nibbles);
    if (remap->reverses_bits) {
        bytes = (bytes & pairs) << 2 | (bytes >> 2 & pairs);
        bytes = (bytes & bits) << 1 | (bytes >> 1 & bits);
    }
    return bytes;
}

/* Turns a byte on the bus into the byte in RAM, or the other way round. */
static inline uint8_t vp_ram_remap_byte(const vp_chip *chip, uint8_t byte)
{
    return (uint8_t)vp_remap_bytes(vp_ram_remap(chip), byte);
}

/* The position of a SEG in address order, in pixels, for data that is written now. Of two pixels
 * in a byte, the high nibble comes first. */
int vp_ram_address_of_seg(const vp_chip *chip, int seg);

void vp_ram_fill_with_noise(vp_chip *chip, uint32_t seed);

/* Moves an area by `distance` pixels towards higher addresses. Without `wrap`, zeros come in. */
void vp_ram_shift(vp_chip *chip, vp_area area, int64_t distance, bool wrap);

#endif
