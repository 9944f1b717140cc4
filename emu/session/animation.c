#include "session/animation.h"

#include "base/memory.h"
#include "base/output.h"
#include "controllers/timing.h"
#include "glass/gif_file.h"
#include "glass/look.h"
#include "glass/png_file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FRAME_NAME "frame-%05zu.png"

/* A change may miss the scan in progress. The scan after it shows all of the change. */
enum { SCANS_TO_SETTLE = 2 };

struct vp_animation {
    const vp_settings *settings;
    const vp_module *module;
    const char *folder;
    vp_gif *gif;
    size_t count;
    vp_time times[VP_ANIMATION_LIMIT + 1];
    vp_picture last;
    int scans_left;
    bool is_cut, failed;
    vp_error error;
};

vp_animation *vp_animation_open(const vp_settings *settings, const vp_module *module,
                                vp_error *error)
{
    const char *folder = settings->text[VP_TEXT_FRAMES], *gif = settings->text[VP_TEXT_GIF];
    if (folder && mkdir(folder, 0777) != 0 && errno != EEXIST) {
        vp_set_error(error, "%s: cannot make this folder: %s; choose another place", folder,
                     strerror(errno));
        return NULL;
    }
    vp_animation *animation = vp_alloc(sizeof *animation);
    animation->settings = settings;
    animation->module = module;
    animation->folder = folder;
    if (!gif || (animation->gif = vp_gif_open(gif, &module->panel, settings->look, error)))
        return animation;
    free(animation);
    return NULL;
}

static const char *frame_path(const vp_animation *animation, size_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/" FRAME_NAME, animation->folder, number);
    return path;
}

static void add_picture(vp_animation *animation, const vp_picture *picture, vp_time time)
{
    char path[PATH_MAX];
    size_t count = animation->count;
    if (animation->is_cut)
        return;
    animation->times[count] = count ? VP_MAX(time, animation->times[count - 1]) : time;
    animation->is_cut = count == VP_ANIMATION_LIMIT;
    if (animation->is_cut)
        return;
    animation->count++;
    animation->last = *picture;
    vp_image image = vp_draw_look(&animation->module->panel, &animation->module->board.chip,
                                  picture, animation->settings->look, animation->settings->scale);
    if (animation->gif)
        vp_gif_add(animation->gif, &image, animation->times[count]);
    if (animation->folder && !animation->failed)
        animation->failed =
            !vp_png_write(frame_path(animation, count + 1, path), &image, &animation->error);
    vp_image_free(&image);
}

vp_time vp_animation_due(const vp_animation *animation)
{
    const vp_chip *chip = &animation->module->board.chip;
    if (animation->is_cut || !animation->module->frames.any_data)
        return VP_NEVER;
    vp_time next = vp_chip_next_animation(chip);
    if (animation->scans_left && chip->reg[VP_REG_ON]) {
        vp_time scanned = chip->frame_start + chip->timing.scan - 1;
        next = VP_MIN(next, scanned > chip->now ? scanned : scanned + vp_chip_frame_period(chip));
    }
    return next;
}

void vp_animation_on_time(vp_animation *animation, vp_time time)
{
    vp_picture picture;
    vp_module_picture(animation->module, &picture);
    if (!animation->scans_left || !animation->count ||
        memcmp(picture.level, animation->last.level, vp_picture_size(&picture)) != 0)
        add_picture(animation, &picture, time);
    animation->scans_left -= animation->scans_left > 0;
}

void vp_animation_on_frame(vp_animation *animation, vp_time time)
{
    if (!animation->module->watchers.scan && !animation->is_cut)
        vp_animation_on_time(animation, time);
}

void vp_animation_on_traffic(vp_animation *animation)
{
    animation->scans_left = animation->module->watchers.scan ? SCANS_TO_SETTLE : 0;
}

bool vp_animation_is_cut(const vp_animation *animation)
{
    return animation->is_cut;
}

static bool write_times(const vp_animation *animation, vp_error *error)
{
    char path[PATH_MAX];
    /* The last frames of an earlier, longer animation would look like a part of this one. */
    for (size_t stale = animation->count + 1; unlink(frame_path(animation, stale, path)) == 0;)
        stale++;
    vp_output output;
    snprintf(path, sizeof path, "%s/times.csv", animation->folder);
    if (!vp_output_open(&output, path, error))
        return false;
    fputs("file,time_s,delay_s\n", output.file);
    const vp_time *times = animation->times;
    for (size_t i = 0; i < animation->count; i++)
        fprintf(output.file, FRAME_NAME ",%.9f,%.9f\n", i + 1, (double)times[i] / VP_SECOND,
                (double)(times[i + 1] - times[i]) / VP_SECOND);
    return vp_output_commit(&output, error);
}

bool vp_animation_finish(vp_animation *animation, vp_error *error)
{
    const vp_module *module = animation->module;
    vp_picture last;
    vp_panel_picture(&module->panel, &module->board.chip, &last);
    if (!animation->count || animation->scans_left)
        add_picture(animation, &last, vp_module_now(module));
    if (!animation->is_cut)
        animation->times[animation->count] = vp_module_now(module);
    if (animation->failed)
        *error = animation->error;
    if (animation->failed || (animation->folder && !write_times(animation, error)))
        return false;
    vp_gif *gif = animation->gif;
    animation->gif = NULL;
    return !gif || vp_gif_finish(gif, animation->times[animation->count], error);
}

void vp_animation_free(vp_animation *animation)
{
    if (animation && animation->gif)
        vp_gif_discard(animation->gif);
    free(animation);
}
