#include "glass/panel.h"

#include <string.h>

#define COLOUR_NAMES "white|blue|yellow|green|amber|red|black"

bool vp_parse_colour(const char *text, vp_colour *colour, vp_error *error)
{
    static const vp_colour named[] = {{236, 246, 255}, {72, 200, 255}, {255, 226, 60},
                                      {96, 255, 128},  {255, 170, 40}, {255, 72, 56},
                                      {5, 7, 10}};
    int index = vp_word_index(text, COLOUR_NAMES);
    if (index >= 0) {
        *colour = named[index];
        return true;
    }
    if (text[0] != '#' || strlen(text) != 7 || strspn(text + 1, "0123456789abcdefABCDEF") != 6)
        return VP_FAIL(error, "%s is not a colour; write #RRGGBB or one of " COLOUR_NAMES,
                       vp_quote(text).text);
    uint8_t part[3];
    for (int i = 0; i < 3; i++)
        part[i] = (uint8_t)(vp_hex_digit(text[1 + 2 * i]) * 16 + vp_hex_digit(text[2 + 2 * i]));
    *colour = (vp_colour){part[0], part[1], part[2]};
    return true;
}
