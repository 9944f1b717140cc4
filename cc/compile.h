/* Compiles the sources in parallel, and links them. No shell is involved. */
#ifndef CC_COMPILE_H
#define CC_COMPILE_H

#include "cc/build.h"

bool cc_compile(cc_build *build, vp_error *error);

#endif
