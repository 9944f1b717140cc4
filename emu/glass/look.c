#include "glass/look.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_GLASS_SCALE = 4, SHADES = 256 };

vp_image vp_image_new(int width, int height, int channels)
{
    return (vp_image){width, height, channels,
                      vp_alloc((size_t)width * (size_t)height * (size_t)channels)};
}

void vp_image_free(vp_image *image)
{
    free(image->pixels);
    image->pixels = NULL;
}

void vp_light_of(const vp_picture *picture, const float tones[VP_LEVELS], vp_light *light)
{
    for (size_t i = 0; i < vp_picture_size(picture); i++)
        light->drive[i] = VP_MIN(tones[picture->level[i]], 1.0f);
}

vp_image vp_draw_levels(const vp_picture *picture, int scale)
{
    vp_image image = vp_image_new(picture->width * scale, picture->height * scale, 1);
    uint8_t *out = image.pixels;
    for (int y = 0; y < image.height; y++)
        for (int x = 0; x < picture->width; x++, out += scale)
            memset(out, picture->level[y / scale * picture->width + x] * 17, (size_t)scale);
    return image;
}

static uint8_t mix(uint8_t from, uint8_t to, float share)
{
    return (uint8_t)lroundf((float)from + (float)(to - from) * share);
}

vp_colour vp_glass_colour(const vp_panel *panel, int zone, float brightness)
{
    vp_colour from = panel->background, to = panel->zones[zone].colour;
    return (vp_colour){mix(from.red, to.red, brightness), mix(from.green, to.green, brightness),
                       mix(from.blue, to.blue, brightness)};
}

static float drive_at(const vp_panel *panel, const vp_light *light, int x, int y)
{
    return x < 0 || y < 0 || x >= panel->width || y >= panel->height
               ? 0
               : light->drive[y * panel->width + x];
}

static uint8_t *fill(uint8_t *out, vp_colour colour, int count)
{
    for (; count > 0; count--, out += sizeof colour)
        memcpy(out, &colour, sizeof colour);
    return out;
}

/* Draws the first and the last image row of one row of pixels. */
static void draw_row(const vp_panel *panel, const vp_light *light, const vp_colour *shades, int y,
                     int scale, int gap, uint8_t *face, uint8_t *edge)
{
    bool lcd = vp_panel_controller(panel)->is_lcd;
    for (int x = 0; x < panel->width; x++) {
        float own = drive_at(panel, light, x, y);
        float around = (drive_at(panel, light, x - 1, y) + drive_at(panel, light, x + 1, y) +
                        drive_at(panel, light, x, y - 1) + drive_at(panel, light, x, y + 1)) /
                       4;
        float inside = lcd ? 0.05f + 0.95f * own : VP_MAX(sqrtf(own), 0.025f + 0.14f * around);
        float between = lcd ? 0.45f * own : 0.38f * sqrtf(own) + 0.14f * around;
        vp_colour between_colour = shades[(int)(between * (SHADES - 1))];
        face = fill(fill(face, shades[(int)(inside * (SHADES - 1))], scale - gap), between_colour,
                    gap);
        edge = fill(edge, between_colour, gap ? scale : 0);
    }
}

vp_image vp_draw_glass(const vp_panel *panel, const vp_light *light, int scale)
{
    int rows = panel->height, gap = scale < 3 ? 0 : (scale + 5) / 8;
    for (int zone = 0; zone < panel->zone_count; zone++)
        rows += panel->zones[zone].gap;
    vp_image image = vp_image_new(panel->width * scale, rows * scale, 3);
    size_t stride = 3 * (size_t)image.width;
    uint8_t *out = image.pixels;
    vp_colour shades[SHADES] = {0};
    for (int y = 0, zone = 0; y < panel->height; y++, out += (size_t)scale * stride) {
        if (zone < panel->zone_count && y == panel->zones[zone].from_row) {
            for (int shade = 0; shade < SHADES; shade++)
                shades[shade] = vp_glass_colour(panel, zone, (float)shade / (SHADES - 1));
            out = fill(out, panel->background, panel->zones[zone++].gap * scale * image.width);
        }
        uint8_t *edge = out + (size_t)(scale - 1) * stride;
        draw_row(panel, light, shades, y, scale, gap, out, edge);
        for (int row = 1; row < scale - (gap > 0); row++)
            memcpy(out + (size_t)row * stride, row < scale - gap ? out : edge, stride);
    }
    return image;
}

vp_image vp_draw_look(const vp_panel *panel, const vp_chip *chip, const vp_picture *picture,
                      vp_look look, int scale)
{
    if (look == VP_LOOK_LEVELS)
        return vp_draw_levels(picture, scale ? scale : 1);
    float tones[VP_LEVELS];
    vp_light light;
    vp_chip_tones(chip, tones);
    vp_light_of(picture, tones, &light);
    return vp_draw_glass(panel, &light, scale ? scale : USUAL_GLASS_SCALE);
}
