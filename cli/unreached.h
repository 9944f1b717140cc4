/* Says why the program of `vpanel run` has sent nothing. */
#ifndef CLI_UNREACHED_H
#define CLI_UNREACHED_H

#include "vpanel.h"

/* Silent if there was traffic. `unserved` has a line for each file that the program tried to open
 * and vpanel does not emulate. */
void cli_say_why_unreached(vp_session *session, const char *path, bool has_opened_device,
                           char *unserved);

#endif
