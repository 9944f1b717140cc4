/* --junit: a case for each expectation, each failing finding, and a run that failed otherwise. */
#ifndef VP_JUNIT_H
#define VP_JUNIT_H

#include "session/outcome.h"

void vp_write_junit(FILE *file, const vp_run_facts *run, const vp_outcome *outcome);

#endif
