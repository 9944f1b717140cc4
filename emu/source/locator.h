/* Finds the line of the user's code that holds a byte of the traffic. docs/findings.md says how. */
#ifndef VP_LOCATOR_H
#define VP_LOCATOR_H

#include "source/call_chain.h"
#include "source/sent_bytes.h"
#include "source/sites.h"

typedef struct {
    vp_source_line line; /* without debug information it has only a function, or nothing */
    vp_call_chain chain;
} vp_source_place;

/* Empty when zeroed. */
typedef struct {
    vp_sites sites;
    vp_elf_files elf_files;
    struct vp_source_files *source_files;
    struct vp_located *known;
    bool has_read_all_units;
} vp_locator;

/* `key` names the byte: the answer is worked out once, and stays valid until the locator is freed.
 * NULL if the program has sent no call chain. */
const vp_source_place *vp_locate_byte(vp_locator *locator, uint64_t key, vp_traffic_place place);

void vp_locator_free(vp_locator *locator);

#endif
