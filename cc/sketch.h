/* Joins the .ino files of an Arduino sketch into one C++ file. */
#ifndef CC_SKETCH_H
#define CC_SKETCH_H

#include "cc/lists.h"

/* Puts the file that defines setup() first, as the IDE does with the main tab. Fails if the files
 * are several sketches. */
bool cc_order_sketch(cc_list *paths, vp_error *error);

bool cc_join_sketch(const cc_list *paths, const char *output, vp_error *error);

#endif
