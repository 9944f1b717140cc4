#include "session/film.h"

#include "base/memory.h"
#include "base/output.h"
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

struct vp_film {
    const vp_settings *settings;
    const vp_panel *panel;
    const char *folder;
    vp_gif *gif;
    size_t count;
    vp_time times[VP_FILM_LIMIT + 1];
    bool failed;
    vp_error error;
};

vp_film *vp_film_open(const vp_settings *settings, const vp_panel *panel, vp_error *error)
{
    const char *folder = settings->text[VP_TEXT_FRAMES], *gif = settings->text[VP_TEXT_GIF];
    if (folder && mkdir(folder, 0777) != 0 && errno != EEXIST) {
        vp_set_error(error, "%s: cannot make this folder: %s; choose another place", folder,
                     strerror(errno));
        return NULL;
    }
    vp_film *film = vp_alloc(sizeof *film);
    film->settings = settings;
    film->panel = panel;
    film->folder = folder;
    if (!gif || (film->gif = vp_gif_open(gif, panel, settings->look, error)))
        return film;
    free(film);
    return NULL;
}

static const char *frame_path(const vp_film *film, size_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/" FRAME_NAME, film->folder, number);
    return path;
}

bool vp_film_add(vp_film *film, const vp_chip *chip, const vp_picture *picture, vp_time time)
{
    char path[PATH_MAX];
    if (film->count == VP_FILM_LIMIT) {
        film->times[film->count] = film->times[film->count] ? film->times[film->count] : time;
        return false;
    }
    time = film->count ? VP_MAX(time, film->times[film->count - 1]) : time;
    film->times[film->count++] = time;
    vp_image image =
        vp_draw_look(film->panel, chip, picture, film->settings->look, film->settings->scale);
    if (film->gif)
        vp_gif_add(film->gif, &image, time);
    if (film->folder && !film->failed)
        film->failed = !vp_png_write(frame_path(film, film->count, path), &image, &film->error);
    vp_image_free(&image);
    return true;
}

size_t vp_film_length(const vp_film *film)
{
    return film->count;
}

static bool write_times(const vp_film *film, vp_error *error)
{
    char path[PATH_MAX];
    /* The tail of an earlier, longer film would pass for a part of this one. */
    for (size_t stale = film->count + 1; unlink(frame_path(film, stale, path)) == 0;)
        stale++;
    vp_output output;
    snprintf(path, sizeof path, "%s/times.csv", film->folder);
    if (!vp_output_open(&output, path, error))
        return false;
    fputs("file,time_s,delay_s\n", output.file);
    for (size_t i = 0; i < film->count; i++)
        fprintf(output.file, FRAME_NAME ",%.9f,%.9f\n", i + 1, (double)film->times[i] / VP_SECOND,
                (double)(film->times[i + 1] - film->times[i]) / VP_SECOND);
    return vp_output_commit(&output, error);
}

bool vp_film_finish(vp_film *film, vp_time end, vp_error *error)
{
    if (!film->times[film->count])
        film->times[film->count] = end;
    if (film->failed)
        *error = film->error;
    bool done = !film->failed && (!film->folder || write_times(film, error));
    if (done && film->gif) {
        done = vp_gif_finish(film->gif, film->times[film->count], error);
        film->gif = NULL;
    }
    vp_film_discard(film);
    return done;
}

void vp_film_discard(vp_film *film)
{
    if (film->gif)
        vp_gif_discard(film->gif);
    free(film);
}
