/* Joins the .ino files of an Arduino sketch into one C++ file. */
#ifndef CC_SKETCH_H
#define CC_SKETCH_H

#include "cc/lists.h"

bool cc_join_sketch(const cc_list *paths, const char *output, vp_error *error);

#endif
