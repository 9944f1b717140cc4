#include "cc/lists.h"

#include "base/memory.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void **blocks;
static size_t block_count, block_capacity;

void *cc_keep(void *block)
{
    blocks = vp_grow(blocks, &block_capacity, block_count + 1, sizeof *blocks);
    return blocks[block_count++] = block;
}

void cc_free_all(void)
{
    while (block_count)
        free(blocks[--block_count]);
}

char *cc_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = cc_keep(vp_alloc(size));
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void cc_add(cc_list *list, const char *word)
{
    if (list->count + 1 >= list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        char **items = cc_keep(vp_alloc(list->capacity * sizeof *items));
        for (size_t i = 0; i < list->count; i++)
            items[i] = list->items[i];
        list->items = items;
    }
    list->items[list->count++] = (char *)word;
}

void cc_add_all(cc_list *list, const cc_list *more)
{
    for (size_t i = 0; i < more->count; i++)
        cc_add(list, more->items[i]);
}

cc_list cc_split(const char *text, const char *separators)
{
    cc_list parts = {0};
    char *rest = cc_text("%s", text);
    for (const char *part; (part = strtok_r(rest, separators, &rest));)
        cc_add(&parts, part);
    return parts;
}

void cc_add_words(cc_list *list, const char *text)
{
    cc_list words = cc_split(text, " \t\r\n");
    cc_add_all(list, &words);
}

bool cc_has(const cc_list *list, const char *word)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], word) == 0)
            return true;
    return false;
}

void cc_add_new(cc_list *list, const char *word)
{
    if (!cc_has(list, word))
        cc_add(list, word);
}

bool cc_matches(const cc_list *patterns, const char *name)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (fnmatch(patterns->items[i], name, 0) == 0)
            return true;
    return false;
}

bool cc_is_like(const char *name, const char *patterns)
{
    cc_list list = cc_split(patterns, " ");
    return cc_matches(&list, name);
}

char *cc_join(const cc_list *list, const char *separator)
{
    size_t size = 1;
    for (size_t i = 0; i < list->count; i++)
        size += strlen(list->items[i]) + strlen(separator);
    char *text = cc_keep(vp_alloc(size)), *end = text;
    for (size_t i = 0; i < list->count; i++)
        end = stpcpy(stpcpy(end, i ? separator : ""), list->items[i]);
    return text;
}

cc_list cc_shell_words(const char *text)
{
    cc_list words = {0};
    char *out = cc_text("%s", text);
    while (*(text += strspn(text, " \t\r\n"))) {
        cc_add(&words, out);
        for (char quote = 0; *text && (quote || !isspace((unsigned char)*text)); text++) {
            if (*text == '\\' && quote != '\'' && text[1] && strchr("\"' \\", text[1]))
                *out++ = *++text;
            else if (quote ? *text == quote : *text == '"' || *text == '\'')
                quote = quote ? 0 : *text;
            else
                *out++ = *text;
        }
        *out++ = '\0';
    }
    return words;
}

void cc_set(cc_list *pairs, const char *key, const char *value)
{
    cc_add(pairs, key);
    cc_add(pairs, value);
}

const char *cc_get(const cc_list *pairs, const char *key)
{
    for (size_t i = pairs->count; i >= 2; i -= 2)
        if (strcmp(pairs->items[i - 2], key) == 0)
            return pairs->items[i - 1];
    return NULL;
}

bool cc_is_word_letter(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_' || letter & 0x80;
}

const char *cc_find_word(const char *text, const char *word)
{
    for (const char *at = text; *word && (at = strstr(at, word)); at++)
        if ((at == text || !cc_is_word_letter(at[-1])) && !cc_is_word_letter(at[strlen(word)]))
            return at;
    return NULL;
}
