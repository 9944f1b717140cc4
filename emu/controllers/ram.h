/* Display RAM and its pointer, for all three layouts. */
#ifndef VP_RAM_H
#define VP_RAM_H

#include "controllers/chip.h"

/* A run of data bytes that lands in a straight line: along a line, or across the lines. */
typedef struct {
    int column, line; /* the pointer at its first byte */
    size_t count;
    bool vertical;
    bool lost;    /* the pointer is outside the RAM */
    bool refused; /* the chip is locked or asleep, and the pointer stands still */
} vp_span;

/* Where a pixel is kept: `count` cells from `cell` on, in the bits of `mask`. */
typedef struct {
    int cell, count;
    uint8_t mask;
} vp_place;

void vp_ram_fill_with_noise(vp_chip *chip, uint32_t seed);

/* Where the first of `count` bytes will go. Changes nothing. */
vp_span vp_ram_next_span(const vp_chip *chip, size_t count);
void vp_ram_store(vp_chip *chip, const vp_span *span, const uint8_t *bytes);

/* Span after span. */
void vp_ram_write(vp_chip *chip, const uint8_t *bytes, size_t count);
uint8_t vp_ram_read(vp_chip *chip);

/* The window that the pointer really moves in. Columns count bytes. */
vp_rect vp_ram_window(const vp_chip *chip);

/* The cell behind an address under the present remap, and the reverse. */
int vp_ram_cell(const vp_chip *chip, int column, int line);
int vp_ram_column_of(const vp_chip *chip, int cell);

static inline int vp_span_cell(const vp_chip *chip, const vp_span *span, size_t index)
{
    return span->vertical ? vp_ram_cell(chip, span->column, span->line + (int)index)
                          : vp_ram_cell(chip, span->column + (int)index, span->line);
}

/* The byte as the RAM keeps it, or as the bus shows it: the swap is its own inverse. */
uint8_t vp_ram_remap_byte(const vp_chip *chip, uint8_t byte);

static inline int vp_ram_bytes_per_column(const vp_controller *controller)
{
    return controller->layout == VP_LAYOUT_PLANES ? 4 : 1;
}

int vp_ram_rows(const vp_chip *chip);
const char *vp_ram_line_name(const vp_controller *controller); /* "page" or "row" */
vp_place vp_ram_place(const vp_chip *chip, int row, int seg);

/* The level of each SEG in one row of `plane`, which is laid out as ram.cells is. */
void vp_ram_row_levels(const vp_chip *chip, const uint8_t *plane, int row, uint8_t *levels);

/* Moves an area by `distance` pixels towards higher addresses. Without `wrap`, zeros come in. */
void vp_ram_shift(vp_chip *chip, vp_area area, int64_t distance, bool wrap);

/* Handlers that several command tables share. */
void vp_set_column_low(vp_chip *chip, const uint8_t *values);
void vp_set_column_high(vp_chip *chip, const uint8_t *values);
void vp_set_line(vp_chip *chip, const uint8_t *values);
void vp_rewind_column(vp_chip *chip, const uint8_t *values);
void vp_begin_modify(vp_chip *chip, const uint8_t *values);
void vp_end_modify(vp_chip *chip, const uint8_t *values);

#endif
