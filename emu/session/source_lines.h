/* Gives the places of findings and repairs as lines of the user's code. */
#ifndef VP_SOURCE_LINES_H
#define VP_SOURCE_LINES_H

#include "checks/checks.h"
#include "source/locator.h"

typedef struct {
    vp_locator locator;
    vp_checks *const *checks; /* which keep the traffic */
} vp_source_lines;

/* NULL unless the program has sent the call chain of that byte. */
const vp_source_place *vp_source_of(vp_source_lines *sources, vp_location location);

/* The byte at fault, or else the place of the finding. */
const vp_source_place *vp_source_of_finding(vp_source_lines *sources,
                                            const vp_finding_entry *entry);

/* "oled.c:21", or else the origin and the function, as in "time 0.1 s in oled_init". */
vp_error vp_place_text(const vp_source_place *source, vp_origin origin);

#endif
