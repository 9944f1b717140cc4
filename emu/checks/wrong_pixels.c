#include "checks/wrong_pixels.h"

#include "base/memory.h"
#include "controllers/timing.h"
#include "glass/setup.h"

#include <stdlib.h>
#include <string.h>

static void want_pixel(vp_wrong_cells *cells, int row, int pad, int level)
{
    const vp_controller *controller = cells->chip.controller;
    int depth = controller->format->depth, seg = vp_chip_seg_on_pad(&cells->chip, pad);
    level ^= cells->chip.reg[VP_REG_INVERSE] ? VP_FULL : 0;
    for (int bit = VP_LEVEL_BITS - depth; bit < VP_LEVEL_BITS; bit++) {
        int at = vp_ram_bit_of(controller, (vp_pixel_bit){row, seg, bit}), mask = 1 << at % 8;
        uint8_t *wanted = &cells->wanted[at / 8];
        *wanted = (uint8_t)(level >> bit & 1 ? *wanted | mask : *wanted & ~mask);
    }
}

static void want_picture(vp_wrong_cells *cells, const vp_panel *panel, const vp_expected *expected)
{
    vp_view view;
    vp_picture actual;
    vp_view_of(panel, &cells->chip, &view);
    vp_panel_picture(panel, &cells->chip, &actual);
    for (int line = 0; line < panel->com.count; line++)
        for (int along = 0; along < panel->seg.count && view.row[line] != VP_NOT_SCANNED; along++) {
            size_t at = (size_t)(panel->portrait ? along * panel->width + line
                                                 : line * panel->width + along);
            for (int half = 0;
                 half <= panel->seg.paired && vp_pixel_differs(expected, at, actual.level[at]);
                 half++)
                want_pixel(cells, view.row[line], panel->seg.pad[along] + half,
                           expected->picture.level[at]);
        }
}

vp_wrong_cells *vp_find_wrong_cells(vp_quick_replay *replay)
{
    vp_wrong_cells *cells = vp_alloc(sizeof *cells);
    vp_quick_replay_seek(replay, 0);
    for (size_t step = 0; step < replay->count; step++)
        vp_quick_replay_step(replay, step, cells->writers);
    vp_chip_advance(&replay->chip, replay->history->end);
    vp_chip_copy(&cells->chip, &replay->chip);
    const vp_chip *chip = &cells->chip;
    int size = (int)vp_ram_size(chip->controller);
    memcpy(cells->wanted, chip->ram.cells, (size_t)size);
    if (vp_shows_ram(chip))
        want_picture(cells, replay->panel, replay->expected);
    for (int cell = 0; cell < size; cell++) {
        cells->is_wrong[cell] =
            cells->writers[cell] && cells->wanted[cell] != chip->ram.cells[cell];
        if (!cells->is_wrong[cell])
            continue;
        if (!cells->wrong_count || cells->writers[cell] < cells->writers[cells->first_cell])
            cells->first_cell = cell;
        if (!cells->wrong_count++ || cells->writers[cell] > cells->writers[cells->last_cell])
            cells->last_cell = cell;
    }
    return cells;
}

/* Whether the same change to each wrong byte makes it right. */
static bool is_cured_by(const vp_wrong_cells *cells, vp_remap remap, uint8_t flipped)
{
    for (int cell = 0; cell < (int)vp_ram_size(cells->chip.controller); cell++)
        if (cells->is_wrong[cell] &&
            cells->wanted[cell] !=
                ((uint8_t)vp_remap_bytes(&remap, cells->chip.ram.cells[cell]) ^ flipped))
            return false;
    return cells->wrong_count > 2;
}

/* A line with the right pixels that all wrong bytes are copied from, or -1. */
static int repeated_line(const vp_wrong_cells *cells)
{
    const vp_controller *controller = cells->chip.controller;
    int width = controller->columns, size = (int)vp_ram_size(controller);
    for (int line = 0; line < controller->lines; line++) {
        const uint8_t *source = cells->chip.ram.cells + line * width;
        int lit = 0, cell = 0;
        for (; cell < size &&
               !(cells->is_wrong[cell] &&
                 (cell / width == line || source[cell % width] != cells->chip.ram.cells[cell]));
             cell++)
            lit += cells->is_wrong[cell] && source[cell % width];
        if (cell == size && lit > 2 && 8 * lit > cells->wrong_count)
            return line;
    }
    return -1;
}

/* Whether the bytes of an area, read as rows of 8 pixels a byte, are the wanted picture. */
static bool holds_rows(const vp_wrong_cells *cells, vp_rect area, bool lowest_bit_first)
{
    const vp_chip *chip = &cells->chip;
    int stride = area.width / 8;
    for (int y = 0; y < 8 * area.height; y++)
        for (int x = 0; x < 8 * stride; x++) {
            int index = y * stride + x / 8;
            int sent = chip->ram.cells[vp_ram_cell(chip, area.x + index % area.width,
                                                   area.y + index / area.width)];
            int wanted = cells->wanted[vp_ram_cell(chip, area.x + x, area.y + y / 8)];
            if ((sent >> (lowest_bit_first ? x % 8 : 7 - x % 8) & 1) != (wanted >> y % 8 & 1))
                return false;
        }
    return stride > 0;
}

static bool is_sent_by_rows(const vp_wrong_cells *cells, const vp_panel *panel)
{
    const vp_chip *chip = &cells->chip;
    vp_view view;
    vp_view_of(panel, chip, &view);
    vp_rect areas[] = {vp_ram_window(chip),
                       {view.first_column, 0, vp_panel_line_bytes(panel), vp_panel_lines(panel)}};
    for (size_t i = 0; i < 2 * VP_COUNT(areas) && chip->controller->format->depth == 1; i++) {
        vp_rect area = areas[i / 2];
        if (area.x + area.width <= chip->columns &&
            area.y + area.height <= chip->controller->lines && holds_rows(cells, area, i % 2))
            return true;
    }
    return false;
}

/* If every wrong cell is older than its neighbour on one side, an update has stopped
 * short of them. Returns the last byte of that update plus 1, or 0. */
static uint32_t short_update(const vp_wrong_cells *cells, const vp_quick_replay *replay)
{
    const vp_controller *controller = cells->chip.controller;
    int size = (int)vp_ram_size(controller), column = vp_ram_bytes_per_column(controller);
    const int sides[] = {-column, column, -controller->columns, controller->columns};
    const vp_step *newest =
        &replay->steps[vp_data_step(replay, cells->writers[cells->last_cell] - 1)];
    for (size_t i = 0; i < VP_COUNT(sides); i++) {
        uint32_t last = 0;
        int cell = 0;
        for (; cell < size; cell++) {
            int next = cell + sides[i];
            if (cells->is_wrong[cell] && (next < 0 || next >= size ||
                                          cells->writers[next] <= newest->offset + newest->count ||
                                          (i >= 2 && cells->writers[next] - cells->writers[cell] <=
                                                         2u * controller->columns)))
                break;
            last = cells->is_wrong[cell] ? VP_MAX(last, cells->writers[next]) : last;
        }
        if (cell == size)
            return last;
    }
    return 0;
}

static const vp_step *last_scroll_after(const vp_quick_replay *replay, size_t first_step)
{
    const vp_step *set_up = NULL, *moved = NULL;
    for (const vp_step *step = replay->steps; step < replay->steps + replay->count; step++) {
        const vp_command *command = step->call.command;
        bool scrolls = command && command->topic == VP_TOPIC_SCROLL;
        set_up = scrolls && step->call.count > 3 ? step : set_up;
        if (command && step > replay->steps + first_step &&
            (command->topic == VP_TOPIC_SHIFT || command->topic == VP_TOPIC_DRAW))
            moved = step;
        else if (scrolls && step > replay->steps + first_step && step->call.count == 1 &&
                 step->call.bytes[0] & 1)
            moved = set_up;
    }
    return moved;
}

bool vp_describe_wrong_cells(const vp_wrong_cells *cells, const vp_quick_replay *replay,
                             vp_finding_entry *entry)
{
    *entry = (vp_finding_entry){0};
    if (!cells->wrong_count)
        return false;
    const vp_chip *chip = &cells->chip;
    const char *line_name = vp_ram_line_name(chip->controller), *mistake = NULL,
               *fix = "check the code that draws or copies these bytes";
    size_t first = cells->writers[cells->first_cell] - 1;
    vp_location location = vp_data_location(replay, first),
                last = vp_data_location(replay, cells->writers[cells->last_cell] - 1);
    const vp_step *scroll = last_scroll_after(replay, vp_data_step(replay, first));
    uint32_t update = scroll ? 0 : short_update(cells, replay);
    vp_finding *f = &entry->finding;
    vp_label repeated;
    int line;
    if (is_cured_by(cells, (vp_remap){.swaps_nibbles = true}, 0) &&
        chip->controller->format->depth > 1) {
        mistake = "have their two nibbles swapped, so neighbouring pixels change places";
        fix = "pack these pixels in the same order as the rest of the picture";
    } else if (is_cured_by(cells, (vp_remap){.reverses_bits = true}, 0)) {
        mistake = "have their bits in reverse order";
        fix = "reverse the bits of each byte, or convert the picture with the other bit order";
    } else if (is_cured_by(cells, (vp_remap){0}, UINT8_MAX) && cells->wrong_count > 8) {
        mistake = "are inverted";
        fix = "invert each of these bytes";
    } else if (is_sent_by_rows(cells, replay->panel)) {
        mistake = "hold 8 pixels of a row each, and the chip takes 8 pixels of a column from each";
        fix =
            "convert the rows to pages before sending them; 'vpanel pack' does that for a picture";
    } else if ((line = repeated_line(cells)) >= 0) {
        repeated = vp_label_of("repeat the data of %s %d", line_name, line);
        mistake = repeated.text;
        fix = "advance the index into the frame buffer for each line, instead of starting it again";
    }
    if (!mistake && scroll) {
        location = scroll->location;
        vp_set_message(f,
                       "%s (%s) is the last command that moved or drew pixels, and %d byte%s of "
                       "RAM then differ from the expected picture",
                       vp_call_label(scroll->call).text, scroll->call.command->name,
                       cells->wrong_count, vp_plural((uint64_t)cells->wrong_count));
        fix = "check its area and its speed, and the pixels that it moves";
    } else if (!mistake && update) {
        vp_set_message(
            f, "this update stops short: the %d wrong byte%s beside it still hold what %s wrote",
            cells->wrong_count, vp_plural((uint64_t)cells->wrong_count),
            vp_origin_label(location.origin).text);
        location = vp_data_location(replay, update - 1);
        fix = "include the last column and the last line of the area; the end of a window is "
              "inclusive";
    } else {
        vp_set_message(f,
                       "the wrong pixels come from %d byte%s of data, from here to %s%s%s; the "
                       "first is %02X at offset %zu, where the expected picture needs %02X",
                       cells->wrong_count, vp_plural((uint64_t)cells->wrong_count),
                       vp_origin_label(last.origin).text, mistake ? ", which " : "",
                       mistake ? mistake : "", replay->bytes[first], location.offset,
                       vp_ram_remap_byte(chip, cells->wanted[cells->first_cell]));
    }
    vp_set_fix(f, "%s", fix);
    f->id = vp_finding_id(VP_WRONG_PIXELS);
    entry->location = entry->fault = location;
    return mistake;
}
