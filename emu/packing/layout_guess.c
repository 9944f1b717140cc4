/* Byte order and bit order are tested separately. A wrong byte order scatters the whole picture. A
 * wrong bit order only mirrors narrow bands, and shows at their edges. The weights and margins were
 * tuned on drivers' screens, text, and dithered pictures. */
#include "packing/layout_guess.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { SLOPES = 5, CONTEXTS = 2 * 3 * 3 * 3 * 3 * 3, BLUR = 4, PLAIN_PATTERN_BITS = 200 };

#define SEAM_MARGIN 2.5 /* in standard deviations */
#define USUAL_ORDER_MARGIN 0.05
#define RARE_ORDER_MARGIN 0.15

typedef struct {
    int kind;
    double bits;
    bool loses_pixels; /* to bits that are padding in this layout */
    vp_picture picture;
} candidate;

static int level_at(const vp_picture *picture, int x, int y)
{
    return x < 0 || y < 0 || x >= picture->width ? 0 : picture->level[y * picture->width + x];
}

/* The picture wraps round, so that a layout gains nothing by moving pixels to the edge. */
static int sum_of(const vp_picture *picture, vp_rect box)
{
    int sum = 0;
    for (int y = box.y + BLUR * picture->height, rows = box.height; rows--; y++)
        for (int x = box.x + BLUR * picture->width, columns = box.width; columns--; x++)
            sum += level_at(picture, x % picture->width, y % picture->height);
    return sum;
}

/* The bits that an adaptive coder would need. It predicts each pixel from a neighbour, and a
 * difference is cheap if it has often followed the same slopes. */
static double bits_to_code(const vp_picture *picture)
{
    uint16_t seen[CONTEXTS][VP_LEVELS] = {{0}}, total[CONTEXTS] = {0};
    const double prior = 0.1;
    double bits = 0;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            int left = level_at(picture, x - 1, y), above = level_at(picture, x, y - 1);
            int corner = level_at(picture, x - 1, y - 1);
            int slopes[SLOPES] = {
                left - corner, above - corner, level_at(picture, x + 1, y - 1) - above,
                left - level_at(picture, x - 2, y), above - level_at(picture, x, y - 2)};
            int context = abs(slopes[0]) + abs(slopes[1]) > 3;
            for (int i = 0; i < SLOPES; i++)
                context = 3 * context + 1 + (slopes[i] > 0) - (slopes[i] < 0);
            int prediction = abs(slopes[0]) < abs(slopes[1]) ? above : left;
            int step = (level_at(picture, x, y) - prediction) & VP_FULL;
            bits -= log2((seen[context][step]++ + prior) / (total[context]++ + VP_LEVELS * prior));
        }
    }
    return bits;
}

/* How much of the picture still has edges when it is blurred, which takes dithering away. */
static double blurred_roughness(const vp_picture *picture)
{
    double roughness = 0;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            int here = sum_of(picture, (vp_rect){x, y, BLUR, BLUR});
            int right = sum_of(picture, (vp_rect){x + BLUR / 2, y, BLUR, BLUR});
            int below = sum_of(picture, (vp_rect){x, y + BLUR / 2, BLUR, BLUR});
            roughness += log1p((double)(abs(here - right) + abs(here - below)) / VP_FULL);
        }
    }
    return roughness;
}

static double disorder(const candidate *of)
{
    return log(of->bits + 100) + 1.5 * log(blurred_roughness(&of->picture) + 20) + of->loses_pixels;
}

/* The step in brightness across a short piece of a seam. */
static int step_at(const vp_picture *picture, bool upright_seam, int seam, int along, int reach)
{
    vp_rect after =
        upright_seam ? (vp_rect){seam, along, reach, BLUR} : (vp_rect){along, seam, BLUR, reach};
    vp_rect before = after;
    *(upright_seam ? &before.x : &before.y) -= reach;
    return abs(sum_of(picture, after) - sum_of(picture, before));
}

/* In standard deviations: how much better `other`, with the bits reversed, is than `one`. */
static double evidence_for(const candidate *other, const candidate *one, int depth)
{
    if (one->loses_pixels != other->loses_pixels)
        return one->loses_pixels ? INFINITY : -INFINITY;
    vp_order order = vp_layout_order(one->kind);
    bool upright = order == VP_ROWS || order == VP_STRIPS;
    int band = order == VP_PLANES ? 1 : 8 / depth, reach = band >= 4 ? 2 : 1;
    int width = one->picture.width, height = one->picture.height;
    double gain = 0, variance = VP_FULL * VP_FULL;
    for (int seam = 0; seam < (upright ? width : height); seam += band) {
        for (int along = 0; along < (upright ? height : width); along += BLUR) {
            int difference = step_at(&one->picture, upright, seam, along, reach) -
                             step_at(&other->picture, upright, seam, along, reach);
            gain += difference;
            variance += difference * difference;
        }
    }
    return gain / sqrt(variance) + (one->bits - other->bits) / sqrt(one->bits + other->bits + 100);
}

/* Converters pad with zeros, or with ones. */
static bool has_mixed_padding(const vp_layout_map *map, const uint8_t *bytes,
                              const vp_picture *picture)
{
    uint8_t *kept = vp_alloc(map->size);
    size_t padding = 8 * map->size - vp_picture_size(picture) * (size_t)map->shape.depth, set = 0;
    vp_layout_pack(map, picture, kept);
    for (size_t i = 0; i < map->size; i++)
        set += (size_t)__builtin_popcount(bytes[i] ^ kept[i]);
    free(kept);
    return map->shape.depth <= VP_LEVEL_BITS && set && set < padding;
}

/* Stripes and chequers are stripes or chequers in any layout. */
static bool is_test_pattern(const vp_layout_map *map, const uint8_t *bytes, double bits)
{
    bool seen[256] = {false};
    int values = 0;
    for (size_t i = 0; i < map->size; i++) {
        values += !seen[bytes[i]];
        seen[bytes[i]] = true;
    }
    return values <= (map->shape.depth == 1 ? 4 : 2) || bits < PLAIN_PATTERN_BITS;
}

static void read_as(const vp_layout_map *map, const uint8_t *bytes, candidate *into)
{
    into->kind = map->kind;
    vp_layout_unpack(map, bytes, &into->picture);
    into->bits = bits_to_code(&into->picture);
    into->loses_pixels = has_mixed_padding(map, bytes, &into->picture);
}

int vp_guess_layout(const vp_layout_map *assumed, const uint8_t *bytes)
{
    candidate pair[2];
    bool is_own = assumed->kind == VP_OWN_LAYOUT;
    int own = is_own ? vp_layout_identify(assumed) : VP_OWN_LAYOUT, best = assumed->kind;
    read_as(assumed, bytes, &pair[0]);
    if (is_own && is_test_pattern(assumed, bytes, pair[0].bits))
        return best;
    double least = is_own && own == VP_OWN_LAYOUT ? disorder(&pair[0]) : INFINITY;
    vp_layout_map *map = vp_alloc(sizeof *map);
    for (int kind = VP_OWN_LAYOUT + 1; kind < VP_LAYOUT_COUNT; kind += 2) {
        if (!vp_layout_make(NULL, kind, assumed->shape, map) || map->size != assumed->size)
            continue;
        read_as(map, bytes, &pair[0]);
        vp_layout_make(NULL, kind + 1, assumed->shape, map);
        read_as(map, bytes, &pair[1]);
        bool has_own = own == kind || own == kind + 1;
        int pick = own == kind + 1;
        pick ^=
            evidence_for(&pair[!pick], &pair[pick], assumed->shape.depth) > SEAM_MARGIN * has_own;
        double score = disorder(&pair[pick]);
        if (!has_own)
            score += vp_layout_order(kind) <= VP_PAGES ? USUAL_ORDER_MARGIN : RARE_ORDER_MARGIN;
        if (score < least) {
            least = score;
            best = pair[pick].kind;
        }
    }
    free(map);
    return best == own ? assumed->kind : best;
}
