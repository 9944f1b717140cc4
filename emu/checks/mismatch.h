/* How the picture on the glass differs from the expected one. */
#ifndef VP_MISMATCH_H
#define VP_MISMATCH_H

#include "glass/compare.h"

bool vp_is_uniform(const vp_picture *picture);

/* "moved 2 columns right" */
void vp_explain_mismatch(const vp_expected *expected, const vp_picture *actual,
                         const vp_panel *panel, const vp_chip *chip, char *text, size_t size);

#endif
