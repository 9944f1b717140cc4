/* The named constants and tables of source files: #define, enum, const, and plain assignments.
 * Names have no scopes. One that gets different values, or that is counted up, is unknown. */
#ifndef VP_CONSTANTS_H
#define VP_CONSTANTS_H

#include "code/expression.h"

typedef struct vp_constants vp_constants;

vp_constants *vp_constants_new(void);
void vp_constants_free(vp_constants *constants);

/* Learns the constants of one more file, and copies the text. Give headers first, so that they can
 * settle an #if. Returns the file's code, which lives as long as `constants`: without directives,
 * and with one branch of each #if. With `keeps_doubtful`, it has each branch that is not ruled out.
 */
vp_phrase vp_constants_read(vp_constants *constants, const char *text, vp_language language,
                            bool keeps_doubtful);

vp_value vp_constants_evaluate(const vp_constants *constants, vp_phrase phrase);

/* For a scope that has names of its own. `scope` evaluates the arguments and the index. */
vp_value vp_constants_look_up(const vp_constants *constants, const vp_scope *scope,
                              const vp_token *name, const vp_token *bracket);

/* The bracket that opens the table of that name, or NULL. */
const vp_token *vp_constants_table(const vp_constants *constants, const vp_token *name);

/* The name before an '=', behind which a type or array sizes may stand; or NULL. */
const vp_token *vp_assigned_name(const vp_token *first, const vp_token *equals);

/* The expression behind an '='. */
vp_phrase vp_assigned_value(const vp_token *equals, const vp_token *end);

#endif
