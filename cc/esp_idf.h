/* An ESP-IDF project: its components, and the sdkconfig.h that their Kconfig files give. */
#ifndef CC_ESP_IDF_H
#define CC_ESP_IDF_H

#include "cc/description.h"

/* `sdkconfig` is the name of the saved configuration. */
bool cc_read_esp_idf(cc_project *project, const char *sdkconfig, vp_error *error);

#endif
