/* --report. docs/ci.md describes the fields. */
#ifndef VP_REPORT_H
#define VP_REPORT_H

#include "session/outcome.h"

void vp_write_report(FILE *file, const vp_run_facts *run, const vp_outcome *outcome);

#endif
