#include "glass/view.h"

#include "base/memory.h"

#include <limits.h>

int vp_address_on_pad(const vp_chip *chip, int pad)
{
    return vp_ram_address_of_seg(chip, vp_chip_seg_on_pad(chip, pad));
}

/* The direction that nearly all steps between neighbours agree on. */
static int direction_of(int forwards, int backwards, int steps)
{
    return steps && 4 * forwards >= 3 * steps ? 1 : steps && 4 * backwards >= 3 * steps ? -1 : 0;
}

static void view_rows(const vp_panel *panel, const vp_chip *chip, vp_view *view)
{
    int rows[VP_MAX_COMS], count = panel->com.count, forwards = 0, backwards = 0, last = -1;
    vp_chip_rows_on_coms(chip, rows);
    for (int line = 0; line < count; line++) {
        int row = view->row[line] = rows[panel->com.pad[line]];
        view->dark_lines += row == VP_NOT_SCANNED;
        if (row == VP_NOT_SCANNED)
            continue;
        if (last >= 0 && last == line - 1) {
            int step = (row - view->row[last] + chip->coms) % chip->coms;
            forwards += step == 1;
            backwards += step == chip->coms - 1;
        }
        last = line;
    }
    view->row_direction = direction_of(forwards, backwards, count - view->dark_lines - 1);
    if (last < 0)
        return;
    int from_start = view->row_direction < 0 ? count - 1 - last : last;
    view->first_row = ((view->row[last] - from_start) % chip->coms + chip->coms) % chip->coms;
}

static void view_segs(const vp_panel *panel, const vp_chip *chip, vp_view *view)
{
    int pixels = vp_pixels_per_column(chip->controller), paired = panel->seg.paired;
    int unit = VP_MAX(pixels, 1 + paired), forwards = 0, backwards = 0, last = 0;
    view->first_address = INT_MAX;
    for (int at = 0; at < panel->seg.count; at++) {
        int address = vp_address_on_pad(chip, panel->seg.pad[at]);
        view->first_address = VP_MIN(view->first_address, address & ~paired);
        view->last_address = VP_MAX(view->last_address, address | paired);
        forwards += at && address / unit == last + 1;
        backwards += at && address / unit == last - 1;
        last = address / unit;
    }
    view->column_direction =
        direction_of(forwards, backwards, (panel->seg.count << paired) / unit - 1);
}

void vp_view_of(const vp_panel *panel, const vp_chip *chip, vp_view *view)
{
    const vp_ram_format *format = chip->controller->format;
    *view = (vp_view){0};
    view_rows(panel, chip, view);
    view_segs(panel, chip, view);
    int first = format->columns_on_com ? view->first_row : view->first_address;
    int last = format->columns_on_com ? first + panel->com.count - 1 : view->last_address;
    view->first_column = first / format->column_pixels;
    view->last_column = last / format->column_pixels;
}
