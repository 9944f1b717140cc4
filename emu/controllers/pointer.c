#include "controllers/pointer.h"

#include "base/memory.h"

#include <string.h>

/* One of the pointer's two counters. */
typedef struct {
    int at, first, last;
    int size, mask; /* of the RAM, and of the counter */
} counter;

static inline counter column_counter(const vp_chip *chip)
{
    const vp_controller *controller = vp_controller_of(chip);
    int mode = chip->reg[VP_REG_MODE], bytes = vp_ram_bytes_per_column(controller);
    counter column = {chip->column, 0, chip->columns - 1, chip->columns, controller->column_mask};
    if (mode == VP_VERTICAL && controller->vertical_mode_keeps_column) {
        column.first = column.last = chip->column;
    } else if (mode != VP_PAGE_MODE || !controller->page_mode_is_full_width) {
        column.first = chip->reg[VP_REG_FIRST_COLUMN] * bytes;
        column.last = (chip->reg[VP_REG_LAST_COLUMN] + 1) * bytes - 1;
    }
    return column;
}

static inline counter line_counter(const vp_chip *chip)
{
    const vp_controller *controller = vp_controller_of(chip);
    bool fixed = chip->reg[VP_REG_MODE] == VP_PAGE_MODE;
    return (counter){chip->line, fixed ? chip->line : chip->reg[VP_REG_FIRST_LINE],
                     fixed ? chip->line : chip->reg[VP_REG_LAST_LINE], controller->lines,
                     controller->line_mask};
}

/* Unverified: a counter wraps only when it equals the end of the window, wherever it started. */
static inline int steps_to_end(counter from)
{
    return ((from.last - from.at) & from.mask) + 1;
}

/* How far a counter runs before it wraps, leaves the RAM or comes back into it. */
static inline int straight_run(counter from)
{
    return VP_MIN(steps_to_end(from), (from.at < from.size ? from.size : from.mask + 1) - from.at);
}

/* Returns true if the counter wrapped. `count` is at most a straight run. */
static inline bool count_on(counter *moving, int count)
{
    bool turns = count == steps_to_end(*moving);
    moving->at = turns ? moving->first : (moving->at + count) & moving->mask;
    return turns;
}

vp_rect vp_ram_window(const vp_chip *chip)
{
    counter column = column_counter(chip), line = line_counter(chip);
    column.at = column.first;
    line.at = line.first;
    return (vp_rect){column.first, line.first, steps_to_end(column), steps_to_end(line)};
}

static inline vp_span next_span(const vp_chip *chip, size_t count, vp_ram_access access)
{
    const vp_controller *controller = vp_controller_of(chip);
    int bytes = vp_ram_bytes_per_column(controller);
    bool downwards = chip->reg[VP_REG_MODE] == VP_VERTICAL;
    bool closed = controller->argument_dc == VP_DATA && chip->ram_access != access;
    vp_span span = {.column = chip->column,
                    .line = chip->line,
                    .count = count,
                    .vertical = downwards && bytes == 1,
                    .lost = chip->column >= chip->columns || chip->line >= controller->lines,
                    .refused = closed || chip->reg[VP_REG_LOCKED] || chip->reg[VP_REG_RAM_ASLEEP],
                    .closed = closed};
    if (span.refused || (span.lost && chip->line_end != VP_COLUMN_WRAPS))
        return span;
    /* A column of several bytes is filled before the pointer moves down. */
    int run = span.vertical ? straight_run(line_counter(chip))
              : downwards   ? bytes - chip->column % bytes
                            : straight_run(column_counter(chip));
    span.count = VP_MIN(count, (size_t)run);
    return span;
}

vp_span vp_ram_next_span(const vp_chip *chip, size_t count)
{
    return next_span(chip, count, VP_RAM_WRITE);
}

static inline void move_pointer(vp_chip *chip, const vp_span *span)
{
    int count = (int)span->count, bytes = vp_ram_bytes_per_column(chip->controller);
    if (chip->line_end != VP_COLUMN_WRAPS) {
        int last = chip->columns - (chip->line_end == VP_COLUMN_STAYS);
        chip->column = span->lost ? chip->column : VP_MIN(chip->column + count, last);
        return;
    }
    counter column = column_counter(chip), line = line_counter(chip);
    if (span->vertical) {
        if (count_on(&line, count))
            count_on(&column, 1);
    } else if (chip->reg[VP_REG_MODE] != VP_VERTICAL) {
        if (count_on(&column, count))
            count_on(&line, 1);
    } else if ((column.at += count) % bytes == 0) {
        column.at -= bytes;
        if (count_on(&line, 1))
            count_on(&column, bytes);
    }
    chip->column = (uint16_t)column.at;
    chip->line = (uint8_t)line.at;
}

/* Stores bytes one at a time, in cells that are `stride` apart. */
static inline void store_bytes(vp_chip *chip, int cell, ptrdiff_t stride, const uint8_t *bytes,
                               size_t count)
{
    const vp_remap remap = *vp_ram_remap(chip);
    for (ptrdiff_t i = 0, at = cell; i < (ptrdiff_t)count; i++, at += stride) {
        chip->ram.cells[at] = (uint8_t)vp_remap_bytes(&remap, bytes[i]);
        chip->ram.written[at] = 0xFF;
    }
}

/* Stores whole columns along a line, eight bytes at a time. Returns how many bytes it took. */
static size_t store_words(vp_chip *chip, int column, int line, const uint8_t *bytes, size_t count)
{
    const vp_remap remap = *vp_ram_remap(chip);
    const uint64_t odd_bytes = 0x00FF00FF00FF00FF, odd_pairs = 0x0000FFFF0000FFFF;
    ptrdiff_t stride = remap.reverses_columns ? -8 : 8;
    ptrdiff_t at =
        vp_ram_cell(chip, column + (remap.reverses_columns ? 7 : 0), line) ^ remap.byte_xor;
    uint64_t word;
    size_t done = 0;
    for (; done + sizeof word <= count; done += sizeof word, at += stride) {
        memcpy(&word, bytes + done, sizeof word);
        word = vp_remap_bytes(&remap, remap.reverses_columns ? __builtin_bswap64(word) : word);
        if (remap.byte_xor & 1)
            word = (word & odd_bytes) << 8 | (word >> 8 & odd_bytes);
        if (remap.byte_xor & 2)
            word = (word & odd_pairs) << 16 | (word >> 16 & odd_pairs);
        memcpy(chip->ram.cells + at, &word, sizeof word);
        memset(chip->ram.written + at, 0xFF, sizeof word);
    }
    return done;
}

static void store_along_line(vp_chip *chip, vp_span span, const uint8_t *bytes)
{
    int inside_column = vp_ram_bytes_per_column(chip->controller) - 1;
    if (chip->controller->stores_byte_pairs) {
        if (span.column % 2)
            store_bytes(chip, vp_ram_cell(chip, span.column - 1, span.line), 0, &chip->held_byte,
                        1);
        if (((size_t)span.column + span.count) % 2)
            chip->held_byte = bytes[--span.count];
    }
    for (size_t done = 0; done < span.count;) {
        int column = span.column + (int)done;
        size_t left = span.count - done;
        if (left >= sizeof(uint64_t) && !(column & inside_column))
            done += store_words(chip, column, span.line, bytes + done, left);
        else
            store_bytes(chip, vp_ram_cell(chip, column, span.line), 0, bytes + done++, 1);
    }
}

void vp_ram_store(vp_chip *chip, const vp_span *span, const uint8_t *bytes)
{
    vp_span taken = *span; /* a copy, because a store to RAM could alias it */
    ptrdiff_t columns = chip->controller->columns;
    if (taken.refused)
        return;
    move_pointer(chip, &taken);
    chip->read_primed = false;
    if (taken.lost)
        return;
    if (taken.vertical)
        store_bytes(chip, vp_ram_cell(chip, taken.column, taken.line),
                    vp_ram_remap(chip)->reverses_lines ? -columns : columns, bytes, taken.count);
    else
        store_along_line(chip, taken, bytes);
}

void vp_ram_write(vp_chip *chip, const uint8_t *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        vp_span span = vp_ram_next_span(chip, count - done);
        vp_ram_store(chip, &span, bytes + done);
        done += span.count;
    }
}

uint8_t vp_ram_read(vp_chip *chip)
{
    vp_span span = next_span(chip, 1, VP_RAM_READ);
    bool primed = chip->read_primed;
    chip->read_primed = true;
    if (!primed || span.refused) /* Unverified: the dummy read gives 00. */
        return 0;
    uint8_t byte = span.lost ? 0 : chip->ram.cells[vp_span_cell(chip, &span, 0)];
    if (!chip->modifying)
        move_pointer(chip, &span);
    return vp_ram_remap_byte(chip, byte);
}

static void set_column_nibble(vp_chip *chip, int kept, int bits)
{
    const vp_controller *controller = vp_controller_of(chip);
    int size = vp_ram_bytes_per_column(controller);
    chip->column = ((chip->column / size & kept) | bits) * size & controller->column_mask;
}

void vp_set_column_low(vp_chip *chip, const uint8_t *values)
{
    set_column_nibble(chip, 0xF0, values[0]);
}

void vp_set_column_high(vp_chip *chip, const uint8_t *values)
{
    set_column_nibble(chip, 0x0F, values[0] << 4);
}

void vp_set_line(vp_chip *chip, const uint8_t *values)
{
    chip->line = values[0];
}

void vp_set_column(vp_chip *chip, const uint8_t *values)
{
    chip->column = values[0] * vp_ram_bytes_per_column(chip->controller);
}

void vp_begin_modify(vp_chip *chip, const uint8_t *values)
{
    chip->modifying = true;
    chip->modify_column = chip->column;
    chip->modify_line = chip->line;
}

void vp_end_modify(vp_chip *chip, const uint8_t *values)
{
    if (chip->modifying && chip->reg[VP_REG_MODE] == VP_VERTICAL)
        chip->line = chip->modify_line;
    else if (chip->modifying)
        chip->column = chip->modify_column;
    chip->modifying = false;
}
