/* The address pointer: where each data byte goes. */
#ifndef VP_POINTER_H
#define VP_POINTER_H

#include "controllers/ram.h"

/* A run of data bytes that lands in a straight line: along a line, or across the lines. */
typedef struct {
    int column, line; /* the pointer at its first byte; the column counts bytes */
    size_t count;
    bool vertical;
    bool lost;    /* the pointer is outside the RAM */
    bool refused; /* the chip is locked or asleep, or RAM is closed; the pointer does not move */
    bool closed;  /* the chip needs a command that opens RAM, and the last one was another */
} vp_span;

/* Where the first of `count` bytes will go. Changes nothing. */
vp_span vp_ram_next_span(const vp_chip *chip, size_t count);
void vp_ram_store(vp_chip *chip, const vp_span *span, const uint8_t *bytes);

void vp_ram_write(vp_chip *chip, const uint8_t *bytes, size_t count);
uint8_t vp_ram_read(vp_chip *chip);

/* The window that the pointer really moves in. Columns count bytes. */
vp_rect vp_ram_window(const vp_chip *chip);

static inline int vp_span_cell(const vp_chip *chip, const vp_span *span, size_t index)
{
    return span->vertical ? vp_ram_cell(chip, span->column, span->line + (int)index)
                          : vp_ram_cell(chip, span->column + (int)index, span->line);
}

/* Command handlers that several tables share. */
void vp_set_column_low(vp_chip *chip, const uint8_t *values);
void vp_set_column_high(vp_chip *chip, const uint8_t *values);
void vp_set_column(vp_chip *chip, const uint8_t *values);
void vp_set_line(vp_chip *chip, const uint8_t *values);
void vp_begin_modify(vp_chip *chip, const uint8_t *values);
void vp_end_modify(vp_chip *chip, const uint8_t *values);

#endif
