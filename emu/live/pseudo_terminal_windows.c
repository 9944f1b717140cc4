#include "live/pseudo_terminal.h"

#include "base/text.h"

bool vp_open_pseudo_terminal(int *near_end, int *far_end, char *path, size_t size, vp_error *error)
{
    *near_end = *far_end = -1;
    *path = '\0';
    return VP_FAIL(error, "--serial needs Linux or WSL, because Windows has no pseudo-terminals");
}
