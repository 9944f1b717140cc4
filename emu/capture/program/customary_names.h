/* Guesses the value of a name whose header was not pasted. */
#ifndef VP_CUSTOMARY_NAMES_H
#define VP_CUSTOMARY_NAMES_H

#include "code/expression.h"

/* From a comment such as "// 0xAE" behind it, or else from what most drivers mean by the name. */
vp_value vp_guess_name(const vp_token *name);

/* In lower case and without underscores. */
vp_label vp_name_key(const vp_token *name);

/* Whether the key has one of "one two", or with a '$' behind the word, ends in it. */
bool vp_key_has(const char *key, const char *words);

#endif
