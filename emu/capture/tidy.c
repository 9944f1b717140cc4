#include "capture/tidy.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define DIGITS "0123456789"

static const struct {
    const char *from;
    char to;
} replacements[] = {{"\xC2\xA0", ' '},     {"\xC3\x97", 'x'},      {"\xE2\x80\x9C", '"'},
                    {"\xE2\x80\x9D", '"'}, {"\xE2\x80\x98", '\''}, {"\xE2\x80\x99", '\''},
                    {"\xE2\x80\x93", '-'}, {"\xE2\x88\x92", '-'},  {"\xE2\x80\xB3", '"'},
                    {"&lt;", '<'},         {"&gt;", '>'},          {"&amp;", '&'},
                    {"&quot;", '"'},       {"&#39;", '\''},        {"&nbsp;", ' '}};

/* The escape character may have been spelled out, or lost. */
static size_t colour_code_length(const char *text)
{
    static const char *const openers[] = {"\x1B[", "\xE2\x90\x9B[", "^[[", "["};
    for (size_t i = 0; i < VP_COUNT(openers); i++) {
        if (*text != *openers[i] || strncmp(text, openers[i], strlen(openers[i])) != 0)
            continue;
        size_t length = strlen(openers[i]), digits = strspn(text + length, DIGITS ";");
        char last = text[length + digits];
        return (last == 'm' && digits) || (!i && isalpha((uint8_t)last)) ? length + digits + 1 : 0;
    }
    return 0;
}

void vp_tidy_characters(char *text)
{
    char *out = text;
    for (const char *at = text;;) {
        size_t plain = strcspn(at, "\x1B\xC2\xC3\xE2&[^");
        if (out != at)
            memmove(out, at, plain);
        out += plain;
        at += plain;
        if (!*at)
            break;
        size_t length = colour_code_length(at);
        if (length && out - text >= 4 && !memcmp(out - 4, "\\033", 4))
            out -= 4;
        for (size_t i = 0; !length && *at != '[' && i < VP_COUNT(replacements); i++) {
            if (!strncmp(at, replacements[i].from, strlen(replacements[i].from))) {
                length = strlen(replacements[i].from);
                *out++ = replacements[i].to;
            }
        }
        if (!length)
            *out++ = *at++;
        at += length;
    }
    *out = '\0';
}

char *vp_skip_line_prefix(char *line)
{
    for (;;) {
        while (*line == ' ' || *line == '\t' || *line == '>' || *line == '"')
            line++;
        size_t length = *line == '[' ? 1 + strspn(line + 1, DIGITS ":.-/ T") : 0;
        if (length > 4 && line[length] == ']' && strcspn(line, ":.") < length)
            line += length + 1;
        else if (isdigit((uint8_t)line[0]) && isdigit((uint8_t)line[1]) && line[2] == ':' &&
                 isdigit((uint8_t)line[3]) && line[4] && line[5] == ':')
            line += strspn(line, DIGITS ":.,");
        else if (line[0] == '-' && line[1] == '>')
            line += 2;
        else
            return line;
    }
}

/* The length of a line number with its mark, or 0. */
static size_t number_length(const char *line)
{
    size_t spaces = strspn(line, " \t"), digits = strspn(line + spaces, DIGITS);
    const char *rest = line + spaces + digits;
    if (!digits || (*rest && !strchr(" \t.:|\r\n", *rest)))
        return 0;
    return spaces + digits + (*rest && strchr(".:|", *rest));
}

static char *next_line(char *line)
{
    line += strcspn(line, "\r\n");
    return line + strspn(line, "\r\n");
}

void vp_tidy_margins(char *text)
{
    size_t lines = 0, numbered = 0, marked = 0;
    for (char *line = text; *line; line = next_line(line), lines++) {
        numbered += number_length(line) > 0;
        marked += *line == '+' || !strncmp(line, "@@ ", 3);
    }
    bool is_diff = marked && (strstr(text, "@@ ") || marked * 4 > lines || strstr(text, "\n-"));
    for (char *line = text; *line; line = next_line(line)) {
        size_t margin = 2 * numbered > lines ? number_length(line) : 0;
        bool is_basic_comment = strchr(";'", line[strspn(line, " \t")]) && /* or of assembly */
                                isalpha((uint8_t)line[strspn(line, " \t;'")]);
        if ((is_diff && *line == '-') || is_basic_comment)
            margin = strcspn(line, "\r\n");
        else if (is_diff && *line == '+')
            margin = 1;
        else if (*line == '>')
            margin = strspn(line, "> ");
        memset(line, ' ', margin);
    }
}
