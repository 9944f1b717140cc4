/* RAM that shows before it was written. */
#include "checks/rule.h"

/* Many drivers wait 100 ms for the supply between "display on" and their first frame. */
#define NOTICEABLE (20 * VP_MS)
#define OBVIOUS (150 * VP_MS)

enum { BEFORE_FIRST_FRAME, AT_THE_END };

typedef struct {
    bool glass_is_clean;
} state;

/* Counts the pixels that are set, or those that are not, and gives the area around them. */
static int count_pixels(const vp_picture *picture, bool set, vp_rect *area)
{
    int count = 0, left = INT16_MAX, top = INT16_MAX, right = 0, bottom = 0;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++)
            if ((picture->level[y * picture->width + x] != 0) == set) {
                count++;
                left = VP_MIN(left, x);
                right = VP_MAX(right, x);
                top = VP_MIN(top, y);
                bottom = y;
            }
    *area = count ? (vp_rect){left, top, right - left + 1, bottom - top + 1} : (vp_rect){0};
    return count;
}

/* Returns -1 if the glass does not show RAM. */
static int count_noise(const vp_context *context, const vp_chip *chip, vp_rect *area)
{
    vp_picture noise;
    if (!vp_shows_ram(chip))
        return -1;
    vp_panel_unwritten(context->panel, chip, &noise);
    return count_pixels(&noise, true, area);
}

static void on_before(void *self, const vp_context *context)
{
    state *s = self;
    vp_time pause = context->event->time - context->last_traffic;
    vp_rect area;
    if (s->glass_is_clean || pause < NOTICEABLE || !vp_event_is_transfer(context->event) ||
        vp_board_target(context->board, context->event) != VP_TO_DISPLAY)
        return;
    int count = count_noise(context, &context->board->chip, &area);
    s->glass_is_clean = count == 0;
    /* A slow first frame is still a first frame. */
    if (count <= 0 || (context->has_data && pause < OBVIOUS))
        return;
    vp_finding *f = vp_suspect(context, VP_UNINITIALISED_RAM, BEFORE_FIRST_FRAME,
                               pause >= OBVIOUS ? VP_WARNING : VP_NOTE,
                               context->setters[VP_REG_ON].sent.location);
    vp_set_message(f,
                   "the display is switched on before its RAM is written, and %d pixels show "
                   "power-on noise for %s",
                   count, vp_time_label(pause).text);
    vp_set_fix(f, "write a whole frame, or clear the RAM, before AF");
}

static void on_command(void *self, const vp_context *context, const vp_call *call)
{
    state *s = self;
    if (call->command && call->command->topic == VP_TOPIC_LAYOUT)
        s->glass_is_clean = false;
}

/* Whether the written part is one large rectangle that is narrower than the glass. */
static bool fills_smaller_glass(const vp_context *context, const vp_chip *chip)
{
    vp_picture noise;
    vp_panel_unwritten(context->panel, chip, &noise);
    vp_rect written;
    int count = count_pixels(&noise, false, &written);
    return count == written.width * written.height && written.width < noise.width &&
           written.width % 2 == 0 && 4 * count >= noise.width * noise.height;
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    vp_rect area;
    int count = count_noise(context, &shown->chip, &area);
    bool is_in_first_frame =
        vp_stopped_midway(context) && context->burst.number <= context->controller->lines;
    if (count <= 0 || (is_in_first_frame && !vp_picture_is_suspect(context->findings)))
        return;
    vp_finding_entry *earlier = vp_findings_get(context->findings, VP_UNINITIALISED_RAM);
    if (earlier)
        vp_findings_remove(context->findings, earlier);
    vp_finding *f =
        vp_suspect(context, VP_UNINITIALISED_RAM, AT_THE_END, VP_ERROR,
                   context->has_lit_pixels ? context->first_lit_pixels
                                           : vp_setting_location(context, shown, VP_REG_ON));

    vp_set_message(
        f, "%d pixels within x %d-%d, y %d-%d show RAM that was never written, as power-on noise",
        count, area.x, area.x + area.width - 1, area.y, area.y + area.height - 1);
    vp_set_fix(f, "write every byte under the glass once, before AF");
    vp_suggest_other_glass(context, fills_smaller_glass(context, &shown->chip));
    vp_propose(context, (vp_edit){VP_EDIT_CLEAR_RAM, .location.position = VP_END_OF_TRAFFIC});
}

const vp_rule vp_noise_rule = {
    .size = sizeof(state), .before = on_before, .command = on_command, .finish = on_finish};
