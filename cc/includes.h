/* Follows #include lines, ignoring #if. It finds what the compiler would not: libraries, headers
 * whose names differ in letter case, and the project's SDK settings. */
#ifndef CC_INCLUDES_H
#define CC_INCLUDES_H

#include "cc/build.h"

bool cc_follow_includes(cc_build *build, vp_error *error);

#endif
