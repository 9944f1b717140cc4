#include "glass/compare.h"

#include "base/memory.h"
#include "glass/png_file.h"
#include "glass/turning.h"

static bool inside_any(const vp_rect *regions, int count, int x, int y)
{
    for (const vp_rect *r = regions; r < regions + count; r++)
        if (x >= r->x && x < r->x + r->width && y >= r->y && y < r->y + r->height)
            return true;
    return false;
}

bool vp_expected_set(vp_expected *expected, const vp_picture *picture,
                     const vp_tolerance *tolerance, vp_error *error)
{
    int width = picture->width, height = picture->height, compared = 0;
    expected->picture = *picture;
    expected->is_shaded = false;
    expected->turns = 0;
    for (int i = 0; i < width * height; i++) {
        expected->counts[i] =
            (!tolerance->only_count ||
             inside_any(tolerance->only, tolerance->only_count, i % width, i / width)) &&
            !inside_any(tolerance->ignored, tolerance->ignored_count, i % width, i / width);
        compared += expected->counts[i];
    }
    expected->levels = tolerance->levels;
    expected->pixels = VP_MAX(tolerance->pixels, (int)(tolerance->share * compared));
    return compared ||
           VP_FAIL(error, "--region and --ignore leave no pixel of the %dx%d glass to compare",
                   width, height);
}

/* The brightest channel, so that blue or yellow on black reads as white does. */
static int grey_at(const vp_image *image, int x, int y)
{
    const uint8_t *rgb = image->pixels + 3 * (y * image->width + x);
    return VP_MAX(VP_MAX(rgb[0], rgb[1]), rgb[2]);
}

/* Takes the middle of each square. Returns whether the image is shaded, as the glass look is. */
static bool sample(const vp_image *image, int scale, vp_picture *picture)
{
    bool is_shaded = false;
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++) {
            int grey = grey_at(image, x * scale + scale / 2, y * scale + scale / 2);
            picture->level[y * picture->width + x] = (uint8_t)((grey + 8) / 17);
            is_shaded |= grey % 17 || grey != grey_at(image, (x + 1) * scale - 1, y * scale);
        }
    return is_shaded;
}

bool vp_expected_read(vp_expected *expected, const char *path, const vp_panel *panel,
                      const vp_tolerance *tolerance, vp_error *error)
{
    vp_image image;
    if (!vp_png_read(path, &image, error))
        return false;
    vp_picture picture = {panel->width, panel->height};
    vp_turn_picture(&picture, panel->turns);
    int scale = image.width / picture.width;
    bool fits = image.width == scale * picture.width && image.height == scale * picture.height;
    bool is_shaded = fits && sample(&image, scale, &picture);
    vp_image_free(&image);
    if (!fits)
        return VP_FAIL(error,
                       "%s: it is %dx%d, and %s needs %dx%d or a whole multiple; name the right "
                       "--panel, " VP_LEVELS_ADVICE,
                       path, image.width, image.height, panel->name.text, picture.width,
                       picture.height);
    bool usable = vp_expected_set(expected, &picture, tolerance, error);
    expected->is_shaded = is_shaded;
    expected->turns = panel->turns;
    vp_turn_picture(&expected->picture, -panel->turns);
    vp_turn_image(&(vp_image){picture.width, picture.height, 1, (uint8_t *)expected->counts},
                  -panel->turns);
    return usable;
}

int vp_count_differences(const vp_expected *expected, const vp_picture *actual)
{
    int count = 0;
    for (size_t at = 0, size = vp_picture_size(actual); at < size; at++)
        count += vp_pixel_differs(expected, at, actual->level[at]);
    return count;
}
