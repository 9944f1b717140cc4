/* The RAM as a picture, and the byte behind a pixel of the RAM or of the glass. */
#include "inspect/inspector.h"

#include "base/memory.h"
#include "glass/view.h"
#include "inspect/pixel_origin.h"

#include <string.h>

static int place_on(const vp_axis *axis, int pad)
{
    for (int at = 0; pad >= 0 && at < axis->count; at++)
        if (axis->pad[at] == (pad & ~(int)axis->paired))
            return at;
    return -1;
}

/* Counters wrap at their width, and so does a window that ends before it starts. */
static bool is_within(int at, int first, int count, int mask)
{
    return ((at - first) & mask) < count;
}

/* The marks for a position along the lines of RAM, or across them. */
static uint8_t pointer_marks(const vp_chip *chip, bool along, int position)
{
    const vp_controller *controller = chip->controller;
    vp_rect window = vp_ram_window(chip);
    int bytes = vp_ram_bytes_per_column(controller);
    int address = position / (along ? vp_pixels_per_column : vp_rows_per_line)(controller);
    bool inside = along
                      ? is_within(address * bytes, window.x, window.width, controller->column_mask)
                      : is_within(address, window.y, window.height, controller->line_mask);
    return (inside ? VP_RAM_IN_WINDOW : 0) |
           (address == (along ? chip->column / bytes : chip->line) ? VP_RAM_AT_POINTER : 0);
}

void vp_inspect_ram_image(vp_inspector *inspector, vp_ram_image *image)
{
    const vp_panel *panel = &inspector->module->panel;
    const vp_chip *chip = vp_inspector_chip(inspector);
    const vp_ram_format *format = chip->controller->format;
    bool turned = format->columns_on_com;
    int rows = vp_ram_rows(chip), on_com[VP_MAX_COMS], address_of[VP_MAX_SEGS] = {0};
    uint8_t seg_marks[VP_MAX_SEGS] = {0}, row_marks[VP_MAX_COMS] = {0};
    if (!inspector->ram_pixels)
        inspector->ram_pixels = vp_reserve((size_t)VP_MAX_SEGS * VP_MAX_COMS);
    *image = (vp_ram_image){.width = turned ? rows : chip->segs,
                            .height = turned ? chip->segs : rows,
                            .pixels_per_column = format->column_pixels,
                            .rows_per_line = format->line_pixels,
                            .line_name = format->line_name,
                            .pointer_column = chip->column / format->column_bytes,
                            .pointer_line = chip->line,
                            .pixels = inspector->ram_pixels};
    for (int pad = 0; pad < chip->segs; pad++) {
        int seg = vp_chip_seg_on_pad(chip, pad);
        address_of[seg] = vp_ram_address_of_seg(chip, seg);
        seg_marks[seg] = pointer_marks(chip, !turned, address_of[seg]) |
                         (place_on(&panel->seg, pad) >= 0 ? VP_RAM_VISIBLE : 0);
    }
    vp_chip_rows_on_coms(chip, on_com);
    for (int line = 0; line < panel->com.count; line++)
        if (on_com[panel->com.pad[line]] != VP_NOT_SCANNED)
            row_marks[on_com[panel->com.pad[line]]] = VP_RAM_VISIBLE;
    for (int row = 0; row < rows; row++) {
        uint8_t levels[VP_MAX_SEGS], written[VP_MAX_SEGS];
        uint8_t marks = row_marks[row] | pointer_marks(chip, turned, row);
        uint8_t *out = inspector->ram_pixels + (turned ? row : row * image->width);
        vp_ram_row_levels(chip, chip->ram.cells, row, levels);
        vp_ram_row_levels(chip, chip->ram.written, row, written);
        for (int seg = 0, stride = turned ? image->width : 1; seg < chip->segs; seg++)
            out[address_of[seg] * stride] = levels[seg] | (seg_marks[seg] & marks) |
                                            (written[seg] == VP_FULL ? 0 : VP_RAM_UNWRITTEN);
    }
}

void vp_inspect_ram(vp_inspector *inspector, vp_ram_map *map)
{
    vp_ram_image image;
    vp_inspect_ram_image(inspector, &image);
    *map = (vp_ram_map){VP_MIN(image.width, VP_INSPECT_SIDE),
                        image.height,
                        image.pixels_per_column,
                        image.rows_per_line,
                        image.line_name,
                        image.pointer_column,
                        image.pointer_line};
    for (int y = 0; y < map->height; y++)
        memcpy(map->pixels[y], image.pixels + y * image.width, (size_t)map->width);
}

static void name_address(const vp_ram_format *format, vp_pixel *pixel)
{
    char *text = pixel->address;
    size_t size = sizeof pixel->address;
    int x = pixel->ram_x, y = pixel->ram_y;
    int top_bit = 8 * format->column_bytes - 1 - x % format->column_pixels * format->depth;
    snprintf(text, size, "%s %d, column %d, ", format->line_name, y / format->line_pixels,
             x / format->column_pixels);
    if (format->line_pixels == 1)
        vp_append(text, size, "bits %d-%d", top_bit, top_bit - format->depth + 1);
    else
        vp_append(text, size, "bit %d", y % format->line_pixels);
    if (format->column_bytes > 1)
        vp_append(text, size, " of %d bytes", format->column_bytes);
}

/* Fills in a pixel whose pads are already set. */
static void explain(vp_inspector *inspector, int row, vp_pixel *pixel)
{
    const vp_panel *panel = &inspector->module->panel;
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
    const vp_ram_format *format = chip->controller->format;
    pixel->ram_x = format->columns_on_com ? row : vp_ram_address_of_seg(chip, seg);
    pixel->ram_y = format->columns_on_com ? vp_ram_address_of_seg(chip, seg) : row;
    pixel->level = levels[seg];
    name_address(format, pixel);
    pixel->story = !written[seg] ? VP_PIXEL_NEVER_WRITTEN
                   : !inspector->journal.count
                       ? VP_PIXEL_FORGOTTEN
                       : vp_find_pixel_origin(&inspector->cursor, &inspector->scratch_player,
                                              (vp_pixel_bit){row, seg}, &pixel->written);
}

bool vp_inspect_glass_pixel(vp_inspector *inspector, int x, int y, vp_pixel *pixel)
{
    const vp_panel *panel = &inspector->module->panel;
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
    bool turned = chip->controller->format->columns_on_com;
    int rows[VP_MAX_COMS], row = turned ? x : y, address = turned ? y : x;
    if (x < 0 || y < 0 || address >= chip->segs || row >= vp_ram_rows(chip))
        return false;
    *pixel = (vp_pixel){.com = -1};
    while (vp_address_on_pad(chip, pixel->seg) != address)
        pixel->seg++;
    vp_chip_rows_on_coms(chip, rows);
    for (int com = VP_MAX_COMS - 1; com >= 0; com--)
        pixel->com = rows[com] == row ? com : pixel->com;
    explain(inspector, row, pixel);
    return true;
}
