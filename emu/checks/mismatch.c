/* Tries the ways in which a picture usually goes wrong on the expected one, and names the way that
 * gives the actual one. */
#include "checks/mismatch.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { OFF_GLASS = -1 };

typedef enum {
    AS_IT_IS,
    MIRRORED_X,
    MIRRORED_Y,
    TURNED,
    TURNED_RIGHT,
    TURNED_LEFT,
    TRANSPOSED,
    PAIRS_SWAPPED,
    ROW_PAIRS_SWAPPED,
    BITS_REVERSED_Y,
    BITS_REVERSED_X,
    SQUASHED_EVEN,
    SQUASHED_ODD,
    INTERLEAVED,
    INTERLEAVED_ODD,
    SPLIT,
    SPLIT_ODD,
    SPREAD_EVEN,
    SPREAD_ODD,
    DOUBLED,
    WAYS
} way;

static const char *const way_names[WAYS] = {
    [AS_IT_IS] = "",
    [MIRRORED_X] = "mirrored left to right",
    [MIRRORED_Y] = "mirrored top to bottom",
    [TURNED] = "turned by 180 degrees",
    [TURNED_RIGHT] = "turned by 90 degrees clockwise",
    [TURNED_LEFT] = "turned by 90 degrees anticlockwise",
    [TRANSPOSED] = "mirrored about the diagonal",
    [PAIRS_SWAPPED] = "pixel pairs swapped",
    [ROW_PAIRS_SWAPPED] = "pairs of rows swapped",
    [BITS_REVERSED_Y] = "bits reversed in each byte of 8 rows",
    [BITS_REVERSED_X] = "bits reversed in each byte of 8 columns",
    [SQUASHED_EVEN] = "rows squashed to the even ones",
    [SQUASHED_ODD] = "rows squashed to the odd ones",
    [INTERLEAVED] = "rows interleaved from the two halves",
    [INTERLEAVED_ODD] = "rows interleaved from the two halves",
    [SPLIT] = "interleaved rows parted into two halves",
    [SPLIT_ODD] = "interleaved rows parted into two halves",
    [SPREAD_EVEN] = "rows interleaved with blank lines",
    [SPREAD_ODD] = "rows interleaved with blank lines",
    [DOUBLED] = "rows doubled",
};

typedef struct {
    const vp_expected *expected;
    const vp_picture *actual;
    bool known[VP_MAX_PIXELS]; /* compared, and no noise */
    int width, height;
    int differing[VP_MAX_PIXELS], differing_count; /* these reject a guess soonest */
    int edges[VP_MAX_PIXELS], edge_count; /* the pixels that differ from their left neighbour */
} pair;

typedef struct {
    way way;
    int dx, dy;
    bool wraps, inverted;
} guess;

typedef struct {
    int x, y;
} point;

static point undo(way done, int x, int y, int w, int h)
{
    switch (done) {
    case MIRRORED_X: return (point){w - 1 - x, y};
    case MIRRORED_Y: return (point){x, h - 1 - y};
    case TURNED: return (point){w - 1 - x, h - 1 - y};
    case TURNED_RIGHT: return (point){y, w - 1 - x};
    case TURNED_LEFT: return (point){h - 1 - y, x};
    case TRANSPOSED: return (point){y, x};
    case PAIRS_SWAPPED: return (point){x ^ 1, y};
    case ROW_PAIRS_SWAPPED: return (point){x, y ^ 1};
    case BITS_REVERSED_Y: return (point){x, y ^ 7};
    case BITS_REVERSED_X: return (point){x ^ 7, y};
    case INTERLEAVED: return (point){x, y / 2 + y % 2 * (h / 2)};
    case INTERLEAVED_ODD: return (point){x, y / 2 + (y + 1) % 2 * (h / 2)};
    case SPLIT: return (point){x, 2 * y % h + 2 * y / h};
    case SPLIT_ODD: return (point){x, 2 * y % h + 1 - 2 * y / h};
    case SQUASHED_EVEN: return (point){x, 2 * y};
    case SQUASHED_ODD: return (point){x, 2 * y + 1};
    case SPREAD_EVEN: return (point){x, y % 2 ? h : y / 2};
    case SPREAD_ODD: return (point){x, y % 2 ? y / 2 : h};
    case DOUBLED: return (point){x, y / 2};
    default: return (point){x, y};
    }
}

/* The expected pixel that would show at (x, y). */
static int source_of(const pair *p, guess g, int x, int y)
{
    int w = p->width, h = p->height;
    x -= g.dx;
    y -= g.dy;
    if (g.wraps) {
        x += x < 0 ? w : x >= w ? -w : 0;
        y += y < 0 ? h : y >= h ? -h : 0;
    }
    if (x < 0 || y < 0 || x >= w || y >= h)
        return OFF_GLASS;
    point from = undo(g.way, x, y, w, h);
    return from.x < 0 || from.y < 0 || from.x >= w || from.y >= h ? OFF_GLASS : from.y * w + from.x;
}

static bool agrees(const pair *p, guess g, int at, int source)
{
    if (source == OFF_GLASS || !p->expected->counts[source])
        return true;
    int level = g.inverted ? VP_FULL - p->actual->level[at] : p->actual->level[at];
    return abs(p->expected->picture.level[source] - level) <= p->expected->levels;
}

static bool survives_sample(const pair *p, guess g)
{
    enum { SAMPLE = 24 };
    for (int i = 0, step = p->differing_count / SAMPLE + 1; i < p->differing_count; i += step) {
        int at = p->differing[i], source = source_of(p, g, at % p->width, at / p->width);
        if (!agrees(p, g, at, source))
            return false;
    }
    return true;
}

/* The edges of the picture that the guess accounts for; 0 if one contradicts it. Blank areas agree
 * with any guess, so only edges are evidence. */
static int support_of(const pair *p, guess g)
{
    int support = 0;
    for (const int *edge = p->edges; edge < p->edges + p->edge_count; edge++) {
        int x = *edge % p->width, y = *edge / p->width;
        int left = source_of(p, g, x - 1, y), right = source_of(p, g, x, y);
        if (!agrees(p, g, *edge - 1, left) || !agrees(p, g, *edge, right))
            return 0;
        support += left != OFF_GLASS && right != OFF_GLASS;
    }
    return support;
}

static bool holds_everywhere(const pair *p, guess g)
{
    for (int y = 0, at = 0; y < p->height; y++)
        for (int x = 0; x < p->width; x++, at++)
            if (p->known[at] && !agrees(p, g, at, source_of(p, g, x, y)))
                return false;
    return true;
}

/* Scattered over the glass, so that a border does not keep a wrong guess alive for long. */
static void list_edges(pair *p)
{
    enum { PRIME = 7919 };
    int size = p->width * p->height;
    for (int i = 0, at = 0; i < size; i++, at = (at + PRIME) % size)
        if (at % p->width && p->known[at] && p->known[at - 1] &&
            p->actual->level[at] != p->actual->level[at - 1])
            p->edges[p->edge_count++] = at;
}

typedef struct {
    guess guess;
    int support;
} best_guess;

static int distance_of(guess g)
{
    return 2 * (abs(g.dx) + abs(g.dy)) + g.wraps;
}

static void consider(const pair *p, guess g, best_guess *best)
{
    int support = survives_sample(p, g) ? support_of(p, g) : 0;
    bool nearer = distance_of(g) < distance_of(best->guess) && g.way == best->guess.way;
    bool is_better = support > best->support || (support && support == best->support && nearer);
    if (is_better && 3 * support >= p->edge_count && holds_everywhere(p, g))
        *best = (best_guess){g, support};
}

static void consider_moves(const pair *p, guess g, bool diagonally, best_guess *best)
{
    for (g.dy = 1 - p->height; g.dy < p->height; g.dy++)
        for (g.dx = 1 - p->width; g.dx < p->width; g.dx++) {
            if ((g.dx && g.dy && !diagonally) || (!g.dx && !g.dy))
                continue;
            bool is_short_way = 2 * abs(g.dx) <= p->width && 2 * abs(g.dy) <= p->height;
            for (int wraps = 0; wraps <= is_short_way; wraps++) {
                g.wraps = wraps;
                consider(p, g, best);
            }
        }
}

static bool find_guess(const pair *p, guess *found)
{
    int edges = p->edge_count;
    best_guess best = {0};
    for (int inverted = 0; inverted < 2; inverted++)
        for (way w = 0; w < WAYS; w++)
            consider(p, (guess){w, .inverted = inverted}, &best);
    for (int inverted = 0; inverted < 2 && best.support < edges; inverted++)
        for (way w = 0; w < WAYS && best.support < edges; w++)
            consider_moves(p, (guess){w, .inverted = inverted}, w == AS_IT_IS && !inverted, &best);
    *found = best.guess;
    return best.support > 0;
}

static void append_part(char *text, size_t size, const char *part)
{
    vp_append(text, size, "%s%s", *text && *part ? ", and " : "", part);
}

static void describe_guess(guess g, char *text, size_t size)
{
    append_part(text, size, way_names[g.way]);
    if (g.dx || g.dy) {
        append_part(text, size, "moved");
        if (g.dx)
            vp_append(text, size, " %d column%s %s", abs(g.dx), vp_plural((uint64_t)abs(g.dx)),
                      g.dx > 0 ? "right" : "left");
        if (g.dy)
            vp_append(text, size, "%s %d row%s %s", g.dx ? " and" : "", abs(g.dy),
                      vp_plural((uint64_t)abs(g.dy)), g.dy > 0 ? "down" : "up");
        vp_append(text, size, g.wraps ? ", with wrap" : "");
    }
    append_part(text, size, g.inverted ? "inverted" : "");
}

static void describe_region(const pair *p, char *text, size_t size)
{
    int left = p->width, right = 0;
    for (int i = 0; i < p->differing_count; i++) {
        left = VP_MIN(left, p->differing[i] % p->width);
        right = VP_MAX(right, p->differing[i] % p->width);
    }
    vp_append(text, size, "the region x %d-%d, y %d-%d differs", left, right,
              p->differing[0] / p->width, p->differing[p->differing_count - 1] / p->width);
}

bool vp_is_uniform(const vp_picture *picture)
{
    return memcmp(picture->level, picture->level + 1, vp_picture_size(picture) - 1) == 0;
}

static void describe_uniform(const vp_picture *actual, const vp_chip *chip, char *text, size_t size)
{
    static const char *const reasons[] = {[VP_SHOWING] = "",
                                          [VP_DARK_OFF] = ": the display is off",
                                          [VP_DARK_NO_SUPPLY] = ": the panel has no supply",
                                          [VP_DARK_NO_OSCILLATOR] = ": the oscillator is stopped",
                                          [VP_DARK_POWER_SAVE] = ": the chip is in power save",
                                          [VP_DARK_FADED] = ": it has faded out"};
    vp_append(text, size, "the glass is %s%s", actual->level[0] ? "driven all over" : "blank",
              reasons[vp_chip_darkness(chip)]);
}

void vp_explain_mismatch(const vp_expected *expected, const vp_picture *actual,
                         const vp_panel *panel, const vp_chip *chip, char *text, size_t size)
{
    pair *p = vp_alloc(sizeof *p);
    vp_picture noise;
    int noisy = 0;
    guess g;
    vp_panel_unwritten(panel, chip, &noise);
    p->expected = expected;
    p->actual = actual;
    p->width = actual->width;
    p->height = actual->height;
    for (int at = 0; at < p->width * p->height; at++) {
        bool differs = vp_pixel_differs(expected, (size_t)at, actual->level[at]);
        p->known[at] = expected->counts[at] && !noise.level[at];
        noisy += expected->counts[at] && noise.level[at];
        if (differs && p->known[at])
            p->differing[p->differing_count++] = at;
    }
    list_edges(p);
    text[0] = '\0';
    if (vp_is_uniform(actual)) {
        describe_uniform(actual, chip, text, size);
        noisy = 0;
    } else if (p->differing_count && find_guess(p, &g)) {
        describe_guess(g, text, size);
    } else if (p->differing_count) {
        describe_region(p, text, size);
    }
    if (noisy)
        append_part(text, size, vp_label_of("%d pixels show noise from unwritten RAM", noisy).text);
    free(p);
}
