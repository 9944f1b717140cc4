/* `vpanel cc` builds microcontroller sources against a stand-in for their SDK. */
#ifndef CC_COMMAND_H
#define CC_COMMAND_H

#include "vpanel_types.h"

/* `words` follow "cc" on the command line. `lib` is the path of lib/vpanel/, or NULL. */
bool cc_command(int count, char **words, const char *lib, vp_error *error);

#endif
