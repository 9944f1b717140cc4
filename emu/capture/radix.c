#include "capture/radix.h"

#include "capture/timestamps.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST = 0xFFFF };

/* All of `text` up to `end`, or to its own end. Long binary numbers come in groups. */
static int number_of(const char *text, char end, int radix)
{
    int value = 0;
    const char *at = text;
    for (; *at && *at != end; at++) {
        int digit = vp_hex_digit(*at);
        if (radix == 2 && *at == ' ')
            continue;
        if (digit < 0 || digit >= radix || (value = value * radix + digit) > LARGEST)
            return -1;
    }
    return at > text && *at == end && (!end || !at[1]) ? value : -1;
}

/* A value with a prefix that gives its radix. */
static int marked_value(const char *text)
{
    const char *both = strstr(text, " (0"); /* '225' (0xE1) */
    if (both && (both[3] | 0x20) == 'x')
        return number_of(both + 4, ')', 16);
    if (vp_starts_with(text, "0x"))
        return number_of(text + 2, '\0', 16);
    return vp_starts_with(text, "0b") && strlen(text) > 4 ? number_of(text + 2, '\0', 2) : -1;
}

static int character_of(const char *text)
{
    static const char escapes[] = "0\0a\ab\bt\tn\nv\vf\fr\r\\\\\"\"''";
    const uint8_t *bytes = (const uint8_t *)text;
    size_t length = strlen(text);
    if (length == 1)
        return bytes[0];
    if (length == 2 && (bytes[0] | 1) == 0xC3) /* Latin-1, as UTF-8 */
        return (bytes[0] & 3) << 6 | (bytes[1] & 0x3F);
    for (size_t i = 0; length == 2 && text[0] == '\\' && i + 1 < sizeof escapes; i += 2)
        if (text[1] == escapes[i])
            return escapes[i + 1];
    if (vp_starts_with(text, "\\x"))
        return number_of(text + 2, '\0', 16);
    int index = vp_word_index(text, "comma|' '|\"\"\"|\"\\\"\"");
    if (index >= 0)
        return ", \"\""[index];
    return text[0] == '\'' ? number_of(text + 1, '\'', 10) : -1;
}

void vp_radix_count(vp_radix_counts *radix, const char *text)
{
    if (marked_value(text) >= 0 || strcmp(text, " ") == 0)
        return;
    if (number_of(text, '\0', 10) >= 0) {
        radix->decimals += text[1] != '\0';
        radix->hexadecimals += text[0] == '0' && text[1] != '\0';
    } else if (character_of(text) >= 0) {
        radix->characters++;
    } else {
        radix->hexadecimals += number_of(text, '\0', 16) >= 0;
    }
}

bool vp_radix_is_ascii(const vp_radix_counts *radix)
{
    return radix->characters > radix->decimals + radix->hexadecimals;
}

int vp_radix_parse(const vp_radix_counts *radix, const char *text)
{
    int value = marked_value(text);
    if (value >= 0)
        return value;
    if (vp_radix_is_ascii(radix))
        return character_of(text);
    long long from_spreadsheet = vp_spreadsheet_integer(text);
    if (from_spreadsheet >= 0)
        return from_spreadsheet <= LARGEST ? (int)from_spreadsheet : -1;
    /* A few odd words do not make a file of decimals hexadecimal. */
    return number_of(text, '\0', 20 * radix->hexadecimals > radix->decimals ? 16 : 10);
}
