/* The glass at the cursor, and files of it. */
#include "inspect/inspector.h"

#include "base/memory.h"
#include "glass/png_file.h"

#include <stdlib.h>
#include <string.h>

static vp_image turned(vp_image image, int turns)
{
    ptrdiff_t width = image.width, last_row = width * (image.height - 1);
    /* Where the new top left lies in the old image, and the way to the right and down from it. */
    const ptrdiff_t walks[4][3] = {{0, 1, width},
                                   {last_row, -width, 1},
                                   {last_row + width - 1, -1, -width},
                                   {width - 1, width, -1}};
    const ptrdiff_t *walk = walks[turns];
    vp_image out = turns % 2 ? vp_image_new(image.height, image.width, 3)
                             : vp_image_new(image.width, image.height, 3);
    uint8_t *to = out.pixels;
    for (int y = 0; y < out.height; y++)
        for (int x = 0; x < out.width; x++, to += 3)
            memcpy(to, image.pixels + 3 * (walk[0] + x * walk[1] + y * walk[2]), 3);
    vp_image_free(&image);
    return out;
}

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
    }
    return turns & 3 ? turned(image, turns & 3) : image;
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
