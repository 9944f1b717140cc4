/* The address pointer: where each data byte goes, and how it is remapped on the way. */
#include "base/memory.h"
#include "controllers/ram.h"

#include <string.h>

/* One of the pointer's two counters. */
typedef struct {
    int at, first, last;
    int size, mask; /* of the RAM, and of the counter */
} counter;

static inline counter column_counter(const vp_chip *chip)
{
    const vp_controller *controller = vp_controller_of(chip);
    bool full = controller->page_mode_is_full_width && chip->reg[VP_REG_MODE] == VP_PAGE_MODE;
    return (counter){chip->column, full ? 0 : chip->reg[VP_REG_FIRST_COLUMN],
                     full ? chip->columns - 1 : chip->reg[VP_REG_LAST_COLUMN], chip->columns,
                     controller->column_mask};
}

static inline counter line_counter(const vp_chip *chip)
{
    const vp_controller *controller = vp_controller_of(chip);
    bool fixed = chip->reg[VP_REG_MODE] == VP_PAGE_MODE;
    return (counter){chip->line, fixed ? chip->line : chip->reg[VP_REG_FIRST_LINE],
                     fixed ? chip->line : chip->reg[VP_REG_LAST_LINE], controller->lines,
                     controller->line_mask};
}

/* Unverified: only equality with the window's end turns a counter back, wherever it started. */
static inline int steps_to_end(counter from)
{
    return ((from.last - from.at) & from.mask) + 1;
}

/* How far a counter runs before it turns back, leaves the RAM or comes back into it. */
static inline int straight_run(counter from)
{
    return VP_MIN(steps_to_end(from), (from.at < from.size ? from.size : from.mask + 1) - from.at);
}

/* True if the counter turned back. `count` is no more than a straight run. */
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

vp_span vp_ram_next_span(const vp_chip *chip, size_t count)
{
    const vp_controller *controller = vp_controller_of(chip);
    vp_span span = {.column = chip->column,
                    .line = chip->line,
                    .count = count,
                    .vertical = chip->reg[VP_REG_MODE] == VP_VERTICAL,
                    .lost = chip->column >= chip->columns || chip->line >= controller->lines,
                    .refused = chip->reg[VP_REG_LOCKED] || chip->reg[VP_REG_RAM_ASLEEP]};
    if (span.refused || (span.lost && controller->column_sticks))
        return span;
    size_t run = (size_t)straight_run(span.vertical ? line_counter(chip) : column_counter(chip));
    span.count = VP_MIN(count, run);
    return span;
}

static inline void move_pointer(vp_chip *chip, const vp_span *span)
{
    if (vp_controller_of(chip)->column_sticks) {
        chip->column += span->lost ? 0 : span->count;
        return;
    }
    counter column = column_counter(chip), line = line_counter(chip);
    if (span->vertical) {
        if (count_on(&line, (int)span->count))
            count_on(&column, 1);
    } else if (count_on(&column, (int)span->count)) {
        count_on(&line, 1);
    }
    chip->column = (uint16_t)column.at;
    chip->line = (uint8_t)line.at;
}

/* The remap reverses whole columns, so the planes inside one keep their order. */
static int remap_column(const vp_chip *chip, int column)
{
    if (!chip->reg[VP_REG_SEG_REMAP])
        return column;
    return (chip->columns - 1 - column) ^ (vp_ram_bytes_per_column(vp_controller_of(chip)) - 1);
}

int vp_ram_cell(const vp_chip *chip, int column, int line)
{
    return line * vp_controller_of(chip)->columns + remap_column(chip, column);
}

int vp_ram_column_of(const vp_chip *chip, int cell)
{
    return remap_column(chip, cell % vp_controller_of(chip)->columns);
}

static uint64_t swap_nibbles(uint64_t bytes)
{
    const uint64_t low = 0x0F0F0F0F0F0F0F0F;
    return (bytes & low) << 4 | (bytes >> 4 & low);
}

uint8_t vp_ram_remap_byte(const vp_chip *chip, uint8_t byte)
{
    return chip->reg[VP_REG_NIBBLE_REMAP] ? (uint8_t)swap_nibbles(byte) : byte;
}

/* Cells `stride` apart, a byte at a time. */
static inline void store_bytes(vp_chip *chip, int cell, ptrdiff_t stride, const uint8_t *bytes,
                               size_t count)
{
    bool swap = chip->reg[VP_REG_NIBBLE_REMAP];
    for (ptrdiff_t i = 0, at = cell; i < (ptrdiff_t)count; i++, at += stride) {
        chip->ram.cells[at] = swap ? (uint8_t)swap_nibbles(bytes[i]) : bytes[i];
        chip->ram.written[at] = 0xFF;
    }
}

/* Whole columns along a line, eight bytes at a time. Returns how many bytes it took. */
static size_t store_words(vp_chip *chip, int column, int line, const uint8_t *bytes, size_t count)
{
    const vp_controller *controller = vp_controller_of(chip);
    bool reversed = chip->reg[VP_REG_SEG_REMAP], swap = chip->reg[VP_REG_NIBBLE_REMAP];
    bool planes = controller->layout == VP_LAYOUT_PLANES;
    uint64_t word;
    ptrdiff_t stride = reversed ? -8 : 8;
    ptrdiff_t at = line * controller->columns + (reversed ? chip->columns - 8 - column : column);
    size_t done = 0;
    for (; done + sizeof word <= count; done += sizeof word, at += stride) {
        memcpy(&word, bytes + done, sizeof word);
        if (swap)
            word = swap_nibbles(word);
        if (reversed)
            word = planes ? word << 32 | word >> 32 : __builtin_bswap64(word);
        memcpy(chip->ram.cells + at, &word, sizeof word);
        memset(chip->ram.written + at, 0xFF, sizeof word);
    }
    return done;
}

static void store_along_line(vp_chip *chip, const vp_span *span, const uint8_t *bytes)
{
    int plane_mask = vp_ram_bytes_per_column(vp_controller_of(chip)) - 1;
    for (size_t done = 0; done < span->count;) {
        int column = span->column + (int)done;
        size_t left = span->count - done;
        if (left >= sizeof(uint64_t) && !(column & plane_mask))
            done += store_words(chip, column, span->line, bytes + done, left);
        else
            store_bytes(chip, vp_ram_cell(chip, column, span->line), 0, bytes + done++, 1);
    }
}

void vp_ram_store(vp_chip *chip, const vp_span *span, const uint8_t *bytes)
{
    vp_span taken = *span; /* a copy, because a store to RAM could alias it */
    if (taken.refused)
        return;
    move_pointer(chip, &taken);
    chip->read_primed = false;
    if (taken.lost)
        return;
    if (taken.vertical)
        store_bytes(chip, vp_ram_cell(chip, taken.column, taken.line),
                    vp_controller_of(chip)->columns, bytes, taken.count);
    else
        store_along_line(chip, &taken, bytes);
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
    vp_span span = vp_ram_next_span(chip, 1);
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

void vp_rewind_column(vp_chip *chip, const uint8_t *values)
{
    chip->column = values[0];
}

void vp_begin_modify(vp_chip *chip, const uint8_t *values)
{
    chip->modifying = true;
    chip->modify_column = chip->column;
}

void vp_end_modify(vp_chip *chip, const uint8_t *values)
{
    if (chip->modifying)
        chip->column = chip->modify_column;
    chip->modifying = false;
}
