/* Tells the platform and the board where no project file does. */
#ifndef CC_DETECT_H
#define CC_DETECT_H

#include "cc/lists.h"

typedef struct {
    const char *platform, *board, *reason; /* NULL where unknown */
} cc_choice;

/* From the names that PlatformIO or the Arduino IDE has for a board. */
cc_choice cc_board_named(const char *name);

/* From what the sources in these files and folders include and call. */
cc_choice cc_detect_platform(const cc_list *inputs);

#endif
