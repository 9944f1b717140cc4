#include "support/chip_rig.h"

#include <string.h>

vp_chip chip;

void power_on_strapped(const char *controller, vp_straps straps)
{
    vp_chip_power_on(&chip, vp_controller_find(controller), straps, 1);
    memset(chip.ram.cells, 0, sizeof chip.ram.cells);
}

void power_on(const char *controller)
{
    power_on_strapped(controller, (vp_straps){0});
}

void command(const char *hex)
{
    vp_chip_write_hex(&chip, hex);
}

void data(const char *hex)
{
    uint8_t bytes[64];
    vp_chip_write(&chip, VP_DATA, bytes, vp_bytes_of_hex(hex, bytes, sizeof bytes));
}

void data_run(uint8_t byte, size_t count)
{
    static uint8_t bytes[VP_RAM_BYTES];
    assert_true(count <= sizeof bytes);
    memset(bytes, byte, count);
    vp_chip_write(&chip, VP_DATA, bytes, count);
}

void pass(vp_time time)
{
    vp_chip_advance(&chip, chip.now + time);
}

void pass_frames(int64_t frames)
{
    pass(frames * vp_chip_frame_period(&chip));
}

vp_label ram_at(int line, int cell, size_t count)
{
    return vp_hex(&chip.ram.cells[line * vp_controller_of(&chip)->columns + cell], count);
}

vp_label read_data(size_t count)
{
    uint8_t bytes[16] = {0};
    for (size_t i = 0; i < count; i++)
        bytes[i] = vp_chip_read(&chip, VP_DATA);
    return vp_hex(bytes, count);
}

int row_on_com(int com)
{
    int rows[VP_MAX_COMS];
    vp_chip_rows_on_coms(&chip, rows);
    return rows[com];
}

static const vp_pads *pads(void)
{
    static vp_pads driven;
    vp_chip_drive(&chip, &driven);
    return &driven;
}

int level_at(int com, int seg)
{
    return pads()->level[com][seg];
}

int driven_pads(void)
{
    const vp_pads *driven = pads();
    int count = 0;
    for (int com = 0; com < VP_MAX_COMS; com++)
        for (int seg = 0; seg < VP_MAX_SEGS; seg++)
            count += driven->level[com][seg] != 0;
    return count;
}

float tone_of(int level)
{
    float tones[VP_LEVELS];
    vp_chip_tones(&chip, tones);
    return tones[level];
}

double frame_rate(void)
{
    return (double)VP_SECOND / (double)vp_chip_frame_period(&chip);
}
