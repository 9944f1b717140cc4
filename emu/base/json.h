/* JSON as people write it by hand. */
#ifndef VP_JSON_H
#define VP_JSON_H

#include "vpanel_types.h"

#include <cJSON.h>

/* Accepts comments and trailing commas, and drops members that are null. On an error it returns
 * NULL, and the message starts with the line number. */
cJSON *vp_json_parse(const char *text, vp_error *error);

#endif
