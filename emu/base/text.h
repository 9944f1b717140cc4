/* Formatting messages, and parsing words. */
#ifndef VP_TEXT_H
#define VP_TEXT_H

#include "vpanel_types.h"

#include <stdarg.h>

#define VP_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

/* A short string that can be returned by value and used inside one printf call. */
typedef struct {
    char text[96];
} vp_label;

void vp_set_error(vp_error *error, const char *format, ...) VP_PRINTF(2);

void vp_set_error_from_list(vp_error *error, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* For `return VP_FAIL(error, ...)`. */
#define VP_FAIL(...) (vp_set_error(__VA_ARGS__), false)

/* Puts a location, such as a file name, before the message. */
void vp_prefix_error(vp_error *error, const char *format, ...) VP_PRINTF(2);

void vp_append(char *text, size_t size, const char *format, ...) VP_PRINTF(3);
vp_label vp_label_of(const char *format, ...) VP_PRINTF(1);

/* "A8 3F"; a long run ends in "...". */
vp_label vp_hex(const uint8_t *bytes, size_t count);

/* A user's word, shortened and safe to print. */
vp_label vp_quote(const char *word);

/* Replaces control characters and broken UTF-8 with '?'. */
void vp_make_printable(char *text);

bool vp_same_word(const char *a, const char *b);
bool vp_starts_with(const char *text, const char *prefix);    /* any letter case */
const char *vp_find_text(const char *text, const char *part); /* any letter case */

/* The position of `word` in "one|two|three", or -1. */
int vp_word_index(const char *word, const char *choices);
vp_label vp_word_at(const char *choices, int index);

char *vp_trim(char *text);

/* 0 to 15, or -1. */
int vp_hex_digit(int c);

/* "3C", "0x3c" or "3Ch". */
bool vp_parse_byte(const char *word, uint8_t *byte);
bool vp_parse_integer(const char *word, long long min, long long max, long long *value);

/* For the project's own tables: "A8 3F" to bytes. Returns their count. */
size_t vp_bytes_of_hex(const char *hex, uint8_t *bytes, size_t most);

static inline const char *vp_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
