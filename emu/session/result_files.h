/* Saves the report and the JUnit file, however the run has ended. */
#ifndef VP_RESULT_FILES_H
#define VP_RESULT_FILES_H

#include "session/outcome.h"

/* Marks the files of an earlier run as outdated, in case this run is killed before its end. */
void vp_outdate_result_files(const vp_run_facts *run, const vp_files *files);

/* `again`: they were saved before with another outcome, so a stream does not get them twice. */
bool vp_save_result_files(const vp_run_facts *run, const vp_files *files, const vp_outcome *outcome,
                          bool again, vp_error *error);

#endif
