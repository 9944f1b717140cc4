/* What the commands need that differs between systems. Each system has a file for it, as it has for
 * program.h and signals.h. */
#ifndef CLI_SYSTEM_H
#define CLI_SYSTEM_H

#include "vpanel_types.h"

extern const char cli_program_suffix[]; /* of a program's file */
extern const char cli_window_file[];    /* the module in lib/vpanel */

/* Prepares the terminal for UTF-8 and colours. */
void cli_prepare_terminal(void);

/* The argument is the path of the window's module, or NULL if this build lacks it. */
bool cli_has_display(const char *window_module);

/* The library stays loaded: some libraries that SDL uses cannot be unloaded. NULL on failure. */
const void *cli_load_symbol(const char *library, const char *name, vp_error *error);

/* Closes a terminal that the system has opened only for this program. */
void cli_leave_own_terminal(void);

/* What to do about a part that this build lacks. `packages` are Debian's. */
vp_error cli_advice_for_missing(const char *packages);

/* False, with the reason, if this system cannot build and run a user's program. */
bool cli_can_host_programs(const char *command, vp_error *error);

#endif
