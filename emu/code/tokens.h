/* The tokens of C, C++, Python and Rust. Any text is accepted, since pasted code is seldom whole.
 */
#ifndef VP_CODE_TOKENS_H
#define VP_CODE_TOKENS_H

#include "base/text.h"

#include <string.h>

typedef enum { VP_LANGUAGE_C, VP_LANGUAGE_PYTHON, VP_LANGUAGE_RUST } vp_language;

typedef enum {
    VP_TOKEN_END,
    VP_TOKEN_NAME,
    VP_TOKEN_INTEGER,
    VP_TOKEN_LITERAL, /* a string of text, or a number that is no integer */
    VP_TOKEN_OPEN,
    VP_TOKEN_CLOSE,
    VP_TOKEN_MARK /* an operator or a separator */
} vp_token_kind;

typedef struct {
    const char *text; /* not terminated */
    int64_t number;
    int length, line, column;
    int span;  /* from an opening bracket to its partner, or to the end of the list */
    int doubt; /* the line of an unsettled #if that this token depends on, or 0 */
    uint8_t kind, language;
    bool starts_line; /* a backslash joins two lines into one */
} vp_token;

/* `items[count]` is a VP_TOKEN_END. */
typedef struct {
    vp_token *items;
    size_t count, capacity;
} vp_token_list;

/* The tokens from `first` up to, and without, `end`. */
typedef struct {
    const vp_token *first, *end;
} vp_phrase;

vp_language vp_language_of(const char *text);

/* The tokens point into `text`. A literal of bytes, such as b"\xAE\xAF", becomes [0xAE, 0xAF]. */
void vp_tokenize(const char *text, vp_language language, vp_token_list *tokens);
void vp_add_token(vp_token_list *tokens, vp_token token);

/* Sets `span` in these tokens. */
void vp_match_brackets(vp_token *first, const vp_token *end);

static inline bool vp_token_is(const vp_token *token, const char *text)
{
    return *token->text == *text && strncmp(token->text, text, (size_t)token->length) == 0 &&
           !text[token->length];
}

static inline bool vp_same_token(const vp_token *a, const vp_token *b)
{
    return a->length == b->length && memcmp(a->text, b->text, (size_t)a->length) == 0;
}

/* Whether it is one of "one two three". */
bool vp_token_in(const vp_token *token, const char *words);
vp_label vp_token_label(const vp_token *token);

/* The next token, or the one behind the bracket's partner; never past `end`. */
static inline const vp_token *vp_token_after(const vp_token *token, const vp_token *end)
{
    return end - token > token->span ? token + token->span + 1 : end;
}

static inline vp_phrase vp_inside(const vp_token *bracket)
{
    return (vp_phrase){bracket + 1, bracket + bracket->span};
}

/* The first of these words outside brackets, or the phrase's end. */
const vp_token *vp_phrase_find(vp_phrase phrase, const char *words);

/* Takes the next item off a list with commas. */
bool vp_next_item(vp_phrase *list, vp_phrase *item);

#endif
