/* Works out integer expressions. */
#ifndef VP_EXPRESSION_H
#define VP_EXPRESSION_H

#include "code/tokens.h"

/* A guess depends on a condition that the text does not settle. */
typedef enum { VP_KNOWN, VP_GUESSED, VP_UNKNOWN } vp_certainty;

typedef struct {
    int64_t number;
    vp_certainty certainty;
    const vp_token *cause; /* of the doubt; may be NULL */
} vp_value;

typedef struct vp_scope vp_scope;
struct vp_scope {
    /* `bracket` opens the arguments or the index behind the name, or is NULL. For `a.b` and `a::b`
     * the name is `b`. */
    vp_value (*look_up)(const vp_scope *scope, const vp_token *name, const vp_token *bracket);
    const void *context;
    int *fuel; /* the tokens that may still be read, which ends definitions that use themselves */
};

enum { VP_EXPRESSION_FUEL = 400 };

vp_value vp_evaluate(vp_phrase phrase, const vp_scope *scope);

/* `operation` is a binary operator, such as "<<". */
vp_value vp_operate(vp_value left, const char *operation, vp_value right);

static inline vp_value vp_unknown(const vp_token *cause)
{
    return (vp_value){0, VP_UNKNOWN, cause};
}

/* `value`, but at most a guess. */
static inline vp_value vp_guessed(vp_value value, const vp_token *cause)
{
    return value.certainty == VP_KNOWN ? (vp_value){value.number, VP_GUESSED, cause} : value;
}

/* The bracket that opens the elements of {1, 2}, &[1, 2], (1, 2) or bytes([1, 2]); or NULL. */
const vp_token *vp_table_literal(vp_phrase phrase);

#endif
