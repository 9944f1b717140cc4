/* Says why a build failed: a gap of vpanel's, a missing library, or a mistake in the sources. */
#ifndef CC_DIAGNOSIS_H
#define CC_DIAGNOSIS_H

#include "cc/build.h"

/* Prints the cause, if it can be told, and then the compiler's `messages`. May reword `error`. */
void cc_diagnose(const cc_build *build, const char *messages, vp_error *error);

/* All names in the messages that the stand-in lacks: "NAME", or "TYPE::member". */
cc_list cc_find_gaps(const cc_build *build, const char *messages);

#endif
