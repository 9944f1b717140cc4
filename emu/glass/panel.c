#include "glass/panel.h"

/* The RAM pixels that the glass shows along the lines of RAM, or across them. */
static int pixels_shown(const vp_panel *panel, bool along)
{
    bool on_com = along == vp_panel_controller(panel)->format->columns_on_com;
    return on_com ? panel->com.count : panel->seg.count << panel->seg.paired;
}

int vp_panel_line_bytes(const vp_panel *panel)
{
    const vp_ram_format *format = vp_panel_controller(panel)->format;
    return pixels_shown(panel, true) * format->column_bytes / format->column_pixels;
}

int vp_panel_lines(const vp_panel *panel)
{
    return (pixels_shown(panel, false) - 1) / vp_rows_per_line(vp_panel_controller(panel)) + 1;
}

void vp_panel_power_on(const vp_panel *panel, vp_chip *chip, uint32_t noise_seed)
{
    vp_chip_power_on(chip, panel->model, panel->straps, noise_seed);
}

void vp_panel_show(const vp_panel *panel, const vp_pads *pads, vp_picture *picture)
{
    size_t along = panel->portrait ? (size_t)panel->width : 1;
    size_t across = panel->portrait ? 1 : (size_t)panel->width;
    size_t segs = (size_t)panel->seg.count;
    picture->width = panel->width;
    picture->height = panel->height;
    for (int line = 0; line < panel->com.count; line++) {
        const uint8_t *row = pads->level[panel->com.pad[line]];
        uint8_t *out = picture->level + (size_t)line * across;
        for (size_t at = 0; at < segs; at++)
            out[at * along] = vp_panel_level(panel, row, (int)at);
    }
}

void vp_panel_picture(const vp_panel *panel, const vp_chip *chip, vp_picture *picture)
{
    vp_pads pads;
    vp_chip_drive(chip, &pads);
    vp_panel_show(panel, &pads, picture);
}

void vp_panel_unwritten(const vp_panel *panel, const vp_chip *chip, vp_picture *picture)
{
    vp_pads pads;
    vp_chip_drive_unwritten(chip, &pads);
    vp_panel_show(panel, &pads, picture);
}
