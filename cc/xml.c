#include "cc/xml.h"

#include "base/memory.h"

#include <string.h>

#define SPACE " \t\r\n"

static char *decode(const char *text, size_t length)
{
    static const char *const entities[] = {"&&amp;", "<&lt;", ">&gt;", "\"&quot;", "'&apos;"};
    char *plain = cc_keep(strndup(text, length)), *out = plain;
    for (const char *at = plain; *at; out++) {
        size_t i = 0;
        while (i < VP_COUNT(entities) && !vp_starts_with(at, entities[i] + 1))
            i++;
        *out = *(i < VP_COUNT(entities) ? entities[i] : at);
        at += i < VP_COUNT(entities) ? strlen(entities[i] + 1) : 1;
    }
    *out = '\0';
    return plain;
}

static char *read_until(const char **at, const char *ends)
{
    size_t length = strcspn(*at, ends);
    *at += length;
    return decode(*at - length, length);
}

bool cc_next_tag(const char **at, cc_tag *tag)
{
    const char *next = strchr(*at, '<');
    while (next && vp_starts_with(next, "<!--"))
        next = (next = strstr(next, "-->")) ? strchr(next, '<') : NULL;
    if (!next)
        return false;
    next++;
    *tag = (cc_tag){read_until(&next, SPACE ">")};
    while (*(next += strspn(next, SPACE "/?")) && *next != '>') {
        const char *name = read_until(&next, SPACE "=>");
        next += strspn(next, SPACE "=");
        if (*next == '"' || *next == '\'') {
            const char *quote = *next++ == '"' ? "\"" : "'";
            cc_set(&tag->attributes, name, read_until(&next, quote));
            next += *next != '\0';
        }
    }
    next += *next != '\0';
    next += strspn(next, SPACE);
    tag->text = vp_trim(read_until(&next, "<"));
    *at = next;
    return true;
}

const char *cc_attribute(const cc_tag *tag, const char *name)
{
    const char *value = cc_get(&tag->attributes, name);
    return value ? value : "";
}
