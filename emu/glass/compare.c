#include "glass/compare.h"

#include "base/memory.h"
#include "glass/png_file.h"

static bool inside_any(const vp_rect *regions, int count, int x, int y)
{
    for (const vp_rect *r = regions; r < regions + count; r++)
        if (x >= r->x && x < r->x + r->width && y >= r->y && y < r->y + r->height)
            return true;
    return false;
}

static bool apply_leeway(vp_expected *expected, const vp_leeway *leeway, vp_error *error)
{
    int width = expected->picture.width, height = expected->picture.height, compared = 0;
    for (int i = 0; i < width * height; i++) {
        expected->counts[i] =
            (!leeway->only_count ||
             inside_any(leeway->only, leeway->only_count, i % width, i / width)) &&
            !inside_any(leeway->ignored, leeway->ignored_count, i % width, i / width);
        compared += expected->counts[i];
    }
    expected->levels = leeway->levels;
    expected->pixels = VP_MAX(leeway->pixels, (int)(leeway->share * compared));
    return compared ||
           VP_FAIL(error, "--region and --ignore leave no pixel of the %dx%d glass to compare",
                   width, height);
}

/* The brightest channel, so that blue or yellow on black reads as white does. */
static void sample(const vp_image *image, int scale, vp_picture *picture)
{
    for (int y = 0; y < picture->height; y++)
        for (int x = 0; x < picture->width; x++) {
            const uint8_t *rgb = image->pixels + 3 * ((y * scale + scale / 2) * image->width +
                                                      x * scale + scale / 2);
            int grey = VP_MAX(rgb[0], rgb[1]);
            picture->level[y * picture->width + x] = (uint8_t)((VP_MAX(grey, rgb[2]) + 8) / 17);
        }
}

bool vp_expected_read(vp_expected *expected, const char *path, const vp_panel *panel,
                      const vp_leeway *leeway, vp_error *error)
{
    vp_image image;
    if (!vp_png_read(path, &image, error))
        return false;
    int scale = image.width / panel->width;
    bool fits = image.width == scale * panel->width && image.height == scale * panel->height;
    expected->picture.width = panel->width;
    expected->picture.height = panel->height;
    if (fits)
        sample(&image, scale, &expected->picture);
    vp_image_free(&image);
    if (!fits)
        return VP_FAIL(error,
                       "%s: it is %dx%d, and %s needs %dx%d or a whole multiple; name the right "
                       "--panel, or rewrite it with --update",
                       path, image.width, image.height, panel->name.text, panel->width,
                       panel->height);
    return apply_leeway(expected, leeway, error);
}

int vp_count_differences(const vp_expected *expected, const vp_picture *actual)
{
    int count = 0;
    for (size_t at = 0, size = vp_picture_size(actual); at < size; at++)
        count += vp_pixel_differs(expected, at, actual->level[at]);
    return count;
}
