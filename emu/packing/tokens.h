/* The words of C-like source code, with what its comments and #defines say of a picture. */
#ifndef VP_TOKENS_H
#define VP_TOKENS_H

#include "base/input.h"

typedef struct {
    vp_input *input;
    const char *rest; /* of the present line */
    bool in_comment;

    char sign;     /* the token if it is punctuation, and otherwise 0 */
    vp_label word; /* empty for punctuation and at the end of the file */

    /* As last stated, or 0. */
    vp_rect defined, remarked; /* a size in #defines, as an XBM has it, and in a comment */
    int depth;
    bool compressed;
} vp_tokens;

/* False if the file cannot be read. */
bool vp_next_token(vp_tokens *tokens, vp_error *error);

static inline bool vp_tokens_ended(const vp_tokens *tokens)
{
    return !tokens->sign && !tokens->word.text[0];
}

/* 0x1F, 31, 037, 0b11111, B11111, $1F or 1Fh. `size` is the bytes that its digits stand for. */
bool vp_parse_literal(const char *word, uint32_t *value, int *size);

#endif
