/* Where the functions and the blocks of pasted code begin and end. */
#ifndef VP_OUTLINE_H
#define VP_OUTLINE_H

#include "code/tokens.h"

enum { VP_FUNCTION_LIMIT = 512 };

typedef struct {
    const vp_token *name, *parameters;
    vp_phrase body;
    bool is_called;
} vp_function;

typedef struct {
    vp_function items[VP_FUNCTION_LIMIT];
    int count;
} vp_outline;

/* A keyword with its condition and the code that it controls. */
typedef struct {
    vp_phrase head, body;
    const vp_token *after;
} vp_block;

vp_block vp_block_at(const vp_token *keyword, const vp_token *end);

/* Whether a function is defined here. */
bool vp_function_at(const vp_token *name, vp_phrase code, vp_function *function);

void vp_outline_code(vp_outline *outline, vp_phrase code);
const vp_function *vp_function_named(const vp_outline *outline, const vp_token *name);

static inline bool vp_is_call(const vp_token *name)
{
    return name->kind == VP_TOKEN_NAME && name[1].kind == VP_TOKEN_OPEN && *name[1].text == '(';
}

#endif
