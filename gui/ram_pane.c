/* The whole RAM, with marks for the visible part, the address window and the pointer. */
#include "panes.h"
#include "picker.h"
#include "playback.h"
#include "widgets.h"

enum { RULER = 18, SCALE_ROW = 16, LEGEND = 24, SURROUND_X = 24 + RULER };
enum { SURROUND_Y = 12 + 26 + SCALE_ROW + LEGEND, UNWRITTEN = 0x8A3843 };

static gui_box map_box;
static SDL_Point map_size;

/* A whole number of screen pixels for each RAM pixel, unless even one is too much. */
static float scale_in(const vp_ram_image *map, float width, float height)
{
    float fit = SDL_min(width / (float)map->width, height / (float)map->height);
    fit *= gui_pixels_per_point();
    return fit >= 1 ? SDL_floorf(fit) : SDL_max(fit, 0.25f);
}

float gui_ram_min_width(void)
{
    vp_ram_image map;
    vp_inspect_ram_image(gui_view->inspector, &map);
    return (float)map.width / gui_pixels_per_point() + SURROUND_X;
}

float gui_ram_height(float width, float max)
{
    vp_ram_image map;
    vp_inspect_ram_image(gui_view->inspector, &map);
    float scale = scale_in(&map, width - SURROUND_X, max - SURROUND_Y);
    return SDL_ceilf((float)map.height * scale) / gui_pixels_per_point() + SURROUND_Y;
}

static gui_colour colour_of(uint8_t pixel, bool is_lcd)
{
    float level = (float)((is_lcd ? ~pixel : pixel) & VP_RAM_LEVEL) / VP_RAM_LEVEL;
    gui_colour colour = pixel & VP_RAM_UNWRITTEN ? gui_mix(0x401C24, UNWRITTEN, level)
                                                 : gui_mix(0x06080B, 0xC4CEDB, level);
    return pixel & VP_RAM_VISIBLE ? colour : gui_mix(colour, 0x2A303B, 0.55f);
}

/* `size` is in screen pixels. */
static void draw_cells(const vp_ram_image *map, SDL_Point size)
{
    vp_image row = {size.x, 1, 3, SDL_malloc(3 * (size_t)size.x)};
    gui_colour colours[256];
    for (int pixel = 0; pixel < 256; pixel++)
        colours[pixel] = colour_of((uint8_t)pixel, gui_view->overview.is_lcd);
    for (int y = 0, drawn = -1; row.pixels && y < size.y; y++) {
        int source = y * map->height / size.y;
        uint8_t *out = row.pixels;
        for (int x = 0; source != drawn && x < size.x; x++) {
            gui_colour colour = colours[map->pixels[source * map->width + x * map->width / size.x]];
            for (int shift = 16; shift >= 0; shift -= 8)
                *out++ = (uint8_t)(colour >> shift);
        }
        drawn = source;
        gui_image((gui_box){map_box.x, map_box.y + (float)y / gui_pixels_per_point()}, &row);
    }
    SDL_free(row.pixels);
}

static gui_box area_of(SDL_Rect cells)
{
    float pitch = map_box.width / (float)map_size.x;
    return (gui_box){map_box.x + (float)cells.x * pitch, map_box.y + (float)cells.y * pitch,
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

static void draw_outline(const outline *style, SDL_Rect cells)
{
    gui_box box = gui_inset(area_of(cells), -style->outside, 0);
    if (style->mark == VP_RAM_VISIBLE && cells.h == 1) { /* every other row would be all outline */
        gui_fill(gui_cut_left(&box, style->thickness), style->colour);
        gui_fill(gui_cut_right(&box, style->thickness), style->colour);
    } else {
        gui_outline(gui_inset(box, 0, -style->outside), style->thickness, style->colour);
    }
}

/* Each mark covers some columns of some rows, so it is a set of rectangles. */
static void outline_marks(const vp_ram_image *map)
{
    static const outline outlines[] = {{VP_RAM_VISIBLE, 3, 2, GUI_BLUE},
                                       {VP_RAM_IN_WINDOW, 1, 1, GUI_AMBER},
                                       {VP_RAM_AT_POINTER, 2, 2, GUI_GREEN}};
    uint8_t *columns = SDL_calloc((size_t)map->width + (size_t)map->height, 1);
    if (!columns)
        return;
    uint8_t *rows = columns + map->width;
    for (int y = 0; y < map->height; y++)
        for (int x = 0; x < map->width; x++) {
            columns[x] |= map->pixels[y * map->width + x];
            rows[y] |= map->pixels[y * map->width + x];
        }
    for (size_t i = 0; i < SDL_arraysize(outlines); i++)
        for (int y = 0; y < map->height; y++) {
            int height = run_at(rows, map->height, y, outlines[i].mark);
            for (int x = 0, width; height && x < map->width; x++)
                if ((width = run_at(columns, map->width, x, outlines[i].mark)))
                    draw_outline(&outlines[i], (SDL_Rect){x, y, width, height});
        }
    SDL_free(columns);
}

static void draw_rulers(const vp_ram_image *map)
{
    float pitch = map_box.width / (float)map->width;
    int across = pitch < 1   ? 64
                 : pitch < 2 ? 32
                             : 16,
        down = map->rows_per_line > 1 && pitch >= 2 ? 8
               : pitch >= 1                         ? 16
                                                    : 32;
    for (int x = 0; x + across <= map->width; x += across) {
        gui_box at = area_of((SDL_Rect){x, 0, across, 0});
        gui_text((gui_box){at.x, at.y - SCALE_ROW - 2, at.width, SCALE_ROW - 2},
                 (gui_style){GUI_SMALL, GUI_FAINT},
                 gui_format("%d", x / map->pixels_per_column).text);
    }
    for (int y = 0; y + map->rows_per_line <= map->height; y += down) {
        gui_box at = area_of((SDL_Rect){0, y, 0, map->rows_per_line});
        gui_text((gui_box){at.x - RULER - 11, at.y, RULER + 5, at.height},
                 (gui_style){GUI_SMALL, GUI_FAINT, GUI_RIGHT},
                 gui_format("%d", y / map->rows_per_line).text);
    }
}

void gui_draw_ram(gui_box box)
{
    vp_ram_image map;
    gui_box heading;
    vp_inspect_ram_image(gui_view->inspector, &map);
    box = gui_pane(box, "RAM", &heading);
    gui_text(heading, (gui_style){GUI_SMALL, GUI_DIM, GUI_RIGHT},
             gui_format("pointer at %s %d, column %d", map.line_name, map.pointer_line,
                        map.pointer_column)
                 .text);
    gui_box legend = gui_cut_bottom(&box, LEGEND);
    gui_cut_top(&box, SCALE_ROW);
    gui_cut_left(&box, RULER);
    float scale = scale_in(&map, box.width + 0.1f, box.height + 0.1f);
    SDL_Point size = {(int)((float)map.width * scale), (int)((float)map.height * scale)};
    map_box = gui_pixel_box(box, size.x, size.y);
    map_size = (SDL_Point){map.width, map.height};
    gui_set_ram_area(map_box, map_size);
    gui_add_hotspot((gui_hotspot){map_box, gui_pick_pixel});
    draw_cells(&map, size);
    outline_marks(&map);
    draw_rulers(&map);
    const vp_pixel *selected = gui_selected_pixel();
    if (selected && selected->ram_x >= 0)
        gui_outline(gui_inset(area_of((SDL_Rect){selected->ram_x, selected->ram_y, 1, 1}), -3, -3),
                    2, GUI_RED);
    legend = (gui_box){legend.x + RULER, legend.y + 4, legend.width - RULER, legend.height - 2};
    gui_legend(&legend, GUI_BLUE, "on the glass");
    gui_legend(&legend, GUI_AMBER, "window");
    gui_legend(&legend, GUI_GREEN, "pointer");
    gui_legend(&legend, UNWRITTEN, "never written");
}
