/* One item on each of the four keys. */
#include "board.h"

enum { BAND = HEIGHT / KEYS, DOT = 3, LETTER_PITCH = 4 * DOT };

static const char *const labels[KEYS] = {"LIGHT", "SOUND", "TIMER", "RADIO"};

/* Five rows of three dots: an octal digit a row, from the top. */
static const uint16_t letters['Z' + 1] = {
    ['A'] = 025755, ['D'] = 065556, ['E'] = 074647, ['G'] = 074557, ['H'] = 055755,
    ['I'] = 072227, ['L'] = 044447, ['M'] = 057755, ['N'] = 075555, ['O'] = 075557,
    ['R'] = 065655, ['S'] = 074717, ['T'] = 072222, ['U'] = 055557};

static void draw_text(int x, int y, const char *text)
{
    for (; *text; text++, x += LETTER_PITCH)
        for (int dot = 0; dot < 15; dot++)
            if (letters[(uint8_t)*text] >> (14 - dot) & 1)
                oled_fill(x + dot % 3 * DOT, y + dot / 3 * DOT, DOT, DOT, true);
}

void menu_draw(const bool chosen[KEYS])
{
    for (int key = 0; key < KEYS; key++) {
        int top = key * BAND;
        oled_fill(0, top + BAND - 1, WIDTH, 1, key < KEYS - 1);
        oled_fill(6, top + 8, 15, 15, true);
        oled_fill(7, top + 9, 13, 13, false);
        oled_fill(9, top + 11, 9, 9, chosen[key]);
        draw_text(30, top + 8, labels[key]);
    }
    oled_show();
}
