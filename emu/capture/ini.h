/* The INI text inside sigrok and DSView archives. '#' is not a comment: names contain it. */
#ifndef VP_INI_H
#define VP_INI_H

#include <stdbool.h>

/* Takes the next "key = value" off `*text`, in place. Section headings are skipped. */
bool vp_ini_next(char **text, const char **key, const char **value);

/* The n of "probeN", or -1. */
int vp_ini_probe_number(const char *key);

#endif
