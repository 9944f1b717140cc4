/* Each system has a file for it. */
#ifndef VP_PSEUDO_TERMINAL_H
#define VP_PSEUDO_TERMINAL_H

#include "vpanel_types.h"

/* Opens a raw one, whose near end does not block. The caller closes the ends that are not -1. */
bool vp_open_pseudo_terminal(int *near_end, int *far_end, char *path, size_t size, vp_error *error);

#endif
