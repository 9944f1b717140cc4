#include "packing/tokens.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define NO_BREAK_SPACE "\xC2\xA0"

static bool is_word_letter(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '$';
}

/* A plausible count of pixels, or 0. `end` points after its digits. */
static int count_at(const char *text, const char **end)
{
    size_t length = strspn(text, DIGITS);
    *end = text + length;
    return length && length <= 5 && *text != '0' ? (int)strtol(text, NULL, 10) : 0;
}

/* "Width: 128", "logo_width 128" or "WIDTH (128)". */
static bool note_number(const char *text, const char *key, int *number)
{
    int found = 0;
    for (const char *at = text; (at = vp_find_text(at, key)); at += strlen(key)) {
        const char *value = at + strlen(key), *end;
        int count = count_at(value + strspn(value, " \t:=("), &end);
        found = count ? count : found;
    }
    *number = found ? found : *number;
    return found;
}

/* "128x64px" or "128 x 64". */
static void note_size(const char *text, vp_rect *size)
{
    for (const char *at = text, *end; *(at += strcspn(at, DIGITS)); at = end) {
        int width = count_at(at, &end);
        const char *cross = end + strspn(end, " "), *behind;
        if (!width || tolower((unsigned char)*cross) != 'x')
            continue;
        int height = count_at(cross + 1 + strspn(cross + 1, " "), &behind);
        if (height)
            *size = (vp_rect){0, 0, width, height};
    }
}

/* Takes `length` characters of a comment or a directive. */
static void read_remark(vp_tokens *tokens, size_t length)
{
    char text[512];
    size_t kept = VP_MIN(length, sizeof text - 1);
    memcpy(text, tokens->rest, kept);
    text[kept] = '\0';
    tokens->rest += length;

    bool is_define = *text == '#' && vp_starts_with(text + 1 + strspn(text + 1, " \t"), "define");
    vp_rect *size = is_define ? &tokens->defined : &tokens->remarked;
    bool width = note_number(text, "width", &size->width);
    bool height = note_number(text, "height", &size->height);
    if (is_define && (width || height))
        tokens->remarked = (vp_rect){0};
    else if (!is_define && !width && !height)
        note_size(text, size);
    /* LCD Image Converter's heading. */
    note_number(text, "bits per pixel", &tokens->depth);
    if (vp_find_text(text, "RLE compression enabled"))
        tokens->compressed = vp_find_text(text, ": yes") != NULL;
}

static void skip_quoted(vp_tokens *tokens)
{
    const char *at = tokens->rest + 1;
    while (*at && *at != *tokens->rest)
        at += *at == '\\' && at[1] ? 2 : 1;
    tokens->rest = at + (*at != '\0');
}

/* Skips one piece of white space or comment; false if a token comes next. */
static bool skip_filler(vp_tokens *tokens)
{
    const char *at = tokens->rest;
    if (tokens->in_comment) {
        const char *end = strstr(at, "*/");
        read_remark(tokens, end ? (size_t)(end + 2 - at) : strlen(at));
        tokens->in_comment = !end;
    } else if (at[0] == '/' && at[1] == '*') {
        tokens->rest += 2;
        tokens->in_comment = true;
    } else if (at[0] == '#' || (at[0] == '/' && at[1] == '/')) {
        const char *comment = at[0] == '#' ? strstr(at, "/*") : NULL;
        read_remark(tokens, comment ? (size_t)(comment - at) : strlen(at));
    } else if (strncmp(at, NO_BREAK_SPACE, 2) == 0) { /* from a web page */
        tokens->rest += 2;
    } else if (isspace((unsigned char)*at) || *at == '\\' || *at == '\x1A' || *at == '\xA0') {
        tokens->rest++;
    } else {
        return false;
    }
    return true;
}

bool vp_next_token(vp_tokens *tokens, vp_error *error)
{
    tokens->sign = tokens->word.text[0] = '\0';
    do {
        while (!tokens->rest || !*tokens->rest) {
            char *line;
            if (!vp_input_line(tokens->input, &line, error))
                return false;
            if (!(tokens->rest = line))
                return true;
        }
    } while (skip_filler(tokens));

    size_t length = 0;
    while (is_word_letter(tokens->rest[length]))
        length++;
    size_t kept = VP_MIN(length, sizeof tokens->word.text - 1);
    memcpy(tokens->word.text, tokens->rest, kept);
    tokens->word.text[kept] = '\0';
    tokens->sign = length ? '\0' : *tokens->rest;
    if (tokens->sign == '"' || tokens->sign == '\'')
        skip_quoted(tokens);
    else
        tokens->rest += VP_MAX(length, 1);
    return true;
}

bool vp_parse_literal(const char *word, uint32_t *value, int *size)
{
    size_t end = strlen(word), start = 0;
    while (end && strchr("uUlL", word[end - 1]))
        end--;
    int base = word[0] == '0' ? 8 : 10;
    if (isdigit((unsigned char)word[0]) && tolower((unsigned char)word[end - 1]) == 'h') {
        base = 16;
        end--;
        start = word[0] == '0' && end > 1 && end % 2; /* 0FFh */
    } else if (vp_starts_with(word, "0x") || word[0] == '$') {
        base = 16;
        start = word[0] == '$' ? 1 : 2;
    } else if (vp_starts_with(word, "0b") || word[0] == 'B') {
        base = 2;
        start = word[0] == 'B' ? 1 : 2;
    }
    uint64_t number = 0;
    for (size_t i = start; i < end; i++) {
        int digit = vp_hex_digit(word[i]);
        number = number * (uint64_t)base + (uint64_t)digit;
        if (digit < 0 || digit >= base || number > UINT32_MAX)
            return false;
    }
    size_t bits = (end - start) * (base == 16 ? 4 : base == 2);
    *value = (uint32_t)number;
    *size = bits > 16 || number > UINT16_MAX ? 4 : bits > 8 || number > UINT8_MAX ? 2 : 1;
    return end > start;
}
