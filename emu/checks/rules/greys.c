/* Grey tables and drive voltages that spoil the levels. */
#include "checks/rule.h"

#define FAINT 0.25f

static bool has_greys(const vp_context *context, const vp_chip *chip)
{
    vp_picture picture;
    vp_panel_picture(context->panel, chip, &picture);
    for (size_t at = 0; at < vp_picture_size(&picture); at++)
        if (picture.level[at] % VP_FULL)
            return true;
    return false;
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    const vp_chip *chip = &shown->chip;
    float tones[VP_LEVELS], least = 1, most = 0;
    if (vp_chip_darkness(chip) != VP_SHOWING || !context->has_lit_pixels)
        return;
    vp_chip_tones(chip, tones);
    int falls = 0, first_fall = 0;
    int step = context->controller->format->depth == 1 ? VP_FULL : 1;
    for (int level = 0; level < VP_LEVELS; level += step) {
        least = VP_MIN(least, tones[level]);
        most = VP_MAX(most, tones[level]);
        if (level && step == 1 && tones[level] < tones[level - 1] && !falls++)
            first_fall = level;
    }
    if (falls && falls < VP_FULL) {
        /* An LCD's reset palette falls at every other level. */
        bool is_absent = context->controller->is_lcd && falls >= VP_FULL / 2;
        vp_finding *f = vp_suspect(context, VP_GREY_TABLE, 0,
                                   is_absent && has_greys(context, chip) ? VP_ERROR : VP_WARNING,
                                   context->first_lit_pixels);
        vp_set_message(f, "%s: level %d is weaker than level %d, so greys come out of order",
                       is_absent ? "no usable palette is loaded" : "the grey table does not rise",
                       first_fall, first_fall - 1);
        vp_set_fix(
            f,
            context->controller->is_lcd
                ? "load all 64 pulse widths (80 to BF) in the extended set, rising with the level"
                : "send a table whose pulse widths rise with the level, or select the linear "
                  "table");
    }
    if (context->controller->is_lcd && most - least < FAINT) {
        vp_finding *f = vp_suspect(context, VP_LCD_VOLTAGE, 0, VP_WARNING,
                                   vp_setting_location(context, shown, VP_REG_CONTRAST));
        vp_set_message(
            f,
            "regulator ratio, volume and bias give a voltage far from any known init's, so the "
            "glass is likely to look %s",
            least > FAINT ? "all dark" : "blank");
        vp_set_fix(f, "start from the values of a known init, such as %.60s",
                   context->controller->power_up);
    }
}

const vp_rule vp_greys_rule = {.finish = on_finish};
