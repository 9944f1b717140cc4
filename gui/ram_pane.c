/* The whole RAM, with what the glass shows of it, the address window and the pointer. */
#include "window.h"

enum { RULER = 18, SCALE_ROW = 16, LEGEND = 24, SURROUND_X = 24 + RULER };
enum { SURROUND_Y = 12 + 26 + SCALE_ROW + LEGEND, UNWRITTEN = 0x8A3843 };

static int scale_in(const gui_window *w, const vp_ram_map *map, float width, float height)
{
    float fit = SDL_min(width / (float)map->width, height / (float)map->height);
    return SDL_max(1, (int)(fit * w->canvas.unit));
}

float gui_ram_height(gui_window *w, float width, float most)
{
    vp_ram_map map;
    vp_inspect_ram(w->inspector, &map);
    int scale = scale_in(w, &map, width - SURROUND_X, most - SURROUND_Y);
    return (float)(map.height * scale) / w->canvas.unit + SURROUND_Y;
}

static gui_colour colour_of(uint8_t pixel, bool is_lcd)
{
    float level = (float)((is_lcd ? ~pixel : pixel) & VP_RAM_LEVEL) / VP_RAM_LEVEL;
    gui_colour colour = pixel & VP_RAM_UNWRITTEN ? gui_mix(0x401C24, UNWRITTEN, level)
                                                 : gui_mix(0x06080B, 0xC4CEDB, level);
    return pixel & VP_RAM_VISIBLE ? colour : gui_mix(colour, 0x2A303B, 0.55f);
}

static void draw_cells(gui_window *w, const vp_ram_map *map, int scale)
{
    size_t stride = 3 * (size_t)(map->width * scale);
    vp_image row = {map->width * scale, 1, 3, SDL_malloc(stride)};
    gui_colour colours[256];
    for (int pixel = 0; pixel < 256; pixel++)
        colours[pixel] = colour_of((uint8_t)pixel, w->overview.is_lcd);
    for (int y = 0; row.pixels && y < map->height; y++) {
        uint8_t *out = row.pixels;
        for (int x = 0; x < map->width; x++)
            for (int copy = 0; copy < scale; copy++)
                for (int shift = 16; shift >= 0; shift -= 8)
                    *out++ = (uint8_t)(colours[map->pixels[y][x]] >> shift);
        for (int copy = 0; copy < scale; copy++)
            gui_image(&w->canvas,
                      (gui_box){w->ram.x, w->ram.y + (float)(y * scale + copy) / w->canvas.unit},
                      &row);
    }
    SDL_free(row.pixels);
}

static gui_box area_of(const gui_window *w, SDL_Rect cells)
{
    float pitch = w->ram.width / (float)w->ram_size.x;
    return (gui_box){w->ram.x + (float)cells.x * pitch, w->ram.y + (float)cells.y * pitch,
                     (float)cells.w * pitch, (float)cells.h * pitch};
}

/* The length of the run of marked places that begins at `at`, or 0 if none begins there. */
static int run_at(const uint8_t *marks, int count, int at, uint8_t mark)
{
    int length = 0;
    while (at + length < count && marks[at + length] & mark && (!at || !(marks[at - 1] & mark)))
        length++;
    return length;
}

typedef struct {
    uint8_t mark;
    float outside, thickness;
    gui_colour colour;
} outline;

static void draw_outline(gui_window *w, const outline *style, SDL_Rect cells)
{
    gui_box box = gui_inset(area_of(w, cells), -style->outside, 0);
    if (style->mark == VP_RAM_VISIBLE && cells.h == 1) { /* every other row would be all outline */
        gui_fill(&w->canvas, gui_cut_left(&box, style->thickness), style->colour);
        gui_fill(&w->canvas, gui_cut_right(&box, style->thickness), style->colour);
    } else {
        gui_outline(&w->canvas, gui_inset(box, 0, -style->outside), style->thickness,
                    style->colour);
    }
}

/* Each mark covers some columns of some rows, so it falls into rectangles. */
static void outline_marks(gui_window *w, const vp_ram_map *map)
{
    static const outline outlines[] = {{VP_RAM_VISIBLE, 3, 2, GUI_BLUE},
                                       {VP_RAM_IN_WINDOW, 1, 1, GUI_AMBER},
                                       {VP_RAM_AT_POINTER, 2, 2, GUI_GREEN}};
    uint8_t columns[VP_INSPECT_SIDE] = {0}, rows[VP_INSPECT_SIDE] = {0};
    for (int y = 0; y < map->height; y++)
        for (int x = 0; x < map->width; x++) {
            columns[x] |= map->pixels[y][x];
            rows[y] |= map->pixels[y][x];
        }
    for (size_t i = 0; i < SDL_arraysize(outlines); i++)
        for (int y = 0; y < map->height; y++) {
            int height = run_at(rows, map->height, y, outlines[i].mark);
            for (int x = 0, width; height && x < map->width; x++)
                if ((width = run_at(columns, map->width, x, outlines[i].mark)))
                    draw_outline(w, &outlines[i], (SDL_Rect){x, y, width, height});
        }
}

static void draw_rulers(gui_window *w, const vp_ram_map *map)
{
    float pitch = w->ram.width / (float)map->width;
    int across = pitch < 2 ? 32 : 16, down = map->rows_per_line > 1 && pitch >= 2 ? 8
                                             : pitch >= 1                         ? 16
                                                                                  : 32;
    for (int x = 0; x + across <= map->width; x += across) {
        gui_box at = area_of(w, (SDL_Rect){x, 0, across, 0});
        gui_text(w->fonts, (gui_box){at.x, at.y - SCALE_ROW - 2, at.width, SCALE_ROW - 2},
                 (gui_style){GUI_SMALL, GUI_FAINT},
                 gui_format("%d", x / map->pixels_per_column).text);
    }
    for (int y = 0; y + map->rows_per_line <= map->height; y += down) {
        gui_box at = area_of(w, (SDL_Rect){0, y, 0, map->rows_per_line});
        gui_text(w->fonts, (gui_box){at.x - RULER - 11, at.y, RULER + 5, at.height},
                 (gui_style){GUI_SMALL, GUI_FAINT, GUI_RIGHT},
                 gui_format("%d", y / map->rows_per_line).text);
    }
}

void gui_draw_ram(gui_window *w, gui_box box)
{
    vp_ram_map map;
    gui_box heading;
    vp_inspect_ram(w->inspector, &map);
    box = gui_pane(w, box, "RAM", &heading);
    gui_text(w->fonts, heading, (gui_style){GUI_SMALL, GUI_DIM, GUI_RIGHT},
             gui_format("pointer at %s %d, column %d", map.line_name, map.pointer_line,
                        map.pointer_column)
                 .text);
    gui_box legend = gui_cut_bottom(&box, LEGEND);
    gui_cut_top(&box, SCALE_ROW);
    gui_cut_left(&box, RULER);
    int scale = scale_in(w, &map, box.width + 0.1f, box.height + 0.1f);
    w->ram = gui_pixel_box(&w->canvas, box, map.width * scale, map.height * scale);
    w->ram_size = (SDL_Point){map.width, map.height};
    gui_add_spot(w, (gui_spot){w->ram, gui_pick_pixel});
    draw_cells(w, &map, scale);
    outline_marks(w, &map);
    draw_rulers(w, &map);
    if (w->has_pixel && w->pixel.ram_x >= 0)
        gui_outline(&w->canvas,
                    gui_inset(area_of(w, (SDL_Rect){w->pixel.ram_x, w->pixel.ram_y, 1, 1}), -3, -3),
                    2, GUI_RED);
    legend = (gui_box){legend.x + RULER, legend.y + 4, legend.width - RULER, legend.height - 2};
    gui_legend(w, &legend, GUI_BLUE, "on the glass");
    gui_legend(w, &legend, GUI_AMBER, "window");
    gui_legend(w, &legend, GUI_GREEN, "pointer");
    gui_legend(w, &legend, UNWRITTEN, "never written");
}
