#include "controllers/ram.h"

#include "base/memory.h"

#include <string.h>

void vp_ram_fill_with_noise(vp_chip *chip, uint32_t seed)
{
    const vp_controller *controller = vp_controller_of(chip);
    uint64_t state = seed;
    for (int i = 0; i < controller->columns * controller->lines; i++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        chip->ram.cells[i] = (uint8_t)(state >> 56);
    }
}

int vp_ram_bytes_per_column(const vp_controller *controller)
{
    return controller->layout == VP_LAYOUT_PLANES ? 4 : 1;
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

vp_rect vp_ram_window(const vp_chip *chip)
{
    const vp_controller *controller = vp_controller_of(chip);
    const uint8_t *reg = chip->reg;
    vp_rect window = {
        reg[VP_REG_FIRST_COLUMN], reg[VP_REG_FIRST_LINE],
        ((reg[VP_REG_LAST_COLUMN] - reg[VP_REG_FIRST_COLUMN]) & controller->column_mask) + 1,
        ((reg[VP_REG_LAST_LINE] - reg[VP_REG_FIRST_LINE]) & controller->line_mask) + 1};
    if (reg[VP_REG_MODE] != VP_PAGE_MODE)
        return window;
    if (controller->page_mode_is_full_width)
        return (vp_rect){0, chip->line, chip->columns, 1};
    return (vp_rect){window.x, chip->line, window.width, 1};
}

/* How far a counter runs before it wraps, leaves the RAM or comes back into it.
 * Unverified: only equality with the window's end turns it back, wherever it started. */
static int straight_run(int at, int last, int size, int mask)
{
    return VP_MIN(((last - at) & mask) + 1, (at < size ? size : mask + 1) - at);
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
    vp_rect window = vp_ram_window(chip);
    int run = span.vertical ? straight_run(span.line, window.y + window.height - 1,
                                           controller->lines, controller->line_mask)
                            : straight_run(span.column, window.x + window.width - 1, chip->columns,
                                           controller->column_mask);
    span.count = VP_MIN(count, (size_t)run);
    return span;
}

/* Moves a counter on by `count`; true if it turned back at the window's end. */
static bool step(int *at, size_t count, int first, int size, int mask)
{
    bool wraps = ((*at + (int)count - 1) & mask) == ((first + size - 1) & mask);
    *at = wraps ? first : (*at + (int)count) & mask;
    return wraps;
}

static void move_pointer(vp_chip *chip, const vp_span *span)
{
    const vp_controller *controller = vp_controller_of(chip);
    if (controller->column_sticks) {
        chip->column += span->lost ? 0 : span->count;
        return;
    }
    vp_rect window = vp_ram_window(chip);
    int column = chip->column, line = chip->line;
    if (span->vertical) {
        if (step(&line, span->count, window.y, window.height, controller->line_mask))
            step(&column, 1, window.x, window.width, controller->column_mask);
    } else if (step(&column, span->count, window.x, window.width, controller->column_mask)) {
        step(&line, 1, window.y, window.height, controller->line_mask);
    }
    chip->column = (uint16_t)column;
    chip->line = (uint8_t)line;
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

static uint8_t rotate_byte(uint8_t byte, int bits)
{
    return (uint8_t)(byte << bits | byte >> (8 - bits));
}

uint8_t vp_ram_remap_byte(const vp_chip *chip, uint8_t byte)
{
    return rotate_byte(byte, chip->reg[VP_REG_NIBBLE_REMAP] * 4);
}

static void copy_in(vp_chip *chip, const vp_span *span, const uint8_t *bytes)
{
    const vp_controller *controller = vp_controller_of(chip);
    uint8_t *cells = chip->ram.cells, *written = chip->ram.written;
    int count = (int)span->count, swap = chip->reg[VP_REG_NIBBLE_REMAP] * 4;
    int cell = vp_ram_cell(chip, span->column, span->line);
    int stride = span->vertical ? controller->columns : chip->reg[VP_REG_SEG_REMAP] ? -1 : 1;
    if (stride == 1 && !swap) {
        memcpy(cells + cell, bytes, span->count);
        memset(written + cell, 0xFF, span->count);
        return;
    }
    int planes = stride == -1 ? vp_ram_bytes_per_column(controller) - 1 : 0;
    cell ^= planes;
    for (int i = 0; i < count; i++, cell += stride) {
        cells[cell ^ planes] = rotate_byte(bytes[i], swap);
        written[cell ^ planes] = 0xFF;
    }
}

void vp_ram_store(vp_chip *chip, const vp_span *span, const uint8_t *bytes)
{
    if (span->refused)
        return;
    if (!span->lost)
        copy_in(chip, span, bytes);
    move_pointer(chip, span);
    chip->read_primed = false;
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
    uint8_t old[VP_MAX_SEGS];
    memcpy(old, items, (size_t)count);
    for (int i = 0; i < count; i++) {
        int64_t from = i - distance;
        items[i] =
            wrap || (from >= 0 && from < count) ? old[(from % count + count) % count] : filler;
    }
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
