#ifndef VPS_ESP_APP_DESC_H
#define VPS_ESP_APP_DESC_H

#include <esp_err.h>

__BEGIN_DECLS

typedef struct {
    char version[32], project_name[32], time[16], date[16], idf_ver[32];
} esp_app_desc_t;
const esp_app_desc_t *esp_app_get_description(void);
#define esp_ota_get_app_description esp_app_get_description

__END_DECLS

#endif
