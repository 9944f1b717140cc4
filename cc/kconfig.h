/* Kconfig files and the sdkconfig that is saved from them. Values are pairs of a name without
 * CONFIG_, and a value as sdkconfig spells it: y, n, a number, or a string in quotes. */
#ifndef CC_KCONFIG_H
#define CC_KCONFIG_H

#include "cc/lists.h"

/* A missing file adds nothing. */
bool cc_read_sdkconfig(const char *path, cc_list *values, vp_error *error);

/* `values` gets the saved values, and then the value of each option in `files`. */
bool cc_evaluate_kconfig(const cc_list *files, const cc_list *saved, cc_list *values,
                         vp_error *error);

#endif
