/* Follows pasted code through its branches, loops and own functions, as far as the text settles
 * them, and lists what it sends. */
#ifndef VP_WALK_H
#define VP_WALK_H

#include "capture/program/calls.h"
#include "capture/program/outline.h"

/* `function` is NULL for the code outside all functions. The result is in `caller->sends`. */
void vp_walk(vp_caller *caller, const vp_outline *outline, const vp_function *function);

#endif
