/* JSON as people write it by hand. */
#ifndef VP_JSON_H
#define VP_JSON_H

#include "vpanel_types.h"

#include <cJSON.h>

/* Takes comments and trailing commas too, and drops the members that are null. NULL on an error,
 * whose message starts with the line. */
cJSON *vp_json_parse(const char *text, vp_error *error);

#endif
