/* The glass at the cursor, and files of it. */
#include "inspect/inspector.h"

#include "base/memory.h"
#include "glass/png_file.h"
#include "glass/turning.h"

#include <stdlib.h>
#include <string.h>

vp_image vp_inspect_glass(vp_inspector *inspector, vp_sight sight, int scale, int turns)
{
    const vp_panel *panel = &inspector->module->panel;
    const vp_chip *chip = vp_inspector_chip(inspector);
    vp_image image;
    scale = VP_MAX(1, VP_MIN(scale, VP_MAX_SCALE));
    if (inspector->fix_count) {
        vp_light light;
        vp_light_of(&inspector->fixed_glass.picture, inspector->fixed_glass.tones, &light);
        image = vp_draw_glass(panel, &light, scale);
    } else if (sight == VP_SIGHT_EYE && inspector->journal.count) {
        vp_light light;
        vp_persistence_light(&inspector->persistence, panel, vp_player_point(&inspector->cursor),
                             &light);
        image = vp_draw_glass(panel, &light, scale);
    } else {
        vp_picture picture;
        vp_panel_picture(panel, chip, &picture);
        image = vp_draw_look(panel, chip, &picture, VP_LOOK_GLASS, scale);
        turns -= panel->turns;
    }
    vp_turn_image(&image, turns);
    return image;
}

bool vp_image_save(const vp_image *image, const char *path, vp_error *error)
{
    return vp_png_write(path, image, error);
}

bool vp_inspect_begin_gif(vp_inspector *inspector, const char *path, vp_error *error)
{
    if (inspector->gif)
        vp_gif_discard(inspector->gif);
    free(inspector->gif_path);
    inspector->gif_path = vp_copy_text(path);
    inspector->gif =
        vp_gif_open(inspector->gif_path, &inspector->module->panel, VP_LOOK_GLASS, error);
    return inspector->gif != NULL;
}

void vp_inspect_add_to_gif(vp_inspector *inspector, const vp_image *image, vp_time time)
{
    vp_gif_add(inspector->gif, image, time);
}

bool vp_inspect_end_gif(vp_inspector *inspector, vp_time time, vp_error *error)
{
    vp_gif *gif = inspector->gif;
    inspector->gif = NULL;
    return vp_gif_finish(gif, time, error);
}
