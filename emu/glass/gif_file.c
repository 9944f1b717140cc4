#include "glass/gif_file.h"

#include "base/memory.h"
#include "base/output.h"
#include "glass/look.h"

#include <gif_lib.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define TICK (10 * VP_MS)
enum { COLOURS = 256, CACHE = 4096, LEAST_TICKS = 2, MOST_TICKS = 65535, CLOSING_TICKS = 100 };

struct vp_gif {
    vp_output output;
    GifFileType *file;
    bool failed, begun;
    GifColorType palette[COLOURS];
    struct {
        uint32_t key;
        uint8_t index;
    } cache[CACHE];
    vp_image shown, waiting; /* as indices */
    vp_time origin;
    int64_t waiting_since; /* in ticks from the origin, so that rounding does not add up */
};

static int write_bytes(GifFileType *file, const GifByteType *bytes, int count)
{
    return (int)fwrite(bytes, 1, (size_t)count, file->UserData);
}

vp_gif *vp_gif_open(const char *path, const vp_panel *panel, vp_look look, vp_error *error)
{
    vp_gif *gif = vp_alloc(sizeof *gif);
    if (!vp_output_open(&gif->output, path, error)) {
        free(gif);
        return NULL;
    }
    int shades = COLOURS / panel->zone_count, code;
    for (int i = 0; i < COLOURS; i++) {
        vp_colour colour = {(uint8_t)i, (uint8_t)i, (uint8_t)i};
        if (look == VP_LOOK_GLASS)
            colour = vp_glass_colour(panel, i / shades % panel->zone_count,
                                     (float)(i % shades) / (float)(shades - 1));
        gif->palette[i] = (GifColorType){colour.red, colour.green, colour.blue};
    }
    gif->file = EGifOpen(gif->output.file, write_bytes, &code);
    gif->failed = !gif->file;
    return gif;
}

static uint8_t nearest(vp_gif *gif, const uint8_t *rgb)
{
    uint32_t key = 1u << 24 | (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
    uint32_t slot = key * 2654435761u >> 20;
    for (int i = 0, best = INT_MAX; gif->cache[slot].key != key && i < COLOURS; i++) {
        const GifColorType *colour = &gif->palette[i];
        int distance =
            abs(colour->Red - rgb[0]) + abs(colour->Green - rgb[1]) + abs(colour->Blue - rgb[2]);
        if (distance < best) {
            best = distance;
            gif->cache[slot].index = (uint8_t)i;
        }
    }
    gif->cache[slot].key = key;
    return gif->cache[slot].index;
}

static bool begin(vp_gif *gif)
{
    static const uint8_t loop_for_ever[] = {1, 0, 0};
    ColorMapObject map = {COLOURS, 8, false, gif->palette};
    EGifSetGifVersion(gif->file, true);
    return EGifPutScreenDesc(gif->file, gif->shown.width, gif->shown.height, 8, 0, &map) &&
           EGifPutExtensionLeader(gif->file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif->file, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(gif->file, sizeof loop_for_ever, loop_for_ever) &&
           EGifPutExtensionTrailer(gif->file);
}

static bool row_is_shown(const vp_gif *gif, int y)
{
    size_t width = (size_t)gif->shown.width, at = (size_t)y * width;
    return gif->begun && memcmp(gif->shown.pixels + at, gif->waiting.pixels + at, width) == 0;
}

/* Writes the band of rows that changed. */
static bool put_waiting(vp_gif *gif, int64_t ticks)
{
    int width = gif->shown.width, top = 0, bottom = gif->shown.height - 1;
    while (top < bottom && row_is_shown(gif, top))
        top++;
    while (bottom > top && row_is_shown(gif, bottom))
        bottom--;
    GifByteType control[4];
    EGifGCBToExtension(&(GraphicsControlBlock){DISPOSE_DO_NOT, false,
                                               (int)VP_MIN(ticks, MOST_TICKS),
                                               NO_TRANSPARENT_COLOR},
                       control);
    bool sound = (gif->begun || begin(gif)) &&
                 EGifPutExtension(gif->file, GRAPHICS_EXT_FUNC_CODE, sizeof control, control) &&
                 EGifPutImageDesc(gif->file, 0, top, width, bottom - top + 1, false, NULL);
    for (int y = top; sound && y <= bottom; y++)
        sound = EGifPutLine(gif->file, gif->waiting.pixels + y * width, width);
    memcpy(gif->shown.pixels, gif->waiting.pixels, (size_t)width * (size_t)gif->shown.height);
    gif->begun = true;
    return sound;
}

static int64_t ticks_waited(const vp_gif *gif, vp_time time)
{
    return (time - gif->origin + TICK / 2) / TICK - gif->waiting_since;
}

void vp_gif_add(vp_gif *gif, const vp_image *image, vp_time time)
{
    if (!gif->waiting.pixels) {
        gif->shown = vp_image_new(image->width, image->height, 1);
        gif->waiting = vp_image_new(image->width, image->height, 1);
        gif->origin = time;
    }
    int64_t ticks = ticks_waited(gif, time);
    if (ticks >= LEAST_TICKS) {
        gif->failed = gif->failed || !put_waiting(gif, ticks);
        gif->waiting_since += ticks;
    }
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++)
        gif->waiting.pixels[i] =
            image->channels == 1 ? image->pixels[i] : nearest(gif, image->pixels + 3 * i);
}

static bool close_file(vp_gif *gif)
{
    int code;
    bool closed = gif->file && EGifCloseFile(gif->file, &code);
    gif->file = NULL;
    return closed;
}

bool vp_gif_finish(vp_gif *gif, vp_time end, vp_error *error)
{
    int64_t ticks = ticks_waited(gif, end);
    bool done = !gif->failed && put_waiting(gif, ticks < LEAST_TICKS ? CLOSING_TICKS : ticks) &&
                        close_file(gif)
                    ? vp_output_commit(&gif->output, error)
                    : VP_FAIL(error, "%s: cannot write it; check the free space", gif->output.path);
    vp_gif_discard(gif);
    return done;
}

void vp_gif_discard(vp_gif *gif)
{
    close_file(gif);
    vp_output_discard(&gif->output);
    vp_image_free(&gif->shown);
    vp_image_free(&gif->waiting);
    free(gif);
}
