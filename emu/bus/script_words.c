#include "bus/script_parser.h"

#include <string.h>

char *vp_next_word(vp_parser *p)
{
    char *word = p->rest + strspn(p->rest, VP_SEPARATORS);
    p->rest = word + strcspn(word, VP_SEPARATORS);
    if (*p->rest)
        *p->rest++ = '\0';
    return word;
}

char *vp_rest_of_line(vp_parser *p)
{
    char *text = vp_trim(p->rest);
    p->rest = text + strlen(text);
    return text;
}

bool vp_parse_byte_list(vp_parser *p)
{
    static const uint8_t digit_plus_one[256] = {
        ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,
        ['6'] = 7,  ['7'] = 8,  ['8'] = 9,  ['9'] = 10, ['A'] = 11, ['B'] = 12,
        ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16, ['a'] = 11, ['b'] = 12,
        ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16};
    uint8_t *out = p->bytes;
    for (;;) {
        /* A fast loop for the usual form, "A8 3F": a socket carries tens of megabytes of it. */
        const uint8_t *at = (uint8_t *)p->rest;
        for (int high, low;
             (high = digit_plus_one[at[0]]) && (low = digit_plus_one[at[1]]) && at[2] == ' ';
             at += 3)
            *out++ = (uint8_t)((high - 1) << 4 | (low - 1));
        p->rest = (char *)at;
        const char *word = vp_next_word(p);
        uint8_t byte;
        if (!*word)
            break;
        if (!vp_parse_byte(word, &byte))
            return VP_FAIL(p->error, "%s is not a byte; write 00 to FF, with a space between bytes",
                           vp_quote(word).text);
        *out++ = byte;
    }
    p->event->bytes = p->bytes;
    p->event->count = (size_t)(out - p->bytes);
    return true;
}
