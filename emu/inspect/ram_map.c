/* The RAM as a picture, and the way from a pixel of it or of the glass to its byte. */
#include "inspect/inspector.h"

#include "base/memory.h"
#include "glass/view.h"
#include "inspect/writer.h"

#include <string.h>

static int place_on(const vp_axis *axis, int pad)
{
    const uint8_t *found = pad < 0 ? NULL : memchr(axis->pad, pad, (size_t)axis->count);
    return found ? (int)(found - axis->pad) : -1;
}

/* Counters wrap at their width, and so does a window that ends before it starts. */
static bool is_within(int at, int first, int count, int mask)
{
    return ((at - first) & mask) < count;
}

static uint8_t marks_of_column(const vp_panel *panel, const vp_chip *chip, int pad, int x)
{
    const vp_controller *controller = vp_controller_of(chip);
    vp_rect window = vp_ram_window(chip);
    int bytes = vp_ram_bytes_per_column(controller), column = x / vp_pixels_per_column(controller);
    return (place_on(&panel->seg, pad) >= 0 ? VP_RAM_VISIBLE : 0) |
           (is_within(column * bytes, window.x, window.width, controller->column_mask)
                ? VP_RAM_IN_WINDOW
                : 0) |
           (column == chip->column / bytes ? VP_RAM_AT_POINTER : 0);
}

static void mark_rows(const vp_panel *panel, const vp_chip *chip, uint8_t *marks)
{
    const vp_controller *controller = vp_controller_of(chip);
    vp_rect window = vp_ram_window(chip);
    int rows[VP_MAX_COMS];
    for (int row = 0; row < vp_ram_rows(chip); row++) {
        int line = row / vp_rows_per_line(controller);
        marks[row] =
            (is_within(line, window.y, window.height, controller->line_mask) ? VP_RAM_IN_WINDOW
                                                                             : 0) |
            (line == chip->line ? VP_RAM_AT_POINTER : 0);
    }
    vp_chip_rows_on_coms(chip, rows);
    for (int line = 0; line < panel->com.count; line++)
        if (rows[panel->com.pad[line]] != VP_NOT_SCANNED)
            marks[rows[panel->com.pad[line]]] |= VP_RAM_VISIBLE;
}

void vp_inspect_ram(vp_inspector *inspector, vp_ram_map *map)
{
    const vp_panel *panel = &inspector->session->panel;
    const vp_chip *chip = vp_inspector_chip(inspector);
    const vp_controller *controller = vp_controller_of(chip);
    *map = (vp_ram_map){.width = chip->segs,
                        .height = vp_ram_rows(chip),
                        .pixels_per_column = vp_pixels_per_column(controller),
                        .rows_per_line = vp_rows_per_line(controller),
                        .line_name = vp_ram_line_name(controller),
                        .pointer_column = chip->column / vp_ram_bytes_per_column(controller),
                        .pointer_line = chip->line};
    uint8_t seg_at[VP_MAX_SEGS] = {0}, column_marks[VP_MAX_SEGS] = {0},
            row_marks[VP_MAX_COMS] = {0};
    for (int pad = 0; pad < chip->segs; pad++) {
        int x = vp_address_on_pad(chip, pad);
        seg_at[x] = (uint8_t)vp_chip_seg_on_pad(chip, pad);
        column_marks[x] = marks_of_column(panel, chip, pad, x);
    }
    mark_rows(panel, chip, row_marks);
    for (int y = 0; y < map->height; y++) {
        uint8_t levels[VP_MAX_SEGS], written[VP_MAX_SEGS];
        vp_ram_row_levels(chip, chip->ram.cells, y, levels);
        vp_ram_row_levels(chip, chip->ram.written, y, written);
        for (int x = 0; x < map->width; x++)
            map->pixels[y][x] = levels[seg_at[x]] | (column_marks[x] & row_marks[y]) |
                                (written[seg_at[x]] == VP_FULL ? 0 : VP_RAM_UNWRITTEN);
    }
}

static void name_address(const vp_chip *chip, vp_pixel *pixel)
{
    vp_layout layout = vp_controller_of(chip)->layout;
    int x = pixel->ram_x, y = pixel->ram_y;
    if (layout == VP_LAYOUT_NIBBLES)
        snprintf(pixel->address, sizeof pixel->address, "row %d, column %d, bits %s", y, x / 2,
                 x % 2 ? "3-0" : "7-4");
    else
        snprintf(pixel->address, sizeof pixel->address, "page %d, column %d, bit %d%s", y / 8, x,
                 y % 8, layout == VP_LAYOUT_PLANES ? " of 4 bytes" : "");
}

/* The pads are known; the rest follows. */
static void explain(vp_inspector *inspector, int row, vp_pixel *pixel)
{
    const vp_panel *panel = &inspector->session->panel;
    const vp_chip *chip = &inspector->cursor.board.chip;
    int along = place_on(&panel->seg, pixel->seg), across = place_on(&panel->com, pixel->com);
    pixel->x = pixel->y = pixel->ram_x = pixel->ram_y = -1;
    if (along >= 0 && across >= 0) {
        pixel->x = panel->portrait ? across : along;
        pixel->y = panel->portrait ? along : across;
    }
    pixel->story = VP_PIXEL_NOT_SCANNED;
    if (row == VP_NOT_SCANNED)
        return;
    uint8_t levels[VP_MAX_SEGS], written[VP_MAX_SEGS];
    int seg = vp_chip_seg_on_pad(chip, pixel->seg);
    vp_ram_row_levels(chip, chip->ram.cells, row, levels);
    vp_ram_row_levels(chip, chip->ram.written, row, written);
    pixel->ram_x = vp_address_on_pad(chip, pixel->seg);
    pixel->ram_y = row;
    pixel->level = levels[seg];
    name_address(chip, pixel);
    pixel->story = !written[seg] ? VP_PIXEL_NEVER_WRITTEN
                   : !inspector->journal.count
                       ? VP_PIXEL_FORGOTTEN
                       : vp_find_writer(&inspector->cursor, &inspector->errand,
                                        vp_ram_place(chip, row, seg), &pixel->written);
}

bool vp_inspect_glass_pixel(vp_inspector *inspector, int x, int y, vp_pixel *pixel)
{
    const vp_panel *panel = &inspector->session->panel;
    int rows[VP_MAX_COMS];
    if (x < 0 || y < 0 || x >= panel->width || y >= panel->height)
        return false;
    *pixel = (vp_pixel){.seg = panel->seg.pad[panel->portrait ? y : x],
                        .com = panel->com.pad[panel->portrait ? x : y]};
    vp_chip_rows_on_coms(vp_inspector_chip(inspector), rows);
    explain(inspector, rows[pixel->com], pixel);
    return true;
}

bool vp_inspect_ram_pixel(vp_inspector *inspector, int x, int y, vp_pixel *pixel)
{
    const vp_chip *chip = vp_inspector_chip(inspector);
    int rows[VP_MAX_COMS];
    if (x < 0 || y < 0 || x >= chip->segs || y >= vp_ram_rows(chip))
        return false;
    *pixel = (vp_pixel){.com = -1};
    while (vp_address_on_pad(chip, pixel->seg) != x)
        pixel->seg++;
    vp_chip_rows_on_coms(chip, rows);
    for (int com = VP_MAX_COMS - 1; com >= 0; com--)
        pixel->com = rows[com] == y ? com : pixel->com;
    explain(inspector, y, pixel);
    return true;
}
