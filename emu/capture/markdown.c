#include "capture/markdown.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

static const char *line_end(const char *at)
{
    return at + strcspn(at, "\r\n");
}

/* The length of the fence that begins a line, or 0. A fence in a list or a quote is indented. */
static size_t fence_at(const char **line)
{
    *line += strspn(*line, " \t>\r\n");
    size_t length = strspn(*line, **line == '~' ? "~" : "`");
    return length < 3 ? 0 : length;
}

static void read_fenced(const char **text, size_t length, vp_code_block *block)
{
    const char *fence = *text, *rest = fence + length, *at = line_end(fence);
    /* People put code right behind a fence, where the language belongs, and a fence behind code. */
    block->first = rest + strcspn(rest, "({=;\r\n") < at ? rest : at;
    for (at = block->first; *at; at = line_end(at)) {
        const char *line = at;
        if (fence_at(&at) >= length && *at == *fence) {
            block->end = line;
            *text = line_end(at);
            return;
        }
        const char *end = line_end(at);
        if (*fence == '`' && end - at > 3 && !memcmp(end - 3, "```", 3)) {
            block->end = end - 3;
            *text = end;
            return;
        }
    }
    *text = block->end = at;
}

bool vp_next_code_block(const char **text, vp_code_block *block)
{
    for (const char *at = *text; *at; at = line_end(at)) {
        size_t length = fence_at(&at);
        /* A row of tildes below a title, or below a compiler's message, is no fence. */
        if (length && (*at == '`' || length <= 4)) {
            *text = at;
            read_fenced(text, length, block);
            return true;
        }
        for (; *(at += strcspn(at, "[<\r\n")) == '[' || *at == '<'; at++) {
            bool is_html = vp_starts_with(at, "<pre>");
            if (!is_html && !vp_starts_with(at, "[code]") && !vp_starts_with(at, "[code="))
                continue;
            block->first = at + strcspn(at, "]>");
            block->first += *block->first != '\0';
            const char *end = vp_find_text(block->first, is_html ? "</pre>" : "[/code]");
            *text = block->end = end ? end : block->first + strlen(block->first);
            return true;
        }
    }
    return false;
}

char *vp_keep_code_blocks(const char *text, const vp_code_block *blocks, size_t count)
{
    char *kept = vp_alloc(strlen(text) + 1), *out = kept;
    for (const vp_code_block *block = blocks; block < blocks + count; text = block++->end) {
        for (; text < block->first; text++)
            if (*text == '\n' || (*text == '\r' && text[1] != '\n'))
                *out++ = '\n';
        out = mempcpy(out, block->first, (size_t)(block->end - block->first));
    }
    return kept;
}
