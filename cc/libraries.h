/* Where the Arduino IDE and PlatformIO install libraries for all projects. */
#ifndef CC_LIBRARIES_H
#define CC_LIBRARIES_H

#include "cc/build.h"

void cc_offer_installed_libraries(cc_build *build);

#endif
