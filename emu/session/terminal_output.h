/* Findings and expectations for people: as a compiler prints them, and as GitHub annotations. */
#ifndef VP_TERMINAL_OUTPUT_H
#define VP_TERMINAL_OUTPUT_H

#include "session/outcome.h"

/* Any of the streams may be NULL. */
void vp_print_results(FILE *results, FILE *diagnostics, const vp_run_facts *run);
void vp_annotate_outcome(FILE *results, const vp_outcome *outcome);

#endif
