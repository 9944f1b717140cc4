/* The code blocks of a Markdown text or a forum post. */
#ifndef VP_MARKDOWN_H
#define VP_MARKDOWN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *first, *end;
} vp_code_block;

/* Finds the next block, between fences, [code] tags or <pre> tags, and moves `*text` past it. */
bool vp_next_code_block(const char **text, vp_code_block *block);

/* A copy of `text` with only these blocks, each at its own line numbers. The caller frees it. */
char *vp_keep_code_blocks(const char *text, const vp_code_block *blocks, size_t count);

#endif
