/* Decides how a run has ended. The exit status, the terminal, the report, JUnit, the window and
 * --update all follow this one decision. docs/ci.md has the table. */
#ifndef VP_OUTCOME_H
#define VP_OUTCOME_H

#include "session/expectations.h"

#include <signal.h>

/* The facts that the decision rests on. An empty message means that the problem did not occur. */
typedef struct {
    const vp_settings *settings;
    const vp_module *module;
    const vp_findings *findings;
    const vp_expectations *expectations;
    char *source; /* the name of the traffic, or NULL */
    bool is_live, requires_verdict;
    vp_error failure;      /* wrong usage, unreadable input, or an output that cannot be written */
    vp_error lost_traffic; /* a client was dropped */
    vp_label program;      /* how it ended */
    vp_error program_failure;
    volatile sig_atomic_t signal; /* that has terminated vpanel, or 0 */
} vp_run_facts;

vp_outcome vp_decide_outcome(const vp_run_facts *run);

bool vp_finding_fails(const vp_run_facts *run, const vp_finding *finding);

/* Whether the run has failed for a reason that is neither an expectation nor a finding. */
bool vp_outcome_needs_own_entry(const vp_outcome *outcome);

#endif
