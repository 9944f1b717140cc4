/* Gives findings their final severity: from the verdicts, the panels that may be meant, and the
 * expected picture. */
#ifndef VP_WEIGHING_H
#define VP_WEIGHING_H

#include "checks/judge.h"

/* Turns suspicions into findings, and sorts them. */
void vp_apply_verdicts(const vp_verdicts *verdicts, vp_findings *findings);

/* Makes warnings of the errors that the guessed panel has, and another plausible panel lacks.
 * `guessed` and `other` are the suspicions that the same traffic raises on the two. */
void vp_doubt_panel(vp_findings *findings, vp_findings *guessed, const char *guessed_name,
                    vp_findings *other, const char *other_name);

/* The same for errors about the glass, if the traffic suggests a module that is not built in. */
void vp_doubt_glass(vp_findings *findings, const char *guessed_name);

/* Adds an entry from vp_diagnose, unless another error explains the wrong pixels. */
void vp_add_wrong_pixels(vp_findings *findings, const vp_finding_entry *pixels);

/* The picture was the expected one at this time, so nothing before it may call it wrong. */
void vp_accept_picture(vp_findings *findings, vp_time time);

#endif
