#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void vp_set_error_from_list(vp_error *error, const char *format, va_list arguments)
{
    vsnprintf(error->message, sizeof error->message, format, arguments);
    vp_make_printable(error->message);
}

void vp_set_error(vp_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vp_set_error_from_list(error, format, arguments);
    va_end(arguments);
}

void vp_prefix_error(vp_error *error, const char *format, ...)
{
    vp_error place, cause = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place.message, sizeof place.message, format, arguments);
    va_end(arguments);
    vp_set_error(error, "%s: %s", place.message, cause.message);
}

void vp_append(char *text, size_t size, const char *format, ...)
{
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}

vp_label vp_label_of(const char *format, ...)
{
    vp_label label;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    return label;
}

vp_label vp_hex(const uint8_t *bytes, size_t count)
{
    enum { MOST = 24 };
    vp_label label = {""};
    for (size_t i = 0; i < count && i < MOST; i++)
        vp_append(label.text, sizeof label.text, i ? " %02X" : "%02X", bytes[i]);
    if (count > MOST)
        vp_append(label.text, sizeof label.text, " ...");
    return label;
}

vp_label vp_quote(const char *word)
{
    vp_label label = vp_label_of("'%.60s%s'", word, strlen(word) > 60 ? "..." : "");
    vp_make_printable(label.text);
    return label;
}

/* The length of the printable UTF-8 character at `at`, or 0. */
static int printable_length(const uint8_t *at)
{
    static const uint32_t lowest[] = {0, 0, 0xA0, 0x800, 0x10000};
    if (*at < 0x80)
        return *at >= ' ' && *at != 0x7F;
    if (*at < 0xC0 || *at > 0xF4)
        return 0;
    int length = *at >= 0xF0 ? 4 : *at >= 0xE0 ? 3 : 2;
    uint32_t code = *at & (0x7F >> length);
    for (int i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3F);
    }
    bool excluded = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
    return code >= lowest[length] && code <= 0x10FFFF && !excluded ? length : 0;
}

void vp_make_printable(char *text)
{
    while (*text) {
        int length = printable_length((const uint8_t *)text);
        if (length)
            text += length;
        else
            *text++ = '?';
    }
}

bool vp_same_word(const char *a, const char *b)
{
    return strcasecmp(a, b) == 0;
}

bool vp_starts_with(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

const char *vp_find_text(const char *text, const char *part)
{
    return strcasestr(text, part);
}

int vp_word_index(const char *word, const char *choices)
{
    size_t length = strlen(word);
    for (int index = 0;; index++) {
        size_t size = strcspn(choices, "|");
        if (size == length && strncasecmp(word, choices, size) == 0)
            return index;
        if (!choices[size])
            return -1;
        choices += size + 1;
    }
}

vp_label vp_word_at(const char *choices, int index)
{
    for (; index > 0 && *choices; choices++)
        index -= *choices == '|';
    return vp_label_of("%.*s", (int)strcspn(choices, "|"), choices);
}

char *vp_trim(char *text)
{
    static const char no_break_space[] = "\xC2\xA0";
    for (char *at = text; (at = strstr(at, no_break_space));)
        at[0] = at[1] = ' ';
    while (isspace((uint8_t)*text))
        text++;
    char *end = text + strlen(text);
    while (end > text && isspace((uint8_t)end[-1]))
        *--end = '\0';
    return text;
}

int vp_hex_digit(int c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    c |= 0x20;
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

bool vp_parse_byte(const char *word, uint8_t *byte)
{
    if (word[0] == '0' && (word[1] | 0x20) == 'x')
        word += 2;
    int value = vp_hex_digit(*word);
    if (value < 0)
        return false;
    if (vp_hex_digit(*++word) >= 0)
        value = value << 4 | vp_hex_digit(*word++);
    if ((*word | 0x20) == 'h')
        word++;
    *byte = (uint8_t)value;
    return !*word;
}

bool vp_parse_integer(const char *word, long long min, long long max, long long *value)
{
    char *end;
    errno = 0;
    *value = strtoll(word, &end, 10);
    return end != word && !*end && !errno && *value >= min && *value <= max;
}

size_t vp_bytes_of_hex(const char *hex, uint8_t *bytes, size_t most)
{
    size_t count = 0;
    for (char *end; count < most; hex = end) {
        long value = strtol(hex, &end, 16);
        if (end == hex)
            break;
        bytes[count++] = (uint8_t)value;
    }
    return count;
}
