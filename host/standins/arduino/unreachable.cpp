/* See -fsanitize=unreachable in platform.txt. */
#include "standin.h"

extern "C" VPS_WEAK void __ubsan_handle_builtin_unreachable(void *place)
{
    vps_fault("the program reached code that it marks as unreachable");
}
