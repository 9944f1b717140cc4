#include "live/plain_lines.h"

#include <ctype.h>

enum { MOST_DIGITS = 18 };

/* The length of `word` if the line begins with it, or 0. */
static size_t match(const char *line, const char *word)
{
    size_t at = 0;
    while (word[at] && line[at] == word[at])
        at++;
    return word[at] ? 0 : at;
}

bool vp_parse_plain_number(const char *line, size_t length, const char *word, int64_t *number)
{
    size_t at = match(line, word);
    if (!at || at == length || length - at > MOST_DIGITS)
        return false;
    for (*number = 0; line[at] >= '0' && line[at] <= '9'; at++)
        *number = *number * 10 + (line[at] - '0');
    return at == length;
}

static bool parse_gpio(char *name, size_t length, vp_event *event)
{
    size_t end = 0;
    while (isalnum((uint8_t)name[end]))
        end++;
    if (!end || end >= VP_PIN_NAME_LIMIT || end + 2 != length || name[end] != ' ' ||
        (name[end + 1] != '0' && name[end + 1] != '1' && name[end + 1] != 'z'))
        return false;
    name[end] = '\0';
    *event = (vp_event){VP_EVENT_GPIO, VP_UNTIMED, .level = name[end + 1] != '0', .text = name};
    return true;
}

bool vp_parse_plain_event(char *line, size_t length, vp_event *event)
{
    size_t at = match(line, "gpio ");
    if (at)
        return parse_gpio(line + at, length - at, event);
    at = match(line, "spi ");
    if (!at || length != at + 2)
        return false;
    int high = vp_hex_digit(line[at]), low = vp_hex_digit(line[at + 1]);
    if (high < 0 || low < 0)
        return false;
    *line = (char)(high << 4 | low);
    *event = (vp_event){VP_EVENT_SPI, VP_UNTIMED, .bytes = (uint8_t *)line, .count = 1};
    return true;
}
