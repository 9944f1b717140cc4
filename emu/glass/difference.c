/* The picture behind --diff. */
#include "base/memory.h"
#include "glass/compare.h"
#include "glass/look.h"
#include "glass/turning.h"

#include <string.h>

enum { MARGIN = 12, CAPTION = 24, DOT = 2, GLYPH_WIDTH = 5, GLYPH_HEIGHT = 7, LEAST_WIDTH = 384 };

static const vp_colour paper = {44, 48, 56}, ink = {230, 232, 236}, missing = {255, 80, 72},
                       extra = {64, 208, 255}, not_compared = {40, 36, 72};

/* Only the letters of the captions: a row to a character, with '@' for no dot. */
static const char *glyph_of(char letter)
{
    static const char *const glyphs[26] = {
        ['A' - 'A'] = "NQQ_QQQ", ['C' - 'A'] = "NQPPPQN", ['D' - 'A'] = "^QQQQQ^",
        ['E' - 'A'] = "_PP^PP_", ['F' - 'A'] = "_PP^PPP", ['G' - 'A'] = "NQPWQQO",
        ['I' - 'A'] = "NDDDDDN", ['L' - 'A'] = "PPPPPP_", ['M' - 'A'] = "Q[UUQQQ",
        ['N' - 'A'] = "QYYUSSQ", ['P' - 'A'] = "^QQ^PPP", ['R' - 'A'] = "^QQ^TRQ",
        ['S' - 'A'] = "OPPNAA^", ['T' - 'A'] = "_DDDDDD", ['U' - 'A'] = "QQQQQQN",
        ['X' - 'A'] = "QQJDJQQ"};
    return letter == ' ' ? "@@@@@@@" : glyphs[letter - 'A'];
}

static void fill(vp_image *image, vp_rect area, vp_colour colour)
{
    for (int y = area.y; y < area.y + area.height; y++)
        for (int x = area.x; x < area.x + area.width; x++)
            memcpy(image->pixels + 3 * (y * image->width + x), &colour, 3);
}

/* Returns where the next word goes. */
static int write_caption(vp_image *image, int left, const char *text, vp_colour colour)
{
    for (; *text; text++, left += (GLYPH_WIDTH + 1) * DOT)
        for (int y = 0; y < GLYPH_HEIGHT; y++)
            for (int x = 0; x < GLYPH_WIDTH; x++)
                if (glyph_of(*text)[y] >> (GLYPH_WIDTH - 1 - x) & 1)
                    fill(image, (vp_rect){left + x * DOT, MARGIN + y * DOT, DOT, DOT}, colour);
    return left;
}

static vp_colour grey(int value)
{
    return (vp_colour){(uint8_t)value, (uint8_t)value, (uint8_t)value};
}

static vp_colour difference_at(const vp_expected *expected, size_t at, int level)
{
    if (!expected->counts[at])
        return not_compared;
    if (!vp_pixel_differs(expected, at, level))
        return grey(level * 5);
    return level < expected->picture.level[at] ? missing : extra;
}

static vp_image draw_side_by_side(const vp_expected *expected, const vp_picture *actual)
{
    int scale = VP_MIN((LEAST_WIDTH + actual->width - 1) / actual->width, 8);
    int pitch = VP_MAX(actual->width * scale, LEAST_WIDTH) + MARGIN;
    vp_image image =
        vp_image_new(3 * pitch + MARGIN, actual->height * scale + CAPTION + 2 * MARGIN, 3);
    fill(&image, (vp_rect){0, 0, image.width, image.height}, paper);
    write_caption(&image, MARGIN, "EXPECTED", ink);
    write_caption(&image, MARGIN + pitch, "ACTUAL", ink);
    int left = write_caption(&image, MARGIN + 2 * pitch, "DIFFERENCE  ", ink);
    write_caption(&image, write_caption(&image, left, "MISSING  ", missing), "EXTRA", extra);
    for (int at = 0; at < actual->width * actual->height; at++) {
        int level = actual->level[at];
        vp_colour colours[] = {grey(expected->picture.level[at] * 17), grey(level * 17),
                               difference_at(expected, (size_t)at, level)};
        for (int part = 0; part < 3; part++)
            fill(&image,
                 (vp_rect){MARGIN + part * pitch + at % actual->width * scale,
                           MARGIN + CAPTION + at / actual->width * scale, scale, scale},
                 colours[part]);
    }
    return image;
}

vp_image vp_draw_difference(const vp_expected *expected, const vp_picture *actual)
{
    vp_expected turned = *expected;
    vp_picture shown = *actual;
    vp_turn_image(&(vp_image){shown.width, shown.height, 1, (uint8_t *)turned.counts},
                  turned.turns);
    vp_turn_picture(&turned.picture, turned.turns);
    vp_turn_picture(&shown, turned.turns);
    return draw_side_by_side(&turned, &shown);
}

vp_image vp_draw_comparison_part(const vp_expected *expected, const vp_picture *actual,
                                 bool difference, int scale)
{
    vp_image image = vp_image_new(actual->width * scale, actual->height * scale, 3);
    for (int at = 0; at < actual->width * actual->height; at++)
        fill(&image,
             (vp_rect){at % actual->width * scale, at / actual->width * scale, scale, scale},
             difference ? difference_at(expected, (size_t)at, actual->level[at])
                        : grey(expected->picture.level[at] * 17));
    return image;
}
