#include "screenshots.h"

#include "display.h"
#include "glass.h"
#include "message.h"
#include "playback.h"
#include "text.h"

#include <unistd.h>

enum { GIF_SCALE = 4, MIN_PNG_SCALE = 4 };

static gui_string gif_name; /* empty unless a GIF is being recorded */
static int gif_turns;

bool gui_is_recording(void)
{
    return *gif_name.text;
}

static gui_string unused_name(const char *extension)
{
    for (int number = 1;; number++) {
        gui_string name = gui_format("vpanel-%03d.%s", number, extension);
        if (access(name.text, F_OK) != 0)
            return name;
    }
}

static void report(bool is_saved, const char *name, const vp_error *error)
{
    gui_show_message(!is_saved, "%s%s", is_saved ? "Saved " : "", is_saved ? name : error->message);
    fprintf(stderr, "vpanel: %s%s\n", is_saved ? "saved " : "", is_saved ? name : error->message);
}

static void save(const vp_image *image)
{
    vp_error error;
    gui_string name = unused_name("png");
    report(vp_image_save(image, name.text, &error), name.text, &error);
}

void gui_save_glass(int64_t unused)
{
    vp_image image = vp_inspect_glass(gui_view->inspector, gui_sight(),
                                      SDL_max(gui_glass->scale, MIN_PNG_SCALE), gui_glass->turns);
    save(&image);
    vp_image_free(&image);
}

void gui_save_frame(void)
{
    const SDL_Surface *surface = gui_last_frame();
    if (!surface)
        return;
    vp_image image = {surface->w, surface->h, 3, SDL_malloc(3 * (size_t)surface->w * surface->h)};
    if (image.pixels &&
        SDL_ConvertPixels(surface->w, surface->h, surface->format->format, surface->pixels,
                          surface->pitch, SDL_PIXELFORMAT_RGB24, image.pixels, 3 * surface->w) == 0)
        save(&image);
    SDL_free(image.pixels);
}

/* The GIF uses the wall clock, so it shows slow motion and single steps as the user saw them. */
void gui_record_frame(void)
{
    if (!*gif_name.text)
        return;
    vp_image image = vp_inspect_glass(gui_view->inspector, gui_sight(), GIF_SCALE, gif_turns);
    vp_inspect_add_to_gif(gui_view->inspector, &image, gui_view->now);
    vp_image_free(&image);
}

void gui_toggle_gif(int64_t unused)
{
    vp_error error;
    gui_string name = gif_name;
    *gif_name.text = '\0';
    if (*name.text) {
        report(vp_inspect_end_gif(gui_view->inspector, gui_view->now, &error), name.text, &error);
        return;
    }
    if (gui_view->overview.is_provisional) {
        gui_show_message(
            true,
            "The size of the glass is not known yet. Wait for more traffic, or name the panel "
            "with --panel.");
        return;
    }
    name = unused_name("gif");
    if (!vp_inspect_begin_gif(gui_view->inspector, name.text, &error)) {
        report(false, name.text, &error);
        return;
    }
    gif_name = name;
    gif_turns = gui_glass->turns;
    gui_record_frame();
    gui_show_message(false, "Recording %s. G ends it.", name.text);
}
