#include "glass/terminal.h"

#include "glass/look.h"
#include "glass/turning.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void draw_in_colour(FILE *file, const vp_image *image)
{
    static const uint8_t black[3];
    size_t stride = 3 * (size_t)image->width;
    for (int y = 0; y < image->height; y += 2) {
        const uint8_t *upper = image->pixels + (size_t)y * stride;
        for (int x = 0; x < image->width; x++, upper += 3) {
            const uint8_t *lower = y + 1 < image->height ? upper + stride : black;
            if (!x || memcmp(upper, upper - 3, 3) != 0)
                fprintf(file, "\033[38;2;%d;%d;%dm", upper[0], upper[1], upper[2]);
            if (!x || lower == black || memcmp(lower, lower - 3, 3) != 0)
                fprintf(file, "\033[48;2;%d;%d;%dm", lower[0], lower[1], lower[2]);
            fputs("▀", file);
        }
        fputs("\033[0m\n", file);
    }
}

static const char *block_of(int upper, int lower)
{
    static const char *const shades[] = {" ", "░", "▒", "▓", "█"};
    if (abs(upper - lower) > VP_FULL / 2)
        return upper > lower ? "▀" : "▄";
    return shades[(upper + lower + 5) / 8];
}

static void draw_rule(FILE *file, int width, const char *left, const char *right)
{
    fputs(left, file);
    while (width--)
        fputs("─", file);
    fputs(right, file);
}

static void draw_plainly(FILE *file, const vp_picture *picture)
{
    draw_rule(file, picture->width, "┌", "┐\n");
    for (int y = 0; y < picture->height; y += 2) {
        const uint8_t *row = picture->level + y * picture->width;
        fputs("│", file);
        for (int x = 0; x < picture->width; x++)
            fputs(block_of(row[x], y + 1 < picture->height ? row[x + picture->width] : 0), file);
        fputs("│\n", file);
    }
    draw_rule(file, picture->width, "└", "┘\n");
}

void vp_terminal_draw(FILE *file, const vp_panel *panel, const vp_chip *chip,
                      const vp_picture *picture)
{
    if (!isatty(fileno(file)) || getenv("NO_COLOR")) {
        vp_picture turned = *picture;
        vp_turn_picture(&turned, panel->turns);
        draw_plainly(file, &turned);
        return;
    }
    vp_image image = vp_draw_look(panel, chip, picture, VP_LOOK_GLASS, 1);
    draw_in_colour(file, &image);
    vp_image_free(&image);
}
