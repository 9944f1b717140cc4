/* A file system that mounts, and holds no file. */
#ifndef VPS_ESP_SPIFFS_H
#define VPS_ESP_SPIFFS_H

#include <esp_err.h>

__BEGIN_DECLS

typedef struct {
    const char *base_path, *partition_label;
    size_t max_files;
    bool format_if_mount_failed;
} esp_vfs_spiffs_conf_t;
#define esp_vfs_spiffs_register(config) vps_result(ESP_OK, config)
#define esp_vfs_spiffs_unregister(label) vps_result(ESP_OK, label)
#define esp_spiffs_info(label, total, used)                                                        \
    vps_result(ESP_OK, label, *(total) = 1 << 20, *(used) = 0)

__END_DECLS

#endif
