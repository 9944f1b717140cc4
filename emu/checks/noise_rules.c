/* RAM that shows before it was written. */
#include "checks/rules.h"

/* Many drivers wait 100 ms for the supply between "display on" and their first frame. */
#define NOTICEABLE (20 * VP_MS)
#define PLAIN_TO_SEE (150 * VP_MS)

static int count_noise(const vp_checks *checks, const vp_chip *chip, vp_rect *area)
{
    vp_picture noise;
    int count = 0, left = INT16_MAX, top = INT16_MAX, right = 0, bottom = 0;
    if (vp_chip_darkness(chip) != VP_SHOWING || chip->reg[VP_REG_ALL_ON] ||
        chip->reg[VP_REG_ALL_OFF])
        return -1;
    vp_panel_unwritten(checks->panel, chip, &noise);
    for (int y = 0; y < noise.height; y++)
        for (int x = 0; x < noise.width; x++)
            if (noise.level[y * noise.width + x]) {
                count++;
                left = VP_MIN(left, x);
                right = VP_MAX(right, x);
                top = VP_MIN(top, y);
                bottom = y;
            }
    *area = (vp_rect){left, top, right - left + 1, bottom - top + 1};
    return count;
}

void vp_noise_before(vp_checks *checks, const vp_moment *moment)
{
    vp_time pause = moment->event->time - checks->last_traffic;
    vp_rect area;
    if (checks->power.glass_is_clean || pause < NOTICEABLE ||
        !vp_event_is_transfer(moment->event) ||
        vp_board_target(moment->board, moment->event) != VP_TO_DISPLAY)
        return;
    int count = count_noise(checks, &moment->board->chip, &area);
    checks->power.glass_is_clean = count == 0;
    /* A slow first frame is still a first frame. */
    if (count <= 0 || (checks->any_data && pause < PLAIN_TO_SEE))
        return;
    vp_finding *f =
        vp_note(checks->findings, VP_UNINITIALISED_RAM, 0,
                pause >= PLAIN_TO_SEE ? VP_WARNING : VP_NOTE, checks->setters[VP_REG_ON].sent.spot);
    vp_word(f,
            "the display is switched on before its RAM is written, so %d pixels show power-on "
            "noise for %s",
            count, vp_time_label(pause).text);
    vp_advise(f, "write a whole frame, or clear the RAM, before AF");
}

void vp_noise_finish(vp_checks *checks, const vp_board *board, const vp_state *state)
{
    vp_rect area;
    int count = count_noise(checks, &state->chip, &area);
    if (count <= 0 || (vp_stopped_midway(checks, board) &&
                       checks->bursts.now.number <= 1 + checks->controller->lines &&
                       !vp_has_error(checks, 0, VP_DATA_LOST)))
        return;
    vp_findings_drop(checks->findings, VP_UNINITIALISED_RAM);
    for (vp_noted *noted = checks->findings->items;
         noted < checks->findings->items + checks->findings->count; noted++)
        if (noted->kind == VP_I2C_WRITE_TRUNCATED ||
            (noted->kind >= VP_ADDRESSING_MODE && noted->kind <= VP_WINDOW_REVERSED))
            noted->finding.severity = VP_ERROR; /* so that is why the clearing failed */
    vp_finding *f =
        vp_note(checks->findings, VP_UNINITIALISED_RAM, 0, VP_ERROR,
                checks->any_ink ? checks->first_ink : vp_setting_spot(checks, state, VP_REG_ON));
    vp_word(f,
            "%d pixels within x %d-%d, y %d-%d show RAM that was never written, as power-on noise",
            count, area.x, area.x + area.width - 1, area.y, area.y + area.height - 1);
    vp_advise(f, vp_has_error(checks, 0, VP_DATA_LOST)
                     ? "mend the finding above, which most likely causes this"
                     : "write every byte under the glass once, before AF");
    if (checks->bursts.thin_lines < checks->panel->com.count / 8 ||
        vp_findings_get(checks->findings, VP_INCOMPLETE_COLUMN))
        return;
    f = vp_note(checks->findings, VP_INCOMPLETE_COLUMN, 0, VP_ERROR,
                checks->bursts.first_thin_line);
    vp_word(f,
            "each page gets %d bytes, one a column, and the %s takes four a column: the picture is "
            "squeezed into a quarter of the glass, in wrong greys",
            checks->panel->seg.count, checks->controller->name);
    vp_advise(f, "send four bytes a column, one for each bit of the level; for a mono picture, the "
                 "same byte four times");
}
