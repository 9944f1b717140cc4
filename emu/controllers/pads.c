#include "controllers/pads.h"

#include "base/memory.h"
#include "controllers/timing.h"

#include <string.h>

/* level = (RAM & keep) ^ flip covers normal, inverse, all on and all off. */
typedef struct {
    const uint8_t *cells;
    uint8_t keep, flip;
} view;

static view picture_view(const vp_chip *chip)
{
    const uint8_t *reg = chip->reg;
    if (vp_chip_darkness(chip) != VP_SHOWING || reg[VP_REG_ALL_OFF])
        return (view){chip->ram.cells, 0, 0};
    /* Unverified except on the SH1106 and SH1107: "all on" wins over "inverse". */
    if (reg[VP_REG_ALL_ON])
        return (view){chip->ram.cells, 0, VP_FULL};
    return (view){chip->ram.cells, VP_FULL, reg[VP_REG_INVERSE] ? VP_FULL : 0};
}

static void drive_steps(const vp_chip *chip, view from, int first, int end, vp_pads *pads)
{
    const vp_controller *controller = vp_controller_of(chip);
    uint8_t levels[VP_MAX_SEGS], on_pads[VP_MAX_SEGS];
    uint16_t pad_of[VP_MAX_SEGS];
    size_t segs = chip->segs;
    for (size_t seg = 0; controller->seg_pad && first < end && seg < segs; seg++)
        pad_of[seg] = (uint16_t)controller->seg_pad(chip, (int)seg);
    for (int i = first; i < end; i++) {
        vp_scan_step step = controller->scan(chip, i);
        if (step.row == VP_NOT_SCANNED)
            continue;
        vp_ram_row_levels(chip, from.cells, step.row, controller->seg_pad ? levels : on_pads);
        for (size_t seg = 0; controller->seg_pad && seg < segs; seg++)
            on_pads[pad_of[seg]] = levels[seg];
        /* Unverified: if two steps drive the same pad, the higher level shows. */
        uint8_t *row = pads->level[step.com];
        for (size_t seg = 0; seg < segs; seg++) {
            uint8_t level = (on_pads[seg] & from.keep) ^ from.flip;
            row[seg] = VP_MAX(row[seg], level);
        }
        if (step.second_com)
            memcpy(pads->level[step.second_com], row, segs);
    }
}

static int step_count(const vp_chip *chip)
{
    return vp_controller_of(chip)->scan_steps(chip);
}

void vp_chip_drive(const vp_chip *chip, vp_pads *pads)
{
    memset(pads, 0, sizeof *pads);
    drive_steps(chip, picture_view(chip), 0, step_count(chip), pads);
}

void vp_chip_drive_unwritten(const vp_chip *chip, vp_pads *pads)
{
    memset(pads, 0, sizeof *pads);
    drive_steps(chip, (view){chip->ram.written, VP_FULL, VP_FULL}, 0, step_count(chip), pads);
}

void vp_chip_rows_on_coms(const vp_chip *chip, int rows[VP_MAX_COMS])
{
    const vp_controller *controller = vp_controller_of(chip);
    for (int com = 0; com < VP_MAX_COMS; com++)
        rows[com] = VP_NOT_SCANNED;
    for (int i = 0, steps = step_count(chip); i < steps; i++) {
        vp_scan_step step = controller->scan(chip, i);
        rows[step.com] = step.row;
        if (step.second_com)
            rows[step.second_com] = step.row;
    }
}

int vp_chip_seg_on_pad(const vp_chip *chip, int pad)
{
    const vp_controller *controller = vp_controller_of(chip);
    for (int seg = 0; controller->seg_pad && seg < chip->segs; seg++)
        if (controller->seg_pad(chip, seg) == pad)
            return seg;
    return pad;
}

void vp_scan_advance(vp_scan *scan, vp_chip *chip, vp_time now)
{
    now = VP_MAX(now, chip->now);
    /* A scroll step moves the whole picture between two frames, so it restarts the scan. */
    vp_time scroll_step = vp_chip_last_scroll_step(chip, now);
    bool restarts = !chip->reg[VP_REG_ON] || scroll_step > chip->now;
    if (chip->reg[VP_REG_ON]) {
        vp_time frame_start = now - (now - chip->frame_start) % vp_chip_frame_period(chip);
        vp_chip_advance(chip, VP_MAX(frame_start, scroll_step));
    }
    if (scan->steps_done && (restarts || scan->frame != chip->frames)) {
        memset(&scan->pads, 0, sizeof scan->pads);
        scan->steps_done = 0;
    }
    scan->frame = chip->frames;
    if (chip->reg[VP_REG_ON]) {
        int reached = vp_chip_steps_scanned(chip, now);
        drive_steps(chip, picture_view(chip), scan->steps_done, reached, &scan->pads);
        scan->steps_done = VP_MAX(scan->steps_done, reached);
    }
    vp_chip_advance(chip, now);
}

void vp_scan_picture(const vp_scan *scan, const vp_chip *chip, vp_pads *pads)
{
    if (!chip->reg[VP_REG_ON] || scan->frame != chip->frames) {
        vp_chip_drive(chip, pads);
        return;
    }
    *pads = scan->pads;
    drive_steps(chip, picture_view(chip), scan->steps_done, step_count(chip), pads);
}
