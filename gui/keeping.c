/* Screenshots and GIFs, under new names in the current folder. */
#include "window.h"

#include <unistd.h>

enum { GIF_SCALE = 4, LEAST_PNG_SCALE = 4 };

static gui_line unused_name(const char *extension)
{
    for (int number = 1;; number++) {
        gui_line name = gui_format("vpanel-%03d.%s", number, extension);
        if (access(name.text, F_OK) != 0)
            return name;
    }
}

static void report(gui_window *w, bool is_saved, const char *name, const vp_error *error)
{
    gui_tell(w, !is_saved, "%s%s", is_saved ? "Saved " : "", is_saved ? name : error->message);
    fprintf(stderr, "vpanel: %s%s\n", is_saved ? "saved " : "", is_saved ? name : error->message);
}

static void save(gui_window *w, const vp_image *image)
{
    vp_error error;
    gui_line name = unused_name("png");
    report(w, vp_image_save(image, name.text, &error), name.text, &error);
}

void gui_save_glass(gui_window *w, int64_t unused)
{
    vp_image image =
        vp_inspect_glass(w->inspector, gui_sight(w), SDL_max(w->scale, LEAST_PNG_SCALE), w->turns);
    save(w, &image);
    vp_image_free(&image);
}

void gui_save_window(gui_window *w, int64_t unused)
{
    w->message_until = 0;
    gui_draw(w);
    const SDL_Surface *surface = w->canvas.surface;
    vp_image image = {surface->w, surface->h, 3, SDL_malloc(3 * (size_t)surface->w * surface->h)};
    if (image.pixels &&
        SDL_ConvertPixels(surface->w, surface->h, surface->format->format, surface->pixels,
                          surface->pitch, SDL_PIXELFORMAT_RGB24, image.pixels, 3 * surface->w) == 0)
        save(w, &image);
    SDL_free(image.pixels);
}

/* The film runs on the wall clock, so that it keeps slow motion and steps as they were seen. */
void gui_film(gui_window *w)
{
    if (!*w->gif_name.text)
        return;
    vp_image image = vp_inspect_glass(w->inspector, gui_sight(w), GIF_SCALE, w->gif_turns);
    vp_inspect_add_to_gif(w->inspector, &image, w->now);
    vp_image_free(&image);
}

void gui_toggle_gif(gui_window *w, int64_t unused)
{
    vp_error error;
    gui_line name = w->gif_name;
    *w->gif_name.text = '\0';
    if (*name.text) {
        report(w, vp_inspect_end_gif(w->inspector, w->now, &error), name.text, &error);
        return;
    }
    if (w->overview.is_provisional) {
        gui_tell(w, true,
                 "The size of the glass is not known yet. Wait for more traffic, or name the panel "
                 "with --panel.");
        return;
    }
    name = unused_name("gif");
    if (!vp_inspect_begin_gif(w->inspector, name.text, &error)) {
        report(w, false, name.text, &error);
        return;
    }
    w->gif_name = name;
    w->gif_turns = w->turns;
    gui_film(w);
    gui_tell(w, false, "Recording %s. G ends it.", name.text);
}
