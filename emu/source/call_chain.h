/* Turns the text of a call chain into the files, lines and functions of the user's code. */
#ifndef VP_CALL_CHAIN_H
#define VP_CALL_CHAIN_H

#include "source/debug_info.h"

enum { VP_MOST_CALLS = 24 };

/* Innermost first. Either all of the calls have a file and a line, or none has. */
typedef struct {
    vp_source_line calls[VP_MOST_CALLS];
    uint64_t addresses[VP_MOST_CALLS]; /* these tell calls apart if there are no lines */
    int count;
} vp_call_chain;

/* `text` is a chain as sites.h keeps it. Calls inside vpanel and the C library are left out. */
void vp_resolve_chain(vp_elf_files *files, const char *text, vp_call_chain *chain);

/* False for the files of vpanel and the system's headers. */
bool vp_is_users_file(const char *path);

#endif
