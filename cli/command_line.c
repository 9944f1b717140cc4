#include "command_line.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PLAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./,:=+@%"

void cli_line_add(cli_line *line, const char *word)
{
    line->words = vp_grow(line->words, &line->capacity, line->count + 2, sizeof(char *));
    line->words[line->count++] = vp_copy_text(word);
    line->words[line->count] = NULL;
}

void cli_line_add_option(cli_line *line, const char *name, const char *value)
{
    size_t size = strlen(name) + (value ? strlen(value) : 0) + sizeof "--=";
    char *word = vp_alloc(size);
    snprintf(word, size, "--%s%s%s", name, value ? "=" : "", value ? value : "");
    cli_line_add(line, word);
    free(word);
}

cli_line cli_line_with(const cli_line *line, const char *name, const char *value)
{
    cli_line copy = {0};
    bool is_option = true;
    for (size_t i = 0; i < line->count; i++) {
        const char *word = line->words[i];
        is_option &= strcmp(word, "--") != 0;
        if (!is_option || strncmp(word, "--", 2) != 0 || strcspn(word + 2, "=") != strlen(name) ||
            strncmp(word + 2, name, strlen(name)) != 0)
            cli_line_add(&copy, word);
        if (i == 0 && *value)
            cli_line_add_option(&copy, name, value);
    }
    return copy;
}

/* Double quotes work in every shell, so single quotes are used only where they are needed. */
static char *put_quoted(char *out, const char *word)
{
    const char *quote = *word && !word[strspn(word, PLAIN_CHARACTERS)] ? ""
                        : strpbrk(word, "\"$`!") || strstr(word, "\\\\") ||
                                (*word && word[strlen(word) - 1] == '\\')
                            ? "'"
                            : "\"";
    out += sprintf(out, "%s", quote);
    for (; *word; word++)
        out += *word == '\'' && *quote == '\'' ? sprintf(out, "'\\''") : sprintf(out, "%c", *word);
    return out + sprintf(out, "%s", quote);
}

char *cli_line_text(const cli_line *line)
{
    size_t size = sizeof "vpanel";
    for (size_t i = 0; i < line->count; i++)
        size += 4 * strlen(line->words[i]) + sizeof " \"\"";
    char *text = vp_alloc(size), *out = text + sprintf(text, "vpanel");
    bool is_option = true;
    for (size_t i = 0; i < line->count; i++) {
        const char *word = line->words[i], *value = strchr(word, '=');
        is_option &= strcmp(word, "--") != 0;
        *out++ = ' ';
        if (is_option && value && strncmp(word, "--", 2) == 0 && value[1] != '-') {
            out += sprintf(out, "%.*s ", (int)(value - word), word);
            word = value + 1;
        }
        out = put_quoted(out, word);
    }
    return text;
}

void cli_line_free(cli_line *line)
{
    for (size_t i = 0; i < line->count; i++)
        free(line->words[i]);
    free(line->words);
    *line = (cli_line){0};
}
