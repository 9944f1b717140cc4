#include "glass/look.h"

#include "base/memory.h"
#include "glass/png_file.h"
#include "glass/turning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_GLASS_SCALE = 4, SHADES = 256 };

/* Below SMOOTH_SCALE a halo is even across each pixel, which also keeps files small. */
enum { LEAST_HALO_SCALE = 3, SMOOTH_SCALE = 5 };

/* The share of the pitch that lies between two pixels. */
#define OLED_GAP 0.09f
#define LCD_GAP 0.05f

/* These are in units of 1/256. */
enum { GLOW = 72, HALF_GLOW = 90, SHADOW = 26, BACKLIGHT_FALL = 12 };
enum { LEAST_IN_A_GAP = 70, CORNER = 200, UNLIT_OLED = 7, UNLIT_LCD = 12 };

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

float vp_glass_brightness(const vp_panel *panel, float drive)
{
    return vp_panel_controller(panel)->is_lcd ? drive : sqrtf(drive);
}

/* An image is made of shades from 0 to 255. Each is a halo, which is smooth, under the face of a
 * pixel, which is sharp. An OLED's halo is its glow; an LCD's is the shadow that its pixels cast,
 * and the fall of its backlight towards the far side. */
typedef struct {
    const vp_panel *panel;
    int scale, width; /* of the image */
    bool is_lcd;
    uint8_t face[VP_MAX_PIXELS], halo[VP_MAX_PIXELS];
    uint8_t *shape; /* for each image row of a pixel, how much of the face shows along the image */
    uint8_t *faces, *shades, *halos[3]; /* image rows; the halos are above, here and below */
    uint32_t colours[SHADES];           /* of the present zone */
    int y, zone, gap_left;              /* what comes next */
} painter;

static int clamped(int value, int count)
{
    return VP_MAX(0, VP_MIN(value, count - 1));
}

/* Weights 1 2 1, once each way. */
static void blur(uint8_t *field, int width, int height)
{
    uint16_t rows[VP_MAX_PIXELS];
    for (int y = 0; y < height; y++) {
        const uint8_t *in = field + y * width;
        uint16_t *out = rows + y * width;
        for (int x = 1; x < width - 1; x++)
            out[x] = in[x - 1] + 2 * in[x] + in[x + 1];
        out[0] = 3 * in[0] + in[width > 1];
        out[width - 1] = 3 * in[width - 1] + in[clamped(width - 2, width)];
    }
    for (int y = 0; y < height; y++) {
        const uint16_t *above = rows + clamped(y - 1, height) * width, *here = rows + y * width;
        const uint16_t *below = rows + clamped(y + 1, height) * width;
        for (int x = 0; x < width; x++)
            field[y * width + x] = (uint8_t)((above[x] + 2 * here[x] + below[x]) / 16);
    }
}

static void make_glow(painter *p)
{
    int width = p->panel->width, height = p->panel->height;
    size_t count = (size_t)width * (size_t)height;
    uint8_t wide[VP_MAX_PIXELS], seen[SHADES];
    for (size_t i = 0; i < count; i++) /* blur the linear light, not the perceived brightness */
        p->halo[i] = (uint8_t)(p->face[i] * p->face[i] / (SHADES - 1));
    blur(p->halo, width, height);
    memcpy(wide, p->halo, count);
    for (int pass = 0; pass < 5; pass++)
        blur(wide, width, height);
    for (int light = 0; light < SHADES; light++) /* so a thin line glows nearly as an area does */
        seen[light] = (uint8_t)(GLOW * light / (light + HALF_GLOW));
    for (size_t i = 0; i < count; i++)
        p->halo[i] = seen[(p->halo[i] + wide[i]) / 2];
}

static void make_shadow(painter *p)
{
    int width = p->panel->width, height = p->panel->height;
    for (int y = 0; y < height; y++) {
        const uint8_t *above = p->face + clamped(y - 1, height) * width;
        for (int x = 0; x < width; x++)
            p->halo[y * width + x] = (uint8_t)(SHADOW * above[clamped(x - 1, width)] / SHADES +
                                               BACKLIGHT_FALL * x * x / (width * width));
    }
}

/* The gap lies at the right and below, and from some size on the corners are rounded. */
static void make_shape(painter *p)
{
    int scale = p->scale, side = scale - (scale < 3 ? 0 : (scale + 5) / 8);
    /* A gap of whole image pixels is too wide, so these pixels keep some of the face. */
    float true_gap =
        (p->is_lcd ? LCD_GAP : OLED_GAP) * (float)scale / (float)VP_MAX(scale - side, 1);
    int gap = VP_MAX((int)((SHADES - 1) * (1 - true_gap)), LEAST_IN_A_GAP);
    for (int y = 0; y < scale; y++) {
        uint8_t *row = p->shape + y * p->width;
        for (int x = 0; x < scale; x++) {
            bool corner = (x == 0 || x == side - 1) && (y == 0 || y == side - 1);
            row[x] = x >= side || y >= side              ? gap
                     : corner && scale > 5 && !p->is_lcd ? CORNER
                                                         : SHADES - 1;
        }
        for (int x = scale; x < p->width; x++)
            row[x] = row[x - scale];
    }
}

/* How far image pixel `at` of a glass pixel lies from its middle towards a neighbour, of 256. */
static int lean_of(int at, int scale)
{
    return scale < SMOOTH_SCALE ? 0 : (2 * at + 1 - scale) * (SHADES / 2) / scale;
}

static void stretch_halo(const painter *p, int y, uint8_t *out)
{
    int width = p->panel->width, scale = p->scale;
    const uint8_t *in = p->halo + clamped(y, p->panel->height) * width;
    for (int at = 0; at < scale; at++) {
        int lean = lean_of(at, scale), way = lean < 0 ? -1 : 1;
        for (int x = 0; x < width; x++)
            out[x * scale + at] =
                (uint8_t)(in[x] + (in[clamped(x + way, width)] - in[x]) * abs(lean) / SHADES);
    }
}

static void shade_row(const painter *p, int at, uint8_t *restrict out)
{
    int lean = lean_of(at, p->scale), width = p->width;
    uint16_t far = (uint16_t)abs(lean), near = SHADES - far;
    const uint8_t *here = p->halos[1], *other = p->halos[lean < 0 ? 0 : 2];
    const uint8_t *shape = p->shape + at * width, *faces = p->faces;
    for (int x = 0; x < width; x++) {
        uint8_t halo = (uint16_t)(here[x] * near + other[x] * far) >> 8;
        uint8_t face = (uint16_t)(faces[x] * (shape[x] + 1)) >> 8;
        /* Face and halo add like two lights, and never exceed the full colour. */
        out[x] = face + ((uint16_t)((SHADES - face) * halo) >> 8);
    }
}

static void colour_row(const uint8_t *shades, const uint32_t *colours, int width, uint8_t *out)
{
    for (int x = 0; x < width - 1; x++) /* the fourth byte is overwritten by the next */
        memcpy(out + 3 * x, &colours[shades[x]], 4);
    memcpy(out + 3 * (width - 1), &colours[shades[width - 1]], 3);
}

static void paint_row(painter *p, int y, const uint32_t *colours, uint8_t *out)
{
    size_t width = (size_t)p->width, stride = 3 * width;
    uint8_t *oldest = p->halos[0];
    p->halos[0] = p->halos[1];
    p->halos[1] = p->halos[2];
    stretch_halo(p, y + 1, p->halos[2] = oldest);
    for (int at = 0; at < p->scale; at++)
        for (int x = 0; x < p->panel->width; x++)
            p->faces[x * p->scale + at] = p->face[y * p->panel->width + x];
    for (int at = 0; at < p->scale; at++, out += stride) {
        const uint8_t *shape = p->shape + (size_t)at * width;
        if (at && p->scale < SMOOTH_SCALE && memcmp(shape, shape - width, (size_t)p->scale) == 0) {
            memcpy(out, out - stride, stride);
        } else {
            shade_row(p, at, p->shades);
            colour_row(p->shades, colours, p->width, out);
        }
    }
}

static painter *new_painter(const vp_panel *panel, const vp_light *light, int scale)
{
    size_t width = (size_t)panel->width * (size_t)scale;
    painter *p = vp_alloc(sizeof *p + (5 + (size_t)scale) * width);
    uint8_t *rows = (uint8_t *)(p + 1);
    p->panel = panel;
    p->scale = scale;
    p->width = (int)width;
    p->is_lcd = vp_panel_controller(panel)->is_lcd;
    for (size_t i = 0; i < 3; i++)
        p->halos[i] = rows + i * width;
    p->faces = rows + 3 * width;
    p->shades = rows + 4 * width;
    p->shape = rows + 5 * width;
    for (int i = 0; i < panel->width * panel->height; i++)
        p->face[i] = (uint8_t)(vp_glass_brightness(panel, light->drive[i]) * (SHADES - 1) + 0.5f);
    if (scale >= LEAST_HALO_SCALE)
        (p->is_lcd ? make_shadow : make_glow)(p);
    uint8_t unlit = p->is_lcd ? UNLIT_LCD : UNLIT_OLED; /* its outline can just be made out */
    for (int i = 0; i < panel->width * panel->height; i++)
        p->face[i] = VP_MAX(p->face[i], unlit);
    make_shape(p);
    stretch_halo(p, 0, p->halos[1]);
    stretch_halo(p, 0, p->halos[2]);
    return p;
}

static int image_height(const vp_panel *panel, int scale)
{
    int rows = panel->height;
    for (int zone = 0; zone < panel->zone_count; zone++)
        rows += panel->zones[zone].gap;
    return rows * scale;
}

/* The next `scale` rows of the image: a row of pixels, or of the gap above a zone. */
static void paint_band(painter *p, uint8_t *out)
{
    const vp_panel *panel = p->panel;
    if (p->zone < panel->zone_count && p->y == panel->zones[p->zone].from_row) {
        for (int shade = 0; shade < SHADES; shade++) {
            vp_colour colour = vp_glass_colour(panel, p->zone, (float)shade / (SHADES - 1));
            memcpy(&p->colours[shade], &colour, sizeof colour);
        }
        p->gap_left = panel->zones[p->zone++].gap;
    }
    if (!p->gap_left) {
        paint_row(p, p->y++, p->colours, out);
        return;
    }
    p->gap_left--;
    for (int left = p->scale * p->width; left; left--, out += 3)
        memcpy(out, &panel->background, 3);
}

vp_image vp_draw_glass(const vp_panel *panel, const vp_light *light, int scale)
{
    vp_image image = vp_image_new(panel->width * scale, image_height(panel, scale), 3);
    painter *p = new_painter(panel, light, scale);
    for (int y = 0; y < image.height; y += scale)
        paint_band(p, image.pixels + 3 * (size_t)y * (size_t)image.width);
    free(p);
    return image;
}

static vp_light *new_light(const vp_chip *chip, const vp_picture *picture)
{
    float tones[VP_LEVELS];
    vp_light *light = vp_reserve(sizeof *light);
    vp_chip_tones(chip, tones);
    vp_light_of(picture, tones, light);
    return light;
}

vp_image vp_draw_look(const vp_panel *panel, const vp_chip *chip, const vp_picture *picture,
                      vp_look look, int scale)
{
    vp_light *light = look == VP_LOOK_LEVELS ? NULL : new_light(chip, picture);
    vp_image image = light ? vp_draw_glass(panel, light, scale ? scale : USUAL_GLASS_SCALE)
                           : vp_draw_levels(picture, scale ? scale : 1);
    free(light);
    vp_turn_image(&image, panel->turns);
    return image;
}

static void paint_next_band(void *context, uint8_t *out)
{
    paint_band(context, out);
}

bool vp_write_look(const char *path, const vp_panel *panel, const vp_chip *chip,
                   const vp_picture *picture, vp_look look, int scale, vp_error *error)
{
    if (look == VP_LOOK_LEVELS || panel->turns) {
        vp_image image = vp_draw_look(panel, chip, picture, look, scale);
        bool written = vp_png_write(path, &image, error);
        vp_image_free(&image);
        return written;
    }
    scale = scale ? scale : USUAL_GLASS_SCALE;
    vp_light *light = new_light(chip, picture);
    painter *p = new_painter(panel, light, scale);
    free(light);
    vp_bands bands = {{p->width, image_height(panel, scale), 3}, scale, paint_next_band, p};
    bool written = vp_png_write_bands(path, &bands, error);
    free(p);
    return written;
}
