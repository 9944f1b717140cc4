#include "base/json.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n\x1A"

static size_t comment_length(const char *at)
{
    if (*at == '#' || (at[0] == '/' && at[1] == '/'))
        return strcspn(at, "\r\n");
    if (at[0] != '/' || at[1] != '*')
        return 0;
    const char *end = strstr(at + 2, "*/");
    return end ? (size_t)(end + 2 - at) : strlen(at);
}

static size_t string_length(const char *quote)
{
    size_t length = 1;
    while (quote[length] && quote[length] != '"')
        length += quote[length] == '\\' && quote[length + 1] ? 2 : 1;
    return length + (quote[length] != '\0');
}

/* Replaces comments and trailing commas with spaces, so that errors keep their positions. */
static void blank_extras(char *text)
{
    char *comma = NULL;
    for (char *at = text; *at; at++) {
        size_t length = comment_length(at);
        memset(at, ' ', length);
        if (comma && (*at == '}' || *at == ']'))
            *comma = ' ';
        if (!strchr(BLANKS, *at))
            comma = *at == ',' ? at : NULL;
        if (*at == '"')
            at += string_length(at) - 1;
    }
}

static int line_of(const char *text, size_t offset)
{
    int line = 1;
    for (const char *at = text; at < text + offset && *at; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return line;
}

static void drop_nulls(cJSON *object)
{
    for (cJSON *item = object && cJSON_IsObject(object) ? object->child : NULL, *next; item;
         item = next) {
        next = item->next;
        if (cJSON_IsNull(item))
            cJSON_Delete(cJSON_DetachItemViaPointer(object, item));
    }
}

cJSON *vp_json_parse(const char *text, vp_error *error)
{
    char *plain = vp_copy_text(text);
    const char *end = plain;
    blank_extras(plain);
    cJSON *root = cJSON_ParseWithOpts(plain, &end, false);
    if (!root || end[strspn(end, BLANKS)]) {
        if (plain[strspn(plain, BLANKS)])
            vp_set_error(error,
                         "line %d: this is not JSON; look there for a missing or extra comma, "
                         "quote or bracket, and save the file as UTF-8",
                         line_of(text, (size_t)(end - plain)));
        else
            vp_set_error(error, "it is empty; check that the file was saved");
        cJSON_Delete(root);
        root = NULL;
    }
    free(plain);
    drop_nulls(root);
    return root;
}
